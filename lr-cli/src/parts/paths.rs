//! Resolves a path as the compiler would, but for privacy and `#[cfg]`.

use super::cargo::Cargo;
use super::scope::{self, Import, Scope};
use crate::input::Input;
use crate::invocations::Invocation;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// How many `use`s in a row a name is followed through.
const MOST_IMPORTS: usize = 200;

/// What a name stands for.
enum Item {
    Module(Rc<Scope>),
    /// A part, and the scope that defines it.
    Part(Invocation, Rc<Scope>),
}

/// Which of the two a name must be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Wanted {
    Module,
    Part,
}

/// A name that is looked for, in the scope that starts at an offset of a file.
type Question = (PathBuf, usize, String, Wanted);

#[derive(Default)]
pub struct Resolver {
    cargo: Cargo,
    /// The questions that are being answered, and those that had no answer. Imports may lead in a circle.
    asked: HashSet<Question>,
    depth: usize,
}

impl Resolver {
    /// The scope of the byte at `offset` of `input`. If no crate around has that file, it is the root of its own.
    pub fn locate(&mut self, input: &Input, offset: usize) -> Rc<Scope> {
        let alone: Rc<Scope> = Scope::of_file(input.clone(), true, None);
        let usual =
            alone.path.ancestors().skip(1).flat_map(|folder| ["lib.rs", "main.rs"].map(|name| folder.join(name)));
        let mut roots: Vec<PathBuf> = self.cargo.roots(&alone.path);
        if roots.is_empty() {
            roots.extend(usual);
        }
        let mut seen: HashSet<(PathBuf, usize)> = HashSet::new();
        for root in roots.iter().filter(|_| !roots.contains(&alone.path)) {
            let mut work: Vec<Rc<Scope>> = Vec::from_iter(root_at(root));
            while let Some(module) = work.pop() {
                if module.path == alone.path {
                    return module.around(offset);
                } else if seen.insert((module.path.clone(), module.start)) {
                    work.extend(module.modules(None));
                }
            }
        }
        alone.around(offset)
    }

    /// The part that `path` names in `scope` with the scope that defines it, or why there is none.
    pub fn part(&mut self, scope: &Rc<Scope>, path: &[String]) -> Result<(Invocation, Rc<Scope>), String> {
        self.asked.clear();
        match self.resolve(scope, path, Wanted::Part) {
            Ok(Item::Part(invocation, home)) => Ok((invocation, home)),
            Ok(Item::Module(_)) => Err("this is a module, and no part".into()),
            Err(index) => {
                let what: &str = if index + 1 == path.len() { "part" } else { "module or crate" };
                let name: &str = path.get(index).map_or("", String::as_str);
                let cause: String = self.cargo.failure.take().map(|text| format!(", and {text}")).unwrap_or_default();
                Err(format!("there is no {what} `{name}` here{cause}"))
            }
        }
    }

    /// What `path` names in `scope`, or the index of the first name that is not found.
    fn resolve(&mut self, scope: &Rc<Scope>, path: &[String], wanted: Wanted) -> Result<Item, usize> {
        let module_of = |scope: &Rc<Scope>| scope.ancestors().find(|outer| outer.is_module);
        let root: Rc<Scope> = scope.ancestors().last().unwrap_or_else(|| scope.clone());
        let mut item = Item::Module(scope.clone());
        for (index, name) in path.iter().enumerate() {
            let Item::Module(at) = &item else { return Err(index) };
            let wanted: Wanted = if index + 1 == path.len() { wanted } else { Wanted::Module };
            let found: Option<Item> = match name.as_str() {
                "" => continue,
                "crate" => Some(Item::Module(root.clone())),
                "self" => module_of(at).map(Item::Module),
                "super" => module_of(at).and_then(|own| module_of(own.parent.as_ref()?)).map(Item::Module),
                _ if index == 0 => self.nearest(scope, name, wanted).or_else(|| self.dependency(&root, name, wanted)),
                _ if path[index - 1].is_empty() => self.dependency(&root, name, wanted),
                _ => self.member(at, name, wanted),
            };
            item = found.ok_or(index)?;
        }
        Ok(item)
    }

    /// What `name` is in `scope`, or in a block or the module around it.
    fn nearest(&mut self, scope: &Rc<Scope>, name: &str, wanted: Wanted) -> Option<Item> {
        let outer: Option<&Rc<Scope>> = scope.parent.as_ref().filter(|_| !scope.is_module);
        self.member(scope, name, wanted).or_else(|| self.nearest(outer?, name, wanted))
    }

    /// What `scope` defines or imports as `name`.
    fn member(&mut self, scope: &Rc<Scope>, name: &str, wanted: Wanted) -> Option<Item> {
        let own: Option<Item> = match wanted {
            Wanted::Module => scope.modules(Some(name)).into_iter().next().map(Item::Module),
            Wanted::Part => scope.part(name).map(|invocation| Item::Part(invocation, scope.clone())),
        };
        let question: Question = (scope.path.clone(), scope.start, name.into(), wanted);
        if own.is_some() || self.depth == MOST_IMPORTS || !self.asked.insert(question.clone()) {
            return own;
        }
        let mut imports: Vec<Import> = scope.imports();
        imports.retain(|import| import.name.as_ref().is_none_or(|own| own == name));
        imports.sort_by_key(|import| import.name.is_none());
        self.depth += 1;
        let imported: Option<Item> = imports.into_iter().find_map(|mut import| {
            import.path.extend(import.name.is_none().then(|| name.into()));
            self.resolve(scope, &import.path, wanted).ok()
        });
        self.depth -= 1;
        if imported.is_some() {
            self.asked.remove(&question);
        }
        imported
    }

    /// The crate that the one with this `root` knows as `name`.
    fn dependency(&mut self, root: &Scope, name: &str, wanted: Wanted) -> Option<Item> {
        if wanted == Wanted::Part {
            return None;
        }
        root_at(&self.cargo.dependency(&root.path, name)?).map(Item::Module)
    }
}

fn root_at(path: &Path) -> Option<Rc<Scope>> {
    Some(Scope::of_file(scope::read(path)?, true, None))
}
