//! Whether a grammar has forks, as a type. So a parser without them has no room or code for them, and holds no token.

use super::base::{Base, Halt};
use crate::error::Takers;
use crate::lex::{Cursor, Peek, Peeked};
use crate::span::{Span, SpanSlot};
use lr_tables::{Move, Rival, State, TerminalIdx, corrupt};

/// How the readings of a fork stand.
#[derive(Clone, Copy)]
pub enum Progress {
    /// Several are alive.
    Open,
    /// Some of them cannot tell their next token until a stream has more text.
    Starved,
    /// One is left, and its choices wait to be taken.
    Settled,
    /// None takes the very first token.
    Refused,
    /// The last ones failed at a later token, which [`Forking::failure`] gives.
    Failed,
    /// The work passed its bound at this token.
    Spent(Span),
}

/// What a parser keeps for its forks: a `Fork`, or [`NoForks`].
#[diagnostic::on_unimplemented(message = "`#[fork]` needs the feature `alloc` of lr-runtime")]
pub trait Forking: Default {
    /// Whether there are any.
    const HAS_FORKS: bool;
    /// What the stack must remember of where a symbol is, to report an ambiguity.
    type SpanSlot: SpanSlot;
    /// `T` if there are forks, and else `()`.
    type Slot<T: Default>: Default;

    /// What is in a slot.
    fn slot<T: Default>(_slot: &mut Self::Slot<T>) -> Option<&mut T> {
        None
    }

    /// Whether `base` would shift or accept `terminal`, by any rival.
    #[inline(always)]
    fn accepts(base: Base<'_>, terminal: TerminalIdx) -> bool {
        base.halt(terminal).action != Move::ERROR
    }

    /// Tells `found` of each state in which `base` would do so.
    #[inline(always)]
    fn takers(base: Base<'_>, terminal: TerminalIdx, found: &dyn Fn(State)) {
        let Halt { state, action } = base.halt(terminal);
        if action != Move::ERROR {
            found(state);
        }
    }

    /// Whether several readings are alive, or have just failed.
    fn is_open(&self) -> bool {
        false
    }

    /// Whether any of those would take `terminal`; or if it is not open, whether `base` would.
    fn any_accepts(&self, base: Base<'_>, terminal: TerminalIdx) -> bool {
        Self::accepts(base, terminal)
    }

    /// Shows `visit` those of them that have yet to lex their next token, or that failed last.
    fn each_reading(&self, _base: Base<'_>, _visit: &mut dyn FnMut(Cursor, Takers<'_>)) {}

    /// [`Self::takers`] for those readings; or if it is not open, for `base`.
    fn all_takers(&self, base: Base<'_>, terminal: TerminalIdx, found: &dyn Fn(State)) {
        if self.is_open() {
            self.each_reading(base, &mut |_, takers| takers(terminal, found));
        } else {
            Self::takers(base, terminal, found);
        }
    }

    /// Gives the readings the next token that `peek` finds. Unless it is open, `base` is at a fork for that token.
    fn step(&mut self, _base: Base<'_>, _peek: Peek<'_>) -> Progress {
        corrupt()
    }

    /// Follows the fork that `base` is at before the token `first`, until it is settled or can go no further.
    /// One that was starved goes on from there.
    #[inline(never)]
    fn explore(&mut self, base: Base<'_>, first: &Peeked, peek: Peek<'_>) -> Progress {
        let mut progress: Progress = if self.is_open() { Progress::Open } else { self.step(base, &mut |_, _| *first) };
        while let Progress::Open = progress {
            progress = self.step(base, peek);
        }
        progress
    }

    /// The token at which the last readings have just failed.
    fn failure(&self) -> Peeked {
        corrupt()
    }

    /// Whether the rivals of a reading that has won are yet to be taken.
    #[inline(always)]
    fn has_choices(&self) -> bool {
        false
    }

    /// The rival to take at the next fork, if that is settled.
    #[inline(always)]
    fn choice(&mut self) -> Option<Rival> {
        None
    }

    /// Takes the next span that the reading which has just won reads in two ways. `entry` gives the span of one of the
    /// base's entries.
    fn tie(&mut self, _entry: impl Fn(usize) -> Span) -> Option<Span> {
        None
    }
}

/// The `Forking` of a grammar whose table has one move in each cell.
#[derive(Default)]
pub struct NoForks;

impl Forking for NoForks {
    const HAS_FORKS: bool = false;
    type SpanSlot = ();
    type Slot<T: Default> = ();
}
