//! The types that `#[syntax]` gives a grammar's trees.
//!
//! Expansion declares them and their variants. `fields` then reads the fields off the productions, which are also what a
//! tree is built from, so the two cannot disagree. `check` reports what Rust would refuse, or a tree could not tell apart.

mod check;
mod fields;

pub use check::{smallest_trees, too_large};

use super::productions::Productions;
use crate::read::rust::{Alternative, Ast, Code, Name, Rule, join};
use crate::support::{Diagnostic, Map, Place, has_errors};
use std::sync::Arc;

/// The module of `#[syntax]`. It is empty for a grammar without one.
#[derive(Clone, Debug, Default)]
pub struct Syntax {
    /// By name.
    pub types: Map<String, NodeType>,
    /// By the index of each `pub` rule, that of its type.
    pub roots: Map<usize, usize>,
    /// The first mistake at each place.
    problems: Map<Place, Diagnostic>,
}

/// A struct or an enum.
#[derive(Clone, Debug)]
pub struct NodeType {
    /// What Rust calls it.
    pub name: String,
    /// What first gave it that name.
    pub place: Place,
    /// The rules or alternatives that it stands for, by where each is named.
    pub written: Map<Place, Written>,
    /// Those of an enum, by name.
    pub variants: Map<String, Variant>,
    /// Those of a struct, by name.
    pub accessors: Map<Arc<str>, Accessor>,
    origin: Origin,
}

impl NodeType {
    /// The name of its nodes, if it is a struct.
    pub fn node(&self) -> Option<&Arc<str>> {
        match &self.origin {
            Origin::Alternatives(node) | Origin::Rule(node) => Some(node),
            Origin::Enum(_) => None,
        }
    }
}

/// What a type is made for. Two that have one name are one type only if they agree on this.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The alternatives whose nodes have this name.
    Alternatives(Arc<str>),
    /// The rule whose nodes have this name.
    Rule(Arc<str>),
    /// The rule with this index, or any that asks for it with `#[node]`.
    Enum(Option<usize>),
}

/// A rule or an alternative, for the documentation of its type.
#[derive(Clone, Debug)]
pub struct Written {
    /// Its doc comments and lint levels.
    pub attributes: Vec<Code>,
    /// It, without types and actions.
    pub text: String,
}

impl Written {
    pub(super) fn rule(rule: &Rule) -> Self {
        let all: String = join(rule.alternatives.iter().map(|written| Self::alternative(written).text), ",\n    ");
        let body: String = if rule.alternatives.len() == 1 { format!(" {all} ") } else { format!("\n    {all},\n") };
        Self { attributes: rule.attributes.clone(), text: format!("{} {{{body}}}", rule.name.text) }
    }

    pub(super) fn alternative(written: &Alternative) -> Self {
        let name: String = written.name.as_ref().map(|name| format!("{} = ", name.text)).unwrap_or_default();
        let symbols = written.symbols.iter().map(|(pattern, symbol)| match pattern.as_ref().and_then(Name::bound_by) {
            Some(field) => format!("{}:{symbol}", field.text),
            None => symbol.to_string(),
        });
        let symbols: String = if written.symbols.is_empty() { "()".into() } else { join(symbols, " ") };
        Self { attributes: written.passed.clone(), text: name + &symbols }
    }
}

/// A variant of an enum.
#[derive(Clone, Debug)]
pub struct Variant {
    /// What Rust calls it.
    pub name: String,
    /// What first gave it that name.
    pub place: Place,
    /// The index of the type that it holds.
    pub ty: usize,
    /// The first alternative that it stands for.
    pub written: Written,
    /// The names of all the nodes that it can hold.
    pub nodes: Vec<Arc<str>>,
}

impl Variant {
    pub(super) fn new(name: String, place: Place, ty: usize, written: Written) -> Self {
        Self { name, place, ty, written, nodes: Vec::new() }
    }
}

