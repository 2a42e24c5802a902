//! `next_start` and `last_end`: which symbol each reads, and which productions need the lookahead for that.

use super::productions::Expansion;
use super::values::{Build, Recipe};
use crate::grammar::{Draft, deriving};
use crate::read::rust::Ast;
use crate::support::Symbol;

/// For `#[positions(inside)]`: a `next_start` after the last symbol of `expansion` becomes that symbol's end.
pub fn keep_before_end(expansion: &mut Expansion) {
    if let length @ 1.. = expansion.rhs.len() {
        expansion.replace(&Build::NextStart(length), &Build::LastEnd(length));
    }
}

/// For `#[positions(inside)]`: a `last_end` before the first symbol of `expansion` becomes that symbol's start.
pub fn keep_after_start(expansion: &mut Expansion) {
    expansion.replace(&Build::LastEnd(0), &Build::NextStart(0));
}

/// Marks the productions that need to know where the lookahead starts; or all, under `#[lookahead(always)]`.
pub fn mark_waiting(ast: &Ast, draft: &mut Draft, recipes: &[Recipe]) {
    let mut nullable: Option<Vec<bool>> = None;
    for (index, recipe) in recipes.iter().enumerate() {
        let rhs: &[Symbol] = &draft.productions[index].rhs;
        let mut waits: bool = ast.always_looks_ahead || ast.positions_inside && rhs.is_empty();
        recipe.walk(&mut |build| {
            if let &Build::NextStart(at) = build {
                let nullable: &[bool] =
                    nullable.get_or_insert_with(|| deriving(draft.nonterminals.len(), &draft.productions, false));
                waits |= rhs[at..].iter().all(|symbol| symbol.nonterminal().is_some_and(|id| nullable[id.index()]));
            }
        });
        draft.productions[index].waits = waits;
    }
}
