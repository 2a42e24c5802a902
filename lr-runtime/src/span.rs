//! Positions in the input.

use core::ops::{Index, Range};

/// A stretch of the input: bytes of text, or whatever the user's lexer counts in.
///
/// It indexes text as a range does: `&source[span]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first position.
    pub start: usize,
    /// The position after the last.
    pub end: usize,
}

impl Span {
    /// How many positions it covers.
    #[inline]
    #[must_use]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether it covers no position.
    #[inline]
    #[must_use]
    pub const fn is_empty(self) -> bool {
        self.start >= self.end
    }

    /// Whether it covers `offset`. As with a range, its end is not in it.
    #[inline]
    #[must_use]
    pub const fn contains(self, offset: usize) -> bool {
        self.start <= offset && offset < self.end
    }

    /// The least span that covers both, in whichever order they come.
    #[inline]
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The span that lies `distance` further on, with wrapping.
    #[inline(always)]
    pub(crate) fn moved(self, distance: usize) -> Self {
        Self { start: self.start.wrapping_add(distance), end: self.end.wrapping_add(distance) }
    }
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

/// Lets each `$text` be indexed by a span.
macro_rules! index_by_span {
    ($($text:ty => $part:ty),*) => {$(
        impl Index<Span> for $text {
            type Output = $part;

            #[inline]
            #[track_caller]
            fn index(&self, span: Span) -> &$part {
                &self[span.start..span.end]
            }
        }
    )*};
}

index_by_span!(str => str, [u8] => [u8]);
#[cfg(feature = "alloc")]
index_by_span!(alloc::string::String => str, alloc::vec::Vec<u8> => [u8]);

/// What the stack remembers of where a symbol is: a [`Span`], or nothing for a grammar that never asks.
pub trait SpanSlot: Copy {
    /// What a hook is told of where the lookahead starts.
    type Lookahead: Offset;
    /// Whether a rule that matched nothing stands where the lookahead starts.
    const EMPTY_AT_LOOKAHEAD: bool = false;
    /// Whether it keeps anything.
    const KEEPS: bool = size_of::<Self>() > 0;

    /// Keeps `span`, or forgets it.
    fn keep(span: Span) -> Self;
    /// What was kept.
    fn get(self) -> Span;
}

impl SpanSlot for Span {
    type Lookahead = ();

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
    type Lookahead = ();

    #[inline(always)]
    fn keep(_: Span) -> Self {}
    #[inline(always)]
    fn get(self) -> Span {
        Span { start: 0, end: 0 }
    }
}

/// The `SpanSlot` of a grammar that also asks where the lookahead starts.
#[derive(Clone, Copy)]
pub struct Located<const EMPTY_AT_LOOKAHEAD: bool>(Span);

impl<const EMPTY_AT_LOOKAHEAD: bool> SpanSlot for Located<EMPTY_AT_LOOKAHEAD> {
    type Lookahead = usize;
    const EMPTY_AT_LOOKAHEAD: bool = EMPTY_AT_LOOKAHEAD;

    #[inline(always)]
    fn keep(span: Span) -> Self {
        Self(span)
    }
    #[inline(always)]
    fn get(self) -> Span {
        self.0
    }
}

/// The start of what has no text: a symbol that matched nothing, or the end of input.
pub const NOWHERE: usize = usize::MAX;

/// A position, or nothing for a grammar that never asks.
pub trait Offset: Copy {
    /// Keeps `offset`, or forgets it.
    fn keep(offset: usize) -> Self;
    /// What was kept, or else [`NOWHERE`].
    fn get(self) -> usize;
}

impl Offset for usize {
    #[inline(always)]
    fn keep(offset: usize) -> Self {
        offset
    }
    #[inline(always)]
    fn get(self) -> usize {
        self
    }
}

impl Offset for () {
    #[inline(always)]
    fn keep(_: usize) -> Self {}
    #[inline(always)]
    fn get(self) -> usize {
        NOWHERE
    }
}
