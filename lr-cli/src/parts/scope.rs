//! The items of a module or block, as far as a path to a part needs them. Only tokens are read, and no macro is expanded.

use crate::input::Input;
use crate::invocations::{Invocation, ends_in_call};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// How deeply modules, blocks and the braces of a `use` are followed.
const DEEPEST: usize = 64;

/// A module, or a block that may hold items.
pub struct Scope {
    pub file: Rc<Input>,
    /// The full path of that file.
    pub path: PathBuf,
    /// Where it starts in the file.
    pub start: usize,
    pub parent: Option<Rc<Scope>>,
    pub is_module: bool,
    /// Where the files of its modules are.
    folder: PathBuf,
    trees: Vec<TokenTree>,
}

/// One name that a `use` brings in, or with no name a `*`.
pub struct Import {
    pub name: Option<String>,
    /// If it starts with `::`, the first is empty.
    pub path: Vec<String>,
}

impl Scope {
    /// The module that is all of `file`. Its own modules are in a folder with its name, unless it `owns_folder`.
    pub fn of_file(file: Input, owns_folder: bool, parent: Option<Rc<Self>>) -> Rc<Self> {
        let path: PathBuf = Path::new(&file.path).canonicalize().unwrap_or_else(|_| file.path.clone().into());
        let folder: PathBuf = if owns_folder { path.with_file_name("") } else { path.with_extension("") };
        let trees: Vec<TokenTree> = file.text.parse::<TokenStream>().unwrap_or_default().into_iter().collect();
        Rc::new(Self { file: Rc::new(file), path, start: 0, parent, is_module: true, folder, trees })
    }

    /// It, and those around it.
    pub fn ancestors(self: &Rc<Self>) -> impl Iterator<Item = Rc<Self>> {
        std::iter::successors(Some(self.clone()), |scope| scope.parent.clone())
    }

    /// The innermost scope in it that holds the byte at `offset` of its file.
    pub fn around(self: Rc<Self>, offset: usize) -> Rc<Self> {
        let holds = |tree: &TokenTree| tree.span().byte_range().contains(&offset);
        let Some(at) = self.trees.iter().position(holds).filter(|_| self.ancestors().count() < DEEPEST) else {
            return self;
        };
        match &self.trees[at] {
            TokenTree::Group(_) if ends_in_call(&self.trees[..at]) => self,
            TokenTree::Group(group) => {
                let module: Option<Rc<Self>> = at.checked_sub(2).and_then(|keyword| self.module_at(keyword));
                module.unwrap_or_else(|| self.inner(group, None)).around(offset)
            }
            _ => self,
        }
    }

    /// The modules that it declares with this `name`, or else all of them.
    pub fn modules(self: &Rc<Self>, name: Option<&str>) -> Vec<Rc<Self>> {
        let is_wanted = |&at: &usize| name.is_none_or(|name| self.word(at + 1).as_deref() == Some(name));
        (0..self.trees.len()).filter(is_wanted).filter_map(|at| self.module_at(at)).collect()
    }

    /// The part that it defines with this `name`.
    pub fn part(&self, name: &str) -> Option<Invocation> {
        let calls = self.trees.iter().enumerate().filter_map(|(at, tree)| match tree {
            TokenTree::Group(body) if ends_in_call(&self.trees[..at]) => Some(Invocation::new(body, false)),
            _ => None,
        });
        calls.into_iter().find(|call| call.is_part && call.name.as_deref() == Some(name))
    }

    /// All that its `use`s bring in.
    pub fn imports(&self) -> Vec<Import> {
        let mut imports: Vec<Import> = Vec::new();
        for at in (0..self.trees.len()).filter(|&at| matches!(&self.trees[at], TokenTree::Ident(word) if word == "use"))
        {
            let tree: &[TokenTree] = self.trees[at + 1..].split(|tree| is_mark(tree, ';')).next().unwrap_or_default();
            add_imports(tree, Vec::new(), 0, &mut imports);
        }
        imports
    }

    fn word(&self, at: usize) -> Option<String> {
        word(self.trees.get(at)?)
    }

