//! Positions in the input.

use core::ops::Range;

/// A stretch of the input: bytes of text, or whatever the user's lexer counts in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first position.
    pub start: usize,
    /// The position after the last.
    pub end: usize,
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.start..span.end
    }
}

/// What the stack remembers of where a symbol is: a [`Span`], or nothing for a grammar that never asks.
pub trait SpanSlot: Copy {
    /// Keeps `span`, or forgets it.
    fn keep(span: Span) -> Self;
    /// What was kept.
    fn get(self) -> Span;
}

impl SpanSlot for Span {
    #[inline(always)]
    fn keep(span: Span) -> Self {
        span
    }
    #[inline(always)]
    fn get(self) -> Span {
        self
    }
}

impl SpanSlot for () {
    #[inline(always)]
    fn keep(_: Span) -> Self {}
    #[inline(always)]
    fn get(self) -> Span {
        Span { start: 0, end: 0 }
    }
}
