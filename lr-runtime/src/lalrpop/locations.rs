//! Locations of any type, for a parser whose positions are `usize`.

use alloc::vec::Vec;
use core::cell::RefCell;

/// Numbers the locations of a lexer's tokens, so that a position in the parser can be turned back into one.
///
/// It holds two locations for each token. Position 0, which is before any token, is the default location.
///
/// ```
/// use lr_runtime::{Locations, triples};
///
/// #[derive(Clone, Debug, Default, PartialEq)]
/// struct Line(u32);
///
/// lr_macros::grammar! {
///     grammar Lines(locations: &Locations<Line>);
///     tokens for char { "x" = 'x' }
///     pub lines: Vec<Line> { line* }
///     line: Line { span @ "x" => locations.get(span.start) }
/// }
///
/// let lexer = [Ok::<_, ()>((Line(3), 'x', Line(3))), Ok((Line(7), 'x', Line(8)))];
/// let locations = Locations::new();
/// assert_eq!(Lines::lines(&locations).parse(triples(locations.number(lexer))).unwrap(), [Line(3), Line(7)]);
/// ```
#[derive(Debug)]
pub struct Locations<L>(RefCell<Vec<L>>);

impl<L> Locations<L> {
    /// A table for one parse.
    #[must_use]
    pub fn new() -> Self
    where
        L: Default,
    {
        Self(RefCell::new(alloc::vec![L::default()]))
    }

    /// The items of `lexer`, with a position in place of each location.
    #[inline]
    pub fn number<T, E>(
        &self,
        lexer: impl IntoIterator<Item = Result<(L, T, L), E>>,
    ) -> impl Iterator<Item = Result<(usize, T, usize), E>> {
        lexer.into_iter().map(|item| {
            let (start, token, end): (L, T, L) = item?;
            let mut table = self.0.borrow_mut();
            table.extend([start, end]);
            Ok((table.len() - 2, token, table.len() - 1))
        })
    }

    /// The location at `position`.
    ///
    /// # Panics
    /// If it is not 0, nor one that [`number`](Self::number) gave.
    #[inline]
    pub fn get(&self, position: usize) -> L
    where
        L: Clone,
    {
        self.0.borrow()[position].clone()
    }
}

impl<L: Default> Default for Locations<L> {
    fn default() -> Self {
        Self::new()
    }
}
