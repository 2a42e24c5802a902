//! Turns offsets into lines and columns. A line ends with LF, CR, CR LF or LF CR.

use super::snippet::{Snippet, boundary, characters, is_break};
use crate::span::Span;
use core::fmt;

/// Finds the lines and columns of many places in one source. It allocates nothing.
///
/// It remembers the last place and counts on from there. So to show all the errors of a file takes one pass over it, where
/// [`Error::display`](crate::Error::display) takes one for each.
///
/// ```
/// lr_macros::grammar! {
///     grammar List;
///     tokens { skip r"\s+", Word = r"[a-z]+" }
///     pub list { sep<Word, ","> }
/// }
///
/// let source = "to be,\nor not";
/// let mut lines = lr_runtime::Lines::new(source);
/// for error in List::list().recover(source).errors {
///     eprintln!("{}", error.display_in(&mut lines));
/// }
/// assert_eq!(lines.position(10), (2, 4));
/// ```
#[derive(Clone, Debug)]
pub struct Lines<'s> {
    source: &'s [u8],
    /// The last place, which is inside no character and no line end.
    offset: usize,
    /// The number of its line, and how many characters of that come before it.
    line: usize,
    before: usize,
}

/// Where each line end of `source` is, from the offset `from` on, that starts before `to`.
pub fn line_ends(source: &[u8], mut from: usize, to: usize) -> impl Iterator<Item = Span> {
    core::iter::from_fn(move || {
        let start: usize = from + source.get(from..to)?.iter().position(is_break)?;
        from = start + if matches!(source[start..], [b'\r', b'\n', ..] | [b'\n', b'\r', ..]) { 2 } else { 1 };
        Some(Span { start, end: from })
    })
}

impl<'s> Lines<'s> {
    /// For `source`, which is the text that was parsed, as a string or as bytes.
    pub fn new<S: AsRef<[u8]> + ?Sized>(source: &'s S) -> Self {
        Self::from_line(source.as_ref(), 1)
    }

    pub(super) fn from_line(source: &'s [u8], line: usize) -> Self {
        Self { source, offset: 0, line, before: 0 }
    }

    /// The line and the column of the byte at `offset`. Both count from 1, and columns count characters.
    pub fn position(&mut self, offset: usize) -> (usize, usize) {
        let source: &[u8] = self.source;
        let at: usize = boundary(source, offset.min(source.len()));
        if at < self.offset {
            self.go_back(at);
        }
        let mut to: usize = at;
        for Span { start, end } in line_ends(source, self.offset, at) {
            if end > at {
                to = start;
            } else {
                (self.offset, self.line, self.before) = (end, self.line.saturating_add(1), 0);
            }
        }
        self.before += characters(&source[self.offset..to]).count();
        self.offset = to;
        (self.line, 1 + self.before + at - to)
    }

    /// Moves to `at`, or to an earlier line.
    fn go_back(&mut self, at: usize) {
        let source: &[u8] = self.source;
        if !source[at..self.offset].iter().any(is_break) {
            self.before = self.before.saturating_sub(characters(&source[at..self.offset]).count());
            self.offset = at;
            return;
        }
        // Only from the start of a run of breaks is it known which of them are pairs.
        let text: usize = source[..at].iter().rposition(|byte| !is_break(byte)).unwrap_or(0);
        let start: usize = source[..text].iter().rposition(is_break).map_or(0, |end| end + 1);
        self.line -= line_ends(source, start, self.offset).count();
        (self.offset, self.before) = (start, 0);
    }

    /// Shows a message of your own at `span`, as [`Span::display`] does.
    pub fn display<'a, M: fmt::Display>(&mut self, span: Span, message: &'a M) -> impl fmt::Display + use<'a, 's, M> {
        self.snippet(span, message)
    }

    pub(super) fn snippet<'a>(&mut self, span: Span, message: &'a dyn fmt::Display) -> Snippet<'a, 's> {
        let (line, column) = self.position(span.start);
        let span = Span { start: self.offset, ..span };
        Snippet { message, span, source: self.source, line, column, names_unseen: false }
    }
}

impl Span {
    /// Shows a message of your own at this span of `source`, as [`Error::display`](crate::Error::display) shows its.
    pub fn display<'a, S: AsRef<[u8]> + ?Sized>(
        self,
        message: &'a impl fmt::Display,
        source: &'a S,
    ) -> impl fmt::Display + 'a {
        Lines::new(source).snippet(self, message)
    }
}
