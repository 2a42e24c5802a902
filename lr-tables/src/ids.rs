//! A type for each kind of number in a parse table.

/// A kind of token. The end of input is the last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalIdx(pub usize);

/// What a cell of the table says to do.
///
/// In rising order: fail; accept; reduce by a hook; shift and then reduce by a hook; enter a state. Only
/// [`Tables`](crate::Tables) knows where the last three begin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move(pub usize);

impl Move {
    /// A syntax error, or a fork.
    pub const ERROR: Self = Self(0);
    /// The end of a parse.
    pub const ACCEPT: Self = Self(1);
}

/// A state, which has the number of the move that enters it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub usize);

impl State {
    /// The move that enters it.
    #[inline(always)]
    pub fn enter(self) -> Move {
        Move(self.0)
    }
}

/// A reduction, which has the number of the move that makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hook(pub usize);

impl Hook {
    /// The hook at `index`, counted from 0.
    #[inline(always)]
    pub const fn nth(index: usize) -> Self {
        Self(Move::ACCEPT.0 + 1 + index)
    }

    /// Its place among the hooks, counted from 0.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0.wrapping_sub(Self::nth(0).0)
    }
}

/// One of the moves of a fork. Of two at one fork, the lesser is taken if their readings meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rival(pub usize);
