//! The result of packing.

use crate::support::{NonterminalId, ProductionId};
use lr_tables::{Hook, Move, State, Tables};

/// A reduction that the packed table makes.
#[derive(Clone, Copy, Debug)]
pub struct PackedHook {
    /// What the table calls it.
    pub hook: Hook,
    /// The first of the productions that it reduces by.
    pub production: ProductionId,
    /// Its goto column.
    pub column: usize,
    /// Its goto, if that is the same in every state.
    pub goto: Option<Move>,
    /// Whether it is among the few that are likely to run most, which are numbered first.
    pub is_hot: bool,
    /// Whether it can run before the next token is read.
    pub runs_at_once: bool,
    /// Whether it can run once that token has been read.
    pub runs_on_lookahead: bool,
}

/// A packed table, with what the macro needs to call it.
#[derive(Clone, Debug, Default)]
pub struct Packed {
    /// For each entry point, its start state.
    pub starts: Vec<State>,
    /// Its hooks, in order.
    pub hooks: Vec<PackedHook>,
    /// The difference between two states in a row.
    pub step: usize,
    /// For each state in order, the rules that can start there.
    pub rules: Vec<Vec<NonterminalId>>,
    /// The table, as [`Tables::write`] gives it.
    pub bytes: Vec<u8>,
}

impl Packed {
    /// The view that lr-runtime has of it.
    pub fn tables(&self) -> Tables<'_> {
        Tables::read(&self.bytes)
    }
}
