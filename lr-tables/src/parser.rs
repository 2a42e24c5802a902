//! The parse table. Its rows have one of three layouts:
//!
//! - *Dense*: a state's row has a cell for each terminal, and then for each varied goto column.
//! - *Paged*: a terminal's column names a page of cells for each [`PAGE`] states, and equal pages are stored once. The
//!   cells of the busiest states come first, column by column, and are read without that step. Goto columns overlap, each
//!   known by where it starts. They need no checks, as a goto that is asked for exists.
//! - *Displaced*: only the cells that differ from a default are stored, in rows that overlap.

use crate::array::Array;
use crate::forks::Forks;
use crate::ids::{Hook, Move, Rival, State, TerminalIdx};
use crate::record::{Leaves, record};
use crate::{corrupt, step};

/// How many cells a page has.
pub const PAGE: usize = 32;

record! {
    /// Sparse rows, displaced so that they overlap. Arrays that a layout does not use are empty.
    pub struct Rows<'a> {
        /// The cell for a key is at its row's base plus that key, if the check there is right.
        pub cells: Array<'a>,
        /// For each cell, whose it is.
        pub checks: Array<'a>,
        /// For each row, where it starts.
        pub bases: Array<'a>,
        /// For each row, its cell for all other keys.
        pub defaults: Array<'a>,
    }
}

impl Rows<'_> {
    #[inline(always)]
    fn at(&self, row: usize, key: usize, check: usize) -> usize {
        let index: usize = self.bases.at(row) + key;
        if self.checks.get(index) == Some(check) { self.cells.at(index) } else { self.defaults.at(row) }
    }
}

record! {
    /// ACTION and GOTO. In a compiled parser they are a constant, so the optimiser folds away every choice of layout.
    pub struct Tables<'a> {
        /// How far apart the rows of two states are whose numbers differ by one; 0 if rows are displaced. In a paged
        /// table, how many pages a column names.
        pub scale: usize,
        /// The columns of a paged table. Its pages are the cells of `actions`.
        pub pages: Array<'a>,
        /// How many of its first states need no page. They would fill whole pages.
        pub whole_rows: usize,
        /// How many terminals there are, with the end of input.
        pub terminals: usize,
        /// The move that shifts and then reduces by the first hook.
        pub first_fused: usize,
        /// The first state.
        pub first_state: usize,
        /// States from this one on make an empty reduction whatever comes next; 0 if there are none.
        pub first_eager: usize,
        /// How many goto columns are stored. The others are always their default.
        pub varied: usize,
        /// Whether any hook has no symbols.
        pub has_empty_hooks: bool,
        /// For each of the first few hooks, the one terminal that it is made of.
        pub leaves: Leaves,
        /// A row for each state, keyed by terminal. A check is the cell's terminal.
        pub actions: Rows<'a>,
        /// A row for each goto column, keyed by state. A check is the cell's column.
        pub gotos: Rows<'a>,
        /// For each hook, how many symbols it takes off the stack.
        pub lengths: Array<'a>,
        /// For each hook, its goto column.
        pub columns: Array<'a>,
        /// The cells that have several moves.
        pub forks: Forks<'a>,
    }
}

/// What a hook does to a stack of states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reduction {
    /// How many symbols it takes.
    pub length: usize,
    /// The goto column of its rule.
    pub column: usize,
}

