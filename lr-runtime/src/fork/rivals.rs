//! Reads the part of a table that describes its forks.

use crate::tables::{ERROR, Forks, Tables};

/// The standing of a reduction under `#[fork(reduce)]`, of a shift, and of a reduction under `#[fork(shift)]`.
const WINS: usize = 0;
const SHIFTS: usize = 1;
const YIELDS: usize = 2;

/// A table that has forks.
#[derive(Clone, Copy)]
pub struct Rivals<'a> {
    tables: &'a Tables<'a>,
    forks: &'a Forks<'a>,
}

impl<'a> Rivals<'a> {
    #[inline(always)]
    pub fn of(tables: &'a Tables<'a>) -> Option<Self> {
        Some(Self { tables, forks: tables.forks? })
    }

    /// Where the two numbers of `state` are in [`Forks::rows`].
    #[inline(always)]
    fn row(self, state: usize) -> usize {
        (state - self.tables.first_state) / self.forks.step * 2
    }

    /// The number of the first rival, if the cell of `state` for `terminal` is a fork.
    #[inline(always)]
    pub fn first(self, state: usize, terminal: usize) -> Option<usize> {
        let mut index: usize = self.forks.rows.at(self.row(state));
        while self.forks.cells.at(index) < terminal {
            index += 2;
        }
        (self.forks.cells.at(index) == terminal).then(|| self.forks.cells.at(index + 1))
    }

    /// The rivals of that cell, each with its move.
    #[inline(always)]
    pub fn all(self, state: usize, terminal: usize) -> impl Iterator<Item = (usize, usize)> {
        let numbers = self.first(state, terminal).into_iter().flat_map(|first| first..);
        numbers.map(move |rival| (rival, self.cell(rival))).take_while(|&(_, cell)| cell != ERROR)
    }

    /// The move of `rival`.
    #[inline(always)]
    pub fn cell(self, rival: usize) -> usize {
        self.forks.rivals.at(rival)
    }

    /// Whether the marks put `rival` before `other`.
    pub fn beats(self, rival: usize, other: usize) -> bool {
        let [own, other]: [usize; 2] = [rival, other].map(|rival| self.forks.standings.at(rival));
        own == WINS && other != WINS || own == SHIFTS && other == YIELDS
    }

    /// See [`Forks::symbols`].
    #[inline(always)]
    pub fn symbol(self, state: usize, terminal: usize) -> usize {
        self.forks.symbols.at(self.forks.rows.at(self.row(state) + 1) * self.tables.terminals + terminal)
    }
}
