//! Warns where a tail, which `sequence` makes of a long alternative, changes the order of the actions of inline rules.

use super::values::{Build, Recipe};
use crate::grammar::{Grammar, Production};
use crate::support::{Diagnostic, Place, Symbol};

pub fn report(grammar: &Grammar, recipes: &[Recipe], diagnostics: &mut Vec<Diagnostic>) {
    let written: &[Production] = &grammar.productions[grammar.entries..];
    // For each rule, whether it is a tail that runs an action, itself or through a further tail.
    let mut acts: Vec<bool> = vec![false; grammar.nonterminals.len()];
    let acting =
        |rhs: &[Symbol], acts: &[bool]| rhs.iter().rposition(|it| it.nonterminal().is_some_and(|id| acts[id.index()]));
    let mut has_changed: bool = true;
    while std::mem::take(&mut has_changed) {
        for Production { lhs, rhs, origin, .. } in
            written.iter().filter(|it| grammar.nonterminals[it.lhs.index()].is_tail)
        {
            if !acts[lhs.index()] && (!recipes[*origin].calls.is_empty() || acting(rhs, &acts).is_some()) {
                (acts[lhs.index()], has_changed) = (true, true);
            }
        }
    }
    let mut warned: Vec<Place> = Vec::new();
    for Production { rhs, place, origin, .. } in written {
        if let Some(tail) = acting(rhs, &acts)
            && recipes[*origin].calls.iter().any(|call| matches!(call.span, Build::Span(_, end) if end <= tail))
            && !warned.contains(place)
        {
            warned.push(*place);
            diagnostics.push(
                Diagnostic::pitfall(*place, "the actions of the inline rules here do not run from left to right")
                    .note("there are too many ways to write this out, so its end is reduced by itself first")
                    .help("if their order matters, move some of these symbols into a rule that is not inline"),
            );
        }
    }
}
