//! Whether `same_line` and `no_space` hold before a token, and so which twin of it the parser gets.

use super::cursor::Gap;
use super::{Lexer, Patterns, Piece, space};
use crate::span::Span;
use lr_tables::{Guard, TerminalIdx, Twins};

/// The text between the last token and the next.
#[derive(Clone, Copy)]
pub struct Spacing<'a> {
    twins: &'a Twins<'a>,
    is_empty: bool,
    /// Whether the part that layout has passed has a line break that counts.
    is_broken: bool,
    /// The part that it has not.
    rest: &'a [u8],
    is_text: bool,
}

impl Spacing<'_> {
    /// The strongest guard that holds.
    #[inline(always)]
    pub fn guard(self) -> Option<Guard> {
        match self.is_empty {
            true => Some(Guard::NoSpace),
            false => (!self.is_broken && !space::has_break(self.rest, self.is_text)).then_some(Guard::SameLine),
        }
    }

    /// The twin to take in place of `terminal`, if there is one.
    #[inline(always)]
    pub fn twin(self, terminal: TerminalIdx, accepts: impl Fn(TerminalIdx) -> bool) -> Option<TerminalIdx> {
        self.twins.find(terminal, |guard, twin| Some(guard) <= self.guard() && accepts(twin))
    }

    /// Whether the parser takes `terminal` here, as itself or as a twin.
    #[inline(always)]
    pub fn allows(self, terminal: TerminalIdx, accepts: impl Fn(TerminalIdx) -> bool) -> bool {
        accepts(terminal) || self.twin(terminal, accepts).is_some()
    }
}

impl<'input: 'm, 'm, L: Patterns + 'm, const N: usize> Lexer<'input, 'm, L, N> {
    /// What stands before the text at `start`.
    #[inline(always)]
    pub(super) fn spacing(&self, start: usize) -> Spacing<'m> {
        let Gap { is_fresh, offset, space, .. } = self.memory.gap;
        // The first line has leading space too, though no break comes before it.
        let follows_break =
            |space: Span| self.offset > 0 || space::has_break(&self.bytes()[..space.start], self.tables().text);
        Spacing {
            twins: &self.layout().twins,
            is_empty: start == self.offset,
            is_broken: self.has_twins() && !is_fresh && space.is_some_and(follows_break),
            rest: self.bytes().get(offset..start).unwrap_or_default(),
            is_text: self.tables().text,
        }
    }

    /// What stands before `next`, which has just been found. For a layout token, that is all the gap that it lies in.
    #[inline(always)]
    pub(super) fn spacing_before(&self, next: Piece) -> Spacing<'m> {
        self.spacing(if next.is_layout { self.memory.gap.offset } else { next.span.start })
    }

    /// The twin that the parser takes in place of `next`, which has just been found.
    #[inline(always)]
    pub fn twin(&self, next: Piece, accepts: impl Fn(TerminalIdx) -> bool) -> Option<TerminalIdx> {
        self.spacing_before(next).twin(next.terminal, accepts)
    }
}
