//! What `#[prefer]` and precedence make of a cell with several actions. Precedence acts as it does in Bison.

use super::{Associativity, Grammar, Precedence, Prefer};
use crate::support::{Place, ProductionId, TerminalId};
use std::cmp::Ordering;

/// The actions that compete in one cell.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rivals {
    /// Whether the terminal can be shifted. Accepting counts as shifting the end of input.
    pub shift: bool,
    /// The productions that can be reduced, rising.
    pub reductions: Vec<ProductionId>,
    /// Whether `nonassoc` made the cell an error.
    pub error: bool,
}

/// The one action that a parser takes in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    /// Shift or accept.
    Shift,
    /// Reduce by this production.
    Reduce(ProductionId),
    /// Report the error that `nonassoc` asked for.
    Error,
}

impl Precedence {
    /// Whether an operator of this precedence takes an operand before the `next` one does, if precedence says.
    pub fn binds_before(&self, next: &Self) -> Option<bool> {
        match (self.level.cmp(&next.level), next.associativity) {
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(false),
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(true),
            (Ordering::Equal, Associativity::Nonassoc | Associativity::Level) => None,
        }
    }
}

impl Rivals {
    /// Drops the actions that lose, and tells `used` the place of each declaration that decided something.
    pub fn settle(&mut self, grammar: &Grammar, terminal: TerminalId, used: &mut dyn FnMut(Place)) {
        if terminal == grammar.end() {
            // There every guard holds, so a production that ends in one wins.
            let strongest = self.reductions.iter().filter_map(|&id| grammar.production(id).pending).max();
            self.reductions.retain(|&id| grammar.production(id).pending == strongest);
        }
        self.settle_by_preference(grammar, terminal, used);
        let Some(token) = grammar.terminals[terminal.index()].precedence else { return };
        let token: &Precedence = &grammar.precedences[token];
        self.reductions.retain(|&id| {
            let (true, Some(rule)) = (self.shift, grammar.production(id).precedence) else { return true };
            let rule: &Precedence = &grammar.precedences[rule];
            let winner: Winner = match rule.binds_before(token) {
                Some(true) => Winner::Reduce(id),
                Some(false) => Winner::Shift,
                None if token.associativity == Associativity::Nonassoc => Winner::Error,
                None => return true,
            };
            used(token.place);
            used(rule.place);
            self.shift = winner == Winner::Shift;
            self.error = winner == Winner::Error;
            winner == Winner::Reduce(id)
        });
    }

    fn settle_by_preference(&mut self, grammar: &Grammar, terminal: TerminalId, used: &mut dyn FnMut(Place)) {
        let mut prefers = |id: ProductionId, reduce: bool| -> bool {
            let covers = |prefer: &&Prefer| -> bool {
                prefer.reduce == reduce && prefer.terminals.as_ref().is_none_or(|named| named.contains(&terminal))
            };
            grammar.production(id).prefers.iter().find(covers).map(|prefer| used(prefer.place)).is_some()
        };
        if !self.is_conflict() || self.reductions.iter().all(|&id| grammar.production(id).prefers.is_empty()) {
            return;
        }
        let winners: Vec<ProductionId> = self.reductions.iter().copied().filter(|&id| prefers(id, true)).collect();
        if !winners.is_empty() {
            (self.shift, self.reductions) = (false, winners);
        } else if self.shift {
            self.reductions.retain(|&id| !prefers(id, false));
        }
    }

    /// Whether more than one action is left.
    pub fn is_conflict(&self) -> bool {
        usize::from(self.shift) + self.reductions.len() > 1
    }

    /// What Yacc would do: shift rather than reduce, and take the production written first.
    pub fn winner(&self) -> Option<Winner> {
        match self {
            Self { error: true, .. } => Some(Winner::Error),
            Self { shift: true, .. } => Some(Winner::Shift),
            Self { reductions, .. } => reductions.first().copied().map(Winner::Reduce),
        }
    }
}
