//! Reports types that Rust would refuse, or that a tree could not tell apart, and takes the offending parts out.

use super::{NodeType, Syntax, Variant};
use crate::grammar::{Grammar, Shortest};
use crate::read::rust::{Ast, Name};
use crate::support::{Diagnostic, Map, Place, Set, TerminalId};
use std::sync::Arc;

/// The methods that every type has.
const METHODS: [&str; 4] = ["node", "span", "text", "cast"];

/// Words that not even `r#` makes into names.
const NO_NAMES: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// How many nodes the smallest tree of an entry point may have. The grammar's tables hold that tree.
const MOST_NODES: usize = 100_000;

/// What `error` counts for in such a tree, so that plain tokens are preferred.
const ERROR_NODES: usize = 100;

/// The errors for a `#[node]` or an alternative's name where it can do nothing.
pub fn misplaced(ast: &Ast) -> Vec<Diagnostic> {
    let mut problems: Vec<Diagnostic> = Vec::new();
    for rule in &ast.rules {
        if let Some(node) = rule.node.as_ref().filter(|_| ast.syntax.is_none() && !ast.incomplete) {
            let problem = Diagnostic::error(node.place, "`#[node]` names a type, and this grammar has none");
            problems.push(problem.help("put `#[syntax(ast)]` on the header"));
        }
        if let Some(inline) = rule.inline
            && let Some(name) = rule.alternatives.iter().find_map(|written| written.name.as_ref())
        {
            let problem = Diagnostic::error(name.place, "an `#[inline]` rule makes no node that could have this name");
            let problem: Diagnostic = problem.label(inline, "the rule is inlined");
            problems.push(problem.help("remove the name, or move the alternative into a rule that is not inlined"));
        }
    }
    problems
}

/// Gives each variant its nodes. A node says nothing of how it got where it is, so only one variant may hold it.
pub fn variants(syntax: &mut Syntax) {
    for index in 0..syntax.types.len() {
        let own: String = syntax.types[index].name.clone();
        let mut holders: Map<Arc<str>, Place> = Map::default();
        let mut variants: Map<String, Variant> = std::mem::take(&mut syntax.types[index].variants);
        variants.retain(|name, variant| {
            let held: Set<usize> = held_by(syntax, variant.ty);
            if held.contains(&index) {
                let problem = Diagnostic::error(variant.place, format!("`{own}` holds itself, by way of `{name}`"));
                syntax.report(problem.help(format!("give the rules of `{name}` the same `#[node({own})]`")));
                return false;
            }
            variant.nodes = held.iter().filter_map(|&ty| syntax.types[ty].node().cloned()).collect();
            for node in &variant.nodes {
                if let Some(first) = holders.insert(node.clone(), variant.place) {
                    let message: String = format!("a node `{node}` could be two variants of `{own}`");
                    let problem = Diagnostic::error(variant.place, message).label(first, "the other variant is");
                    syntax.report(problem.help("give one of the two alternatives a name of its own"));
                }
            }
            true
        });
        syntax.types[index].variants = variants;
    }
}

/// The type with this index, and all that its variants hold in turn.
fn held_by(syntax: &Syntax, index: usize) -> Set<usize> {
    let mut held: Set<usize> = Set::from_iter([index]);
    let mut done: usize = 0;
    while let Some(&ty) = held.get_index(done) {
        held.extend(syntax.types[ty].variants.values().map(|variant| variant.ty));
        done += 1;
    }
    held
}

/// Checks the names of the `module`, and of all that is in it.
pub fn names(syntax: &mut Syntax, module: &Name) {
    let is_name = |name: &str| !NO_NAMES.contains(&name);
    let refuse = |place: Place, what: &str, name: &str| -> Diagnostic {
        Diagnostic::error(place, format!("Rust allows no {what} called `{name}`")).help("choose another name")
    };
    let mut problems: Vec<Diagnostic> = Vec::new();
    for (index, NodeType { name, place, variants, accessors, .. }) in syntax.types.values_mut().enumerate() {
        if !is_name(name) {
            problems.push(refuse(*place, "type", name));
            *name = format!("Unnamed{index}");
        }
        for Variant { name, place, ty, .. } in variants.values_mut().filter(|variant| !is_name(&variant.name)) {
            problems.push(refuse(*place, "variant", name));
            *name = format!("Unnamed{ty}");
        }
        accessors.retain(|field, accessor| {
            if METHODS.contains(&&**field) {
                let problem = Diagnostic::error(accessor.place, format!("`{name}` has a method `{field}` already"));
                let problem: Diagnostic =
                    problem.note("every type of `#[syntax]` has `node`, `span`, `text` and `cast`");
                problems.push(problem.help("bind this by another name"));
            } else if NO_NAMES.contains(&&**field) {
                problems.push(refuse(accessor.place, "method", field));
            } else {
                return true;
            }
            false
        });
    }
    if NO_NAMES.contains(&&*module.text) {
        problems.push(refuse(module.place, "module", &module.text));
        syntax.types.clear();
        syntax.roots.clear();
    }
    problems.into_iter().for_each(|problem| syntax.report(problem));
}

/// The smallest tree of each rule. That of an entry point stands in for an input which cannot be repaired.
pub fn smallest_trees(grammar: &Grammar) -> Shortest {
    let price = |id: TerminalId| Some(if grammar.terminals[id.index()].is_error { ERROR_NODES } else { 1 });
    Shortest::new(grammar, 1, &price, MOST_NODES)
}

/// An error for each entry point whose smallest tree is too large.
pub fn too_large(grammar: &Grammar) -> Vec<Diagnostic> {
    let message: String = format!("under `#[syntax]`, the smallest tree of a `pub` rule may have {MOST_NODES} nodes");
    let starts = grammar.productions.iter().zip(smallest_trees(grammar).costs).take(grammar.entries);
    starts.filter(|(_, cost)| cost.is_none()).map(|(start, _)| Diagnostic::error(start.place, &message)).collect()
}
