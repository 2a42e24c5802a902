//! `same_line` and `no_space`, as the tables have them.
//!
//! No production has a symbol for such a *guard*. The terminal after it is a *twin* of the one that was written, and the
//! lexer gives a twin wherever its guard holds and the parser accepts it.

use crate::ids::TerminalIdx;
use crate::numbers::optional;
use crate::record::{Bytes, record};

/// A demand on the text between two tokens. Each implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Guard {
    /// It has no line break.
    SameLine = 1,
    /// There is none.
    NoSpace = 2,
}

impl Guard {
    /// In the order in which they win.
    pub const ALL: [Self; 2] = [Self::NoSpace, Self::SameLine];

    /// What a grammar calls it.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::SameLine => "same_line",
            Self::NoSpace => "no_space",
        }
    }
}

record! {
    /// Which terminals are twins.
    pub struct Twins<'a> {
        /// For each terminal, three numbers of 16 bits or `NONE`: the terminal that it is a twin of, and its own twin under
        /// each [`Guard`]. Empty if there are no twins.
        pub table: Bytes<'a>,
    }
}

impl Twins<'_> {
    /// Whether there are any.
    #[inline(always)]
    pub fn exist(&self) -> bool {
        !self.table.is_empty()
    }

    /// The terminal that was written for `terminal`.
    #[inline(always)]
    pub fn plain(&self, terminal: TerminalIdx) -> TerminalIdx {
        self.get(terminal, 0).unwrap_or(terminal)
    }

    /// The twin of `terminal` under `guard`.
    #[inline(always)]
    pub fn of(&self, terminal: TerminalIdx, guard: Guard) -> Option<TerminalIdx> {
        self.get(terminal, guard as usize)
    }

    /// The best twin of `terminal` that `fits`.
    #[inline(always)]
    pub fn find(&self, terminal: TerminalIdx, fits: impl Fn(Guard, TerminalIdx) -> bool) -> Option<TerminalIdx> {
        let [best, other] = Guard::ALL;
        self.of(terminal, best)
            .filter(|&twin| fits(best, twin))
            .or_else(|| self.of(terminal, other).filter(|&twin| fits(other, twin)))
    }

    /// The guard of `terminal`, if it is a twin.
    #[inline]
    pub fn guard(&self, terminal: TerminalIdx) -> Option<Guard> {
        Guard::ALL.into_iter().find(|&guard| self.of(self.plain(terminal), guard) == Some(terminal))
    }

    #[inline(always)]
    fn get(&self, terminal: TerminalIdx, column: usize) -> Option<TerminalIdx> {
        optional(self.table.as_chunks::<6>().0.get(terminal.0)?, column).map(TerminalIdx)
    }
}
