//! The sources of every crate are in layers: imports run one way.
//!
//! A module imports another if it names something that the other defines, in a `use` or in any other path. Re-exports
//! are followed to the definition.

use crate::ROOT;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, Item, Token, UseTree};

/// Each uses only those before it. After them come the files beside lib.rs, which run the pipeline, and then `api` and `load`.
const FOLDERS: [&str; 11] =
    ["support", "grammar", "read", "lower", "lexer", "automaton", "table", "explain", "pack", "shapes", "course"];

/// The segments of a path. Those of a module start with `crate`.
type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    defined: BTreeSet<String>,
    /// What each name that a `use` brings in stands for.
    used: BTreeMap<String, Segments>,
    globs: Vec<Segments>,
    /// Every path that it writes.
    paths: BTreeSet<Segments>,
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Segments) {
        let (name, alias) = match tree {
            UseTree::Path(step) => return self.add_use(&step.tree, [path, vec![step.ident.to_string()]].concat()),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.add_use(tree, path.clone())),
            UseTree::Glob(_) => {
                self.paths.insert(path.clone());
                return self.globs.push(path);
            }
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        path.extend((name != "self").then(|| name.to_string()));
        self.used.insert(alias.unwrap_or_else(|| path.last().unwrap().clone()), path.clone());
        self.paths.insert(path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        let name = match item {
            Item::Mod(_) => return,
            Item::Use(item) => return self.add_use(&item.tree, Vec::new()),
            Item::Const(item) => Some(&item.ident),
            Item::Enum(item) => Some(&item.ident),
            Item::Fn(item) => Some(&item.sig.ident),
            Item::Static(item) => Some(&item.ident),
            Item::Struct(item) => Some(&item.ident),
            Item::Trait(item) => Some(&item.ident),
            Item::Type(item) => Some(&item.ident),
            Item::Union(item) => Some(&item.ident),
            _ => None,
        };
        self.defined.extend(name.map(ToString::to_string));
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.insert(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        arguments.iter().flatten().for_each(|argument| self.visit_expr(argument));
    }
}

#[derive(Default)]
struct Crate(BTreeMap<Segments, Module>);

impl Crate {
    /// The crate whose root has `text`, and whose other files are in `folder`.
    fn new(text: &str, folder: &Path) -> Self {
        let mut found = Self::default();
        found.add(vec!["crate".into()], &syn::parse_file(text).unwrap().items, folder);
        found
    }

    fn read(name: &str) -> Self {
        Self::new(&fs::read_to_string(sources(name).join("lib.rs")).unwrap(), &sources(name))
    }

    fn add(&mut self, path: Segments, items: &[Item], folder: &Path) {
        let mut module = Module::default();
        for item in items {
            module.visit_item(item);
            let Item::Mod(child) = item else { continue };
            let folder = folder.join(child.ident.to_string());
            let items = child.content.clone().map(|(_, items)| items).unwrap_or_else(|| {
                let text =
                    fs::read_to_string(folder.with_extension("rs")).or(fs::read_to_string(folder.join("mod.rs")));
                syn::parse_file(&text.unwrap()).unwrap().items
            });
            self.add([path.clone(), vec![child.ident.to_string()]].concat(), &items, &folder);
        }
        self.0.insert(path, module);
    }

    /// The module that defines what `path` names in the module `from`. `open` has the searches under way, as globs can loop.
    fn home(&self, from: &[String], path: &[String], open: &[(&[String], &[String])]) -> Option<Segments> {
        let Some((first, rest)) = path.split_first() else { return Some(from.to_vec()) };
        if open
            .iter()
            .any(|&(module, other)| module == from && other[0] == *first && (other.len() == 1) == rest.is_empty())
        {
            return None;
        }
        let open = &[open, &[(from, path)]].concat();
        let module = &self.0[from];
        let child = [from, &path[..1]].concat();
        // A function may have the name of the module that it is re-exported from.
        let is_child = self.0.contains_key(&child) && !(rest.is_empty() && module.used.contains_key(first));
        match first.as_str() {
            "crate" => self.home(&from[..1], rest, open),
            "super" => self.home(&from[..from.len() - 1], rest, open),
            "self" => self.home(from, rest, open),
            _ if is_child => self.home(&child, rest, open),
            _ if module.defined.contains(first) => Some(from.to_vec()),
            _ => match module.used.get(first) {
                Some(target) => self.home(from, &[target, rest].concat(), open),
                None => module.globs.iter().find_map(|glob| self.home(from, &[glob, path].concat(), open)),
            },
        }
    }

    fn imports(&self) -> BTreeSet<(Segments, Segments)> {
        let paths = self.0.iter().flat_map(|(from, module)| module.paths.iter().map(move |path| (from, path)));
        paths.filter_map(|(from, path)| Some((from.clone(), self.home(from, path, &[])?))).collect()
    }

    /// Each import that is part of a cycle among siblings. A module answers for those inside it, and may import them.
    fn cycles(&self) -> Vec<String> {
        let mut edges = BTreeMap::new();
        for (from, to) in self.imports() {
            if let Some(fork) = from.iter().zip(&to).position(|(left, right)| left != right) {
                edges.insert((from[..=fork].to_vec(), to[..=fork].to_vec()), describe(&from, &to));
            }
        }
        let leads_to = |start: &Segments, goal: &Segments| {
            let mut seen = BTreeSet::new();
            let mut work = vec![start];
            while let Some(module) = work.pop() {
                work.extend(edges.keys().filter(|(from, to)| from == module && seen.insert(to)).map(|(_, to)| to));
            }
            seen.contains(goal)
        };
        edges.iter().filter(|((from, to), _)| leads_to(to, from)).map(|(_, import)| import.clone()).collect()
    }

    /// Each import of something later in the pipeline. The root may re-export anything.
    fn backward_imports(&self) -> Vec<String> {
        let rank = |module: &Segments| match module.get(1) {
            Some(name) if name == "api" || name == "load" || name == "__private" => FOLDERS.len() + 1,
            name => FOLDERS.iter().position(|folder| name.is_some_and(|name| name == folder)).unwrap_or(FOLDERS.len()),
        };
        let imports = self.imports().into_iter().filter(|(from, to)| from.len() > 1 && rank(from) < rank(to));
        imports.map(|(from, to)| describe(&from, &to)).collect()
    }
}

fn sources(name: &str) -> PathBuf {
    Path::new(ROOT).join(name).join("src")
}

fn describe(from: &[String], to: &[String]) -> String {
    format!("{} imports {}", from.join("::"), to.join("::"))
}

#[test]
fn each_folder_of_lr_core_uses_only_earlier_ones() {
    let entries = fs::read_dir(sources("lr-core")).unwrap().map(|entry| entry.unwrap());
    let folders = entries.filter(|entry| entry.path().is_dir()).map(|entry| entry.file_name().into_string().unwrap());
    assert_eq!(
        folders.collect::<BTreeSet<_>>(),
        FOLDERS.into_iter().chain(["api", "load"]).map(String::from).collect()
    );
    let found = Crate::read("lr-core").backward_imports();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn no_crate_has_a_cycle_of_imports() {
    for name in ["lr-cli", "lr-core", "lr-macros", "lr-runtime", "lr-tables"] {
        let found = Crate::read(name).cycles();
        assert!(found.is_empty(), "{name}: {found:#?}");
    }
}

#[test]
fn a_cycle_is_found_however_it_is_written() {
    let cycles = |text: &str| Crate::new(text, Path::new("")).cycles().len();
    for (root, b, count) in [
        ("", "", 0),
        ("pub struct Root; use b::B;", "use super::Root;", 0),
        ("", "use crate::a::A;", 2),
        ("pub use a::A;", "use super::A;", 2),
        ("pub use a::A as Other;", "use crate::{Other};", 2),
        ("pub use a::*;", "use super::*; fn f(_: A) {}", 2),
        ("pub use a::a;", "fn f() { super::a() }", 2),
        ("", "use super::a::{self}; fn f() {}", 2),
        ("", "fn f() { assert!(crate::a::a()) }", 2),
        ("", "mod inner { use crate::a::A; }", 2),
        ("mod c { pub struct C(crate::a::A); }", "use crate::c::C;", 3),
    ] {
        let text =
            format!("{root} mod a {{ pub struct A(crate::b::B); pub fn a() {{}} }} mod b {{ pub struct B; {b} }}");
        assert_eq!(cycles(&text), count, "{text}");
    }
}

#[test]
fn an_import_of_a_later_folder_is_found() {
    let text = "mod lower { use crate::{lexer::Spec, run}; } mod lexer { pub struct Spec; } fn run() {}";
    let found = Crate::new(text, Path::new("")).backward_imports();
    assert_eq!(found, ["crate::lower imports crate", "crate::lower imports crate::lexer"]);
}
