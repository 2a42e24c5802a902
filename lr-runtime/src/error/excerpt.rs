//! The part of a source that miette is given to draw.

use super::lines::Lines;
use super::snippet::is_break;
use crate::span::Span;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use miette::{MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

/// The lines of a source that an error is about. Spans count from the start of the whole source.
#[derive(Clone)]
pub(super) struct Excerpt {
    text: Vec<u8>,
    /// Where that starts, and how many lines come before it.
    offset: usize,
    line: usize,
    pub name: Option<String>,
}

impl Excerpt {
    /// The lines from that of the `opening`, if there is one, to that of the `place`.
    pub fn new(source: &[u8], place: Span, opening: Option<Span>) -> Self {
        let Span { start, end } = place.to(opening.unwrap_or(place));
        let (before, after) = (&source[..start.min(source.len())], &source[end.min(source.len())..]);
        let offset: usize = before.iter().rposition(is_break).map_or(0, |at| at + 1);
        let end: usize = source.len() - after.len() + after.iter().position(is_break).unwrap_or(after.len());
        Self { text: source[offset..end].into(), offset, line: Lines::new(source).position(offset).0 - 1, name: None }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let start: usize = span.offset().checked_sub(self.offset).ok_or(MietteError::OutOfBounds)?;
        let found = self.text.read_span(&(start, span.len()).into(), before, after)?;
        let span = SourceSpan::from((self.offset + found.span().offset(), found.span().len()));
        let (data, line, column, count) = (found.data(), self.line + found.line(), found.column(), found.line_count());
        Ok(Box::new(match &self.name {
            Some(name) => MietteSpanContents::new_named(name.clone(), data, span, line, column, count),
            None => MietteSpanContents::new(data, span, line, column, count),
        }))
    }
}