    /// The module whose `mod` is the tree with this index, if it can be read.
    fn module_at(self: &Rc<Self>, at: usize) -> Option<Rc<Self>> {
        if !matches!(&self.trees[at], TokenTree::Ident(word) if word == "mod") || self.ancestors().count() == DEEPEST {
            return None;
        }
        let (name, moved): (String, Option<String>) = (self.word(at + 1)?, self.path_attribute(at));
        if let TokenTree::Group(body) = self.trees.get(at + 2)? {
            return Some(self.inner(body, Some(&moved.unwrap_or(name))));
        }
        let beside: PathBuf = if self.start == 0 { self.path.with_file_name("") } else { self.folder.clone() };
        let candidates: Vec<(PathBuf, bool)> = match moved {
            Some(path) => vec![(beside.join(path), true)],
            None => {
                vec![(self.folder.join(format!("{name}.rs")), false), (self.folder.join(name).join("mod.rs"), true)]
            }
        };
        let (path, owns_folder) = candidates.into_iter().find(|(path, _)| path.is_file())?;
        let path: PathBuf =
            path.canonicalize().ok().filter(|path| self.ancestors().all(|outer| outer.path != *path))?;
        Some(Self::of_file(read(&path)?, owns_folder, Some(self.clone())))
    }

    /// What the `#[path = "…"]` says of the item whose keyword is the tree with this index.
    fn path_attribute(&self, at: usize) -> Option<String> {
        let ends_item = |tree: &TokenTree| -> bool {
            is_mark(tree, ';') || matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
        };
        self.trees[..at].rsplit(ends_item).next()?.iter().find_map(|tree| {
            let TokenTree::Group(attribute) = tree else { return None };
            let inside: Vec<TokenTree> = attribute.stream().into_iter().collect();
            let [TokenTree::Ident(name), _, TokenTree::Literal(text)] = &inside[..] else { return None };
            let syn::Lit::Str(text) = syn::Lit::new(text.clone()) else { return None };
            (name == "path").then(|| text.value())
        })
    }

    /// The scope between the brackets of `body`. If it is a module, `folder` is its name.
    fn inner(self: &Rc<Self>, body: &Group, folder: Option<&str>) -> Rc<Self> {
        Rc::new(Self {
            file: self.file.clone(),
            path: self.path.clone(),
            start: body.span().byte_range().start + 1,
            parent: Some(self.clone()),
            is_module: folder.is_some(),
            folder: self.folder.join(folder.unwrap_or_default()),
            trees: body.stream().into_iter().collect(),
        })
    }
}

/// The file at the full `path`. Messages call it by the way to it from the current folder, if it is in that.
pub fn read(path: &Path) -> Option<Input> {
    let here: PathBuf = Path::new(".").canonicalize().unwrap_or_default();
    Input::read(path.strip_prefix(here).unwrap_or(path)).ok()
}

fn word(tree: &TokenTree) -> Option<String> {
    let TokenTree::Ident(word) = tree else { return None };
    Some(word.to_string().trim_start_matches("r#").into())
}

fn is_mark(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(mark) if mark.as_char() == wanted)
}

/// Adds what `tree` brings in. It is what follows a `use`, or else `path` and an opening brace.
fn add_imports(tree: &[TokenTree], mut path: Vec<String>, depth: usize, imports: &mut Vec<Import>) {
    let (tree, alias): (&[TokenTree], Option<String>) = match tree {
        [rest @ .., TokenTree::Ident(keyword), alias] if keyword == "as" => (rest, word(alias)),
        _ => (tree, None),
    };
    path.extend(tree.first().filter(|first| is_mark(first, ':')).map(|_| String::new()));
    path.extend(tree.iter().filter_map(word));
    match tree.last() {
        Some(TokenTree::Group(list)) if depth < DEEPEST => {
            for inner in list.stream().into_iter().collect::<Vec<TokenTree>>().split(|tree| is_mark(tree, ',')) {
                add_imports(inner, path.clone(), depth + 1, imports);
            }
        }
        Some(TokenTree::Ident(_)) => {
            path.pop_if(|last| last == "self" && depth > 0);
            imports.push(Import { name: alias.or(path.last().cloned()), path });
        }
        Some(star) if is_mark(star, '*') => imports.push(Import { name: None, path }),
        _ => {}
    }
}