impl Tables<'_> {
    /// The move for `terminal` in `state`. At a fork it is an error, so that the loop which takes one move never asks.
    #[inline(always)]
    pub fn action(&self, State(state): State, TerminalIdx(terminal): TerminalIdx) -> Move {
        step();
        let row: usize = state.wrapping_sub(self.first_state);
        Move(if self.scale == 0 {
            self.actions.at(row, terminal, terminal)
        } else if self.pages.bytes.is_empty() {
            self.dense(state, terminal)
        } else if row < self.whole_rows {
            self.actions.cells.at(terminal * self.whole_rows + state)
        } else {
            let page: usize = self.pages.at(terminal * self.scale + (row - self.whole_rows) / PAGE);
            self.actions.cells.at(page * PAGE + row % PAGE)
        })
    }

    /// What comes after a reduction that uncovers `state`: a state, or another hook.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn goto(&self, State(state): State, column: usize) -> Move {
        step();
        let defaults: &Array<'_> = &self.gotos.defaults;
        Move(if !self.pages.bytes.is_empty() {
            self.gotos.cells.at(state.wrapping_add(column))
        } else if self.varied * defaults.width < defaults.bytes.len() && column >= self.varied {
            defaults.at(column)
        } else if self.scale == 0 {
            self.gotos.at(column, state.wrapping_sub(self.first_state), column)
        } else {
            self.dense(state, self.terminals + column)
        })
    }

    /// The cell for `key` in the row of `state`. Padding comes before the first row, which saves a subtraction.
    #[inline(always)]
    fn dense(&self, state: usize, key: usize) -> usize {
        self.actions.cells.at(state.wrapping_mul(self.scale).wrapping_add(key))
    }

    /// What `hook` does to the states.
    #[inline(always)]
    pub fn reduction(&self, hook: Hook) -> Reduction {
        Reduction { length: self.lengths.at(hook.index()), column: self.columns.at(hook.index()) }
    }

    /// The state that `next` enters, if it is such a move.
    #[inline(always)]
    pub fn state(&self, next: Move) -> Option<State> {
        if next.0 >= self.first_state { Some(State(next.0)) } else { None }
    }

    /// The hook that `next` reduces by, if it is such a move.
    #[inline(always)]
    pub fn hook(&self, next: Move) -> Option<Hook> {
        if next > Move::ACCEPT && !self.shifts(next) { Some(Hook(next.0)) } else { None }
    }

    /// Whether `action` shifts its terminal.
    #[inline(always)]
    pub fn shifts(&self, action: Move) -> bool {
        action.0 >= self.first_fused
    }

    /// What is left to do of an action that shifts, once it has: enter a state, or reduce by a hook.
    #[inline(always)]
    pub fn after_shift(&self, action: Move) -> Move {
        if action.0 < self.first_state { Move(Hook::nth(action.0.wrapping_sub(self.first_fused)).0) } else { action }
    }

    /// The empty reduction that is the only move of `state`, if there is one. It is made before the next token is read.
    #[inline(always)]
    pub fn eager(&self, state: State) -> Option<Hook> {
        let is_eager: bool = self.first_eager != 0 && state.0 >= self.first_eager;
        if is_eager { Some(Hook(self.action(state, TerminalIdx(0)).0)) } else { None }
    }

    /// The terminal for the end of input.
    #[inline(always)]
    pub fn end(&self) -> TerminalIdx {
        TerminalIdx(self.terminals.wrapping_sub(1))
    }

    /// Whether any cell is a fork.
    #[inline(always)]
    pub const fn has_forks(&self) -> bool {
        self.forks.step != 0
    }

    /// Whether the cell of `state` for `terminal` is a fork.
    #[inline(always)]
    pub fn is_fork(&self, state: State, terminal: TerminalIdx) -> bool {
        self.has_forks() && self.forks.first_rival(self.fork_row(state), terminal).is_some()
    }

    /// The rivals of that cell, each with its move. There are none unless it is a fork.
    #[inline]
    pub fn rivals(&self, state: State, terminal: TerminalIdx) -> impl Iterator<Item = (Rival, Move)> {
        let first = if self.has_forks() { self.forks.first_rival(self.fork_row(state), terminal) } else { None };
        let mut next: Option<Rival> = first;
        core::iter::from_fn(move || {
            let rival: Rival = next?;
            let action: Move = self.forks.action(rival);
            next = Some(Rival(rival.0 + 1));
            (action != Move::ERROR).then_some((rival, action))
        })
    }

    /// A number for the rule on top in `state` before `terminal`, after the unit rules that packing took out.
    #[inline]
    pub fn top_rule(&self, state: State, terminal: TerminalIdx) -> usize {
        let row: usize = self.forks.rows.at(2 * self.fork_row(state) + 1);
        self.forks.rules.at(row * self.terminals + terminal.0)
    }

    #[inline(always)]
    fn fork_row(&self, state: State) -> usize {
        state.0.wrapping_sub(self.first_state).checked_div(self.forks.step).unwrap_or_else(|| corrupt())
    }
}