/// The method for a field.
#[derive(Clone, Copy, Debug)]
pub struct Accessor {
    /// Where the field is first bound.
    pub place: Place,
    /// The index of its type, or `None` for a token.
    pub ty: Option<usize>,
    /// How many children it gives.
    pub count: Count,
}

/// How many children of a node have some name. Each allows all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    /// Exactly one.
    One,
    /// One or none.
    Optional,
    /// Any number.
    Many,
}

impl Syntax {
    /// What to call the root of a tree for the `pub` rule with this index and `name`, so that it is taken for no variant.
    pub fn root_name<'a>(&'a self, rule: usize, name: &'a str) -> &'a str {
        let own: Option<&NodeType> = self.roots.get(&rule).map(|&ty| &self.types[ty]);
        let is_taken: bool = self.types.values().any(|ty| ty.node().is_some_and(|node| **node == *name));
        own.filter(|own| own.node().is_none() && is_taken).map_or(name, |own| &own.name)
    }

    /// The index of the type with this name, which is added if it is new.
    pub(super) fn declare(
        &mut self,
        name: String,
        origin: Origin,
        place: Place,
        written: &dyn Fn() -> Written,
    ) -> usize {
        let entry = self.types.entry(name.clone());
        let index: usize = entry.index();
        let known: &mut NodeType = entry.or_insert_with(|| {
            let (written, variants, accessors) = Default::default();
            NodeType { name, place, written, variants, accessors, origin: origin.clone() }
        });
        let is_shared = |one: &Origin, other: &Origin| *one == Origin::Enum(None) && matches!(other, Origin::Enum(_));
        if known.origin == origin || is_shared(&known.origin, &origin) || is_shared(&origin, &known.origin) {
            known.written.entry(place).or_insert_with(written);
        } else {
            let problem: Diagnostic = twice(&format!("type `{}`", known.name), [known.place, place]);
            self.report(problem);
        }
        index
    }

    /// Adds `variant` to the enum with this index, unless it has it.
    pub(super) fn add_variant(&mut self, index: usize, variant: Variant) {
        let (ty, place) = (variant.ty, variant.place);
        let known: &Variant = self.types[index].variants.entry(variant.name.clone()).or_insert(variant);
        if known.ty != ty {
            let problem: Diagnostic = twice(&format!("variant `{}`", known.name), [known.place, place]);
            self.report(problem);
        }
    }

    pub(super) fn report(&mut self, problem: Diagnostic) {
        self.problems.entry(problem.place).or_insert(problem);
    }

    /// Gives the structs their fields, and reports all that is wrong. What is left can be written as Rust.
    pub(super) fn finish(&mut self, ast: &Ast, productions: &Productions, diagnostics: &mut Vec<Diagnostic>) {
        diagnostics.extend(check::misplaced(ast));
        let Some(module) = &ast.syntax else { return };
        self.hand_over(diagnostics);
        fields::add(self, ast, productions);
        check::variants(self);
        check::names(self, module);
        self.hand_over(diagnostics);
    }

    /// Reports the problems so far, unless they may only follow from an earlier error.
    fn hand_over(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let problems: Map<Place, Diagnostic> = std::mem::take(&mut self.problems);
        if !has_errors(diagnostics) {
            diagnostics.extend(problems.into_values());
        }
    }
}

/// The error for `what`, which is defined at both `places`.
fn twice(what: &str, places: [Place; 2]) -> Diagnostic {
    Diagnostic::error(places[0].max(places[1]), format!("this makes a second {what}"))
        .label(places[0].min(places[1]), "the first is made")
        .help("rename one of them")
}

/// `call_args` as `CallArgs`.
pub fn upper_camel(name: &str) -> String {
    let mut camel = String::new();
    for mut letters in name.split('_').map(str::chars) {
        camel.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    }
    // What follows a first `_`, such as a digit, may be unable to start a name.
    if name.starts_with('_') && !camel.starts_with(char::is_uppercase) { format!("_{camel}") } else { camel }
}
