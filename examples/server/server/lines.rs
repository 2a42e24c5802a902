//! Converts between the bytes that a tree counts, and the lines and UTF-16 units that the protocol does.

use line_index::{LineCol, LineIndex, TextRange, TextSize, WideEncoding, WideLineCol};
use lr_runtime::Span;
use lsp_types::{Position, Range};

/// A text, and where its lines are.
pub struct Lines {
    text: String,
    index: LineIndex,
}

impl Lines {
    pub fn new(text: String) -> Result<Self, &'static str> {
        if text.len() >= u32::MAX as usize {
            return Err("the document has 4 GiB or more");
        }
        Ok(Self { index: LineIndex::new(&text), text })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The byte at `position`. One that is past the end of its line, or of the text, is at that end.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(range) = self.index.line(line) else { return self.text.len() };
        let mut units: u32 = 0;
        let text: &str = self.text[range].trim_end_matches(['\r', '\n']);
        let is_past = |&(_, next): &(usize, char)| {
            units += next.len_utf16() as u32;
            units > character
        };
        usize::from(range.start()) + text.char_indices().find(is_past).map_or(text.len(), |(column, _)| column)
    }

    pub fn position(&self, offset: usize) -> Position {
        let narrow: LineCol = self.index.line_col(TextSize::new(offset as u32));
        let wide: Option<WideLineCol> = self.index.to_wide(WideEncoding::Utf16, narrow);
        Position::new(narrow.line, wide.map_or(narrow.col, |wide| wide.col))
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The part of `span` on each line, without the line's end.
    pub fn split(&self, span: Span) -> impl Iterator<Item = Span> {
        let whole = TextRange::new(TextSize::new(span.start as u32), TextSize::new(span.end as u32));
        self.index.lines(whole).map(|line| {
            let start: usize = line.start().into();
            Span { start, end: start + self.text[line].trim_end_matches(['\r', '\n']).len() }
        })
    }
}
