//! The part of a parse table that describes its forks.

use crate::array::Array;
use crate::ids::{Hook, Move, Rival, TerminalIdx};
use crate::record::record;

record! {
    /// The cells that have several moves.
    pub struct Forks<'a> {
        /// How far apart the numbers of two states are; 0 if there are no forks.
        pub step: usize,
        /// Two numbers for each state: where its forks start in `cells`, and its row of `rules`.
        pub rows: Array<'a>,
        /// Pairs of a terminal and its first rival, rising. A number past all terminals ends those of a state.
        pub cells: Array<'a>,
        /// The move of each rival. An error ends those of a fork.
        pub rivals: Array<'a>,
        /// The [`Standing`] of each rival.
        pub standings: Array<'a>,
        /// For each hook: 0, or if it is an operator, its level of precedence plus one, times 4, plus 1 if that groups left and 2 if right.
        pub precedences: Array<'a>,
        /// Rows with a number for each terminal. See [`Tables::top_rule`](crate::Tables::top_rule).
        pub rules: Array<'a>,
    }
}

/// How a rival fares when readings that parted at its fork meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// A reduction under `#[fork(reduce)]`. It beats every rival that is not one too.
    Wins,
    /// The shift.
    Shifts,
    /// A reduction under `#[fork(shift)]`. The shift beats it.
    Yields,
    /// Any other reduction.
    Even,
}

impl Standing {
    /// Whether the marks put this before `other`.
    pub fn beats(self, other: Self) -> bool {
        self == Self::Wins && other != Self::Wins || self == Self::Shifts && other == Self::Yields
    }
}

impl Forks<'_> {
    #[inline(always)]
    pub(crate) fn first_rival(&self, row: usize, TerminalIdx(terminal): TerminalIdx) -> Option<Rival> {
        let mut index: usize = self.rows.at(2 * row);
        while self.cells.at(index) < terminal {
            index += 2;
        }
        (self.cells.at(index) == terminal).then(|| Rival(self.cells.at(index + 1)))
    }

    /// The move of `rival`.
    #[inline(always)]
    pub fn action(&self, rival: Rival) -> Move {
        Move(self.rivals.at(rival.0))
    }

    /// Whether precedence puts the `first` of two operators outside the `second`, if it says. Each is a hook that makes the
    /// same symbol, with where its second symbol starts. So of the two readings of `1 + 2 * 3`, that with `+` outside wins.
    pub fn is_outside(&self, first: (Hook, usize), second: (Hook, usize)) -> Option<bool> {
        match [first.0, second.0].map(|hook| self.precedences.at(hook.index())) {
            [0, _] | [_, 0] => None,
            _ if first.1 == second.1 => None,
            [own, other] if own / 4 != other / 4 => Some(own < other),
            [own, _] if own % 4 == 0 => None,
            [own, _] => Some((own % 4 == 1) == (first.1 > second.1)),
        }
    }

    /// Whether the marks put `rival` before `other`.
    pub fn beats(&self, rival: Rival, other: Rival) -> bool {
        const ALL: [Standing; 4] = [Standing::Wins, Standing::Shifts, Standing::Yields, Standing::Even];
        ALL[self.standings.at(rival.0)].beats(ALL[self.standings.at(other.0)])
    }
}
