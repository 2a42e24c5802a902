//! Finds line breaks and leading space in skipped text.

use super::run;
use crate::span::Span;
use lr_tables::lexer::{Range, range};

const FORM_FEED: u8 = 0x0C;

const SPACES: Range = range(b' ', b' ');

/// The leading space of the last line that starts in `skipped`, if any does. The first line starts at offset 0.
#[inline]
pub(super) fn last_line(input: &[u8], skipped: Span, is_text: bool) -> Option<Span> {
    // Most lines end with one LF, and the next is indented with spaces.
    let start: usize = skipped.start + 1;
    if input.get(skipped.start) == Some(&b'\n') && run::skip(&[SPACES], false, input, start) == skipped.end {
        return Some(Span { start, end: skipped.end });
    }
    search(input, skipped, is_text)
}

#[inline(never)]
fn search(input: &[u8], skipped: Span, is_text: bool) -> Option<Span> {
    let text: &[u8] = input.get(skipped.start..skipped.end)?;
    let follows_break = |&at: &usize| -> bool {
        match text[..at] {
            [.., b'\n' | b'\r'] => true,
            // U+2028 and U+2029.
            [.., 0xE2, 0x80, 0xA8 | 0xA9] => is_text,
            [] => skipped.start == 0,
            _ => false,
        }
    };
    let mut start: usize = (0..text.len() + 1).rfind(follows_break)?;
    let mut end: usize = start;
    while let Some(&byte @ (b' ' | b'\t' | FORM_FEED)) = text.get(end) {
        end += 1;
        if byte == FORM_FEED {
            start = end;
        }
    }
    Some(Span { start: skipped.start + start, end: skipped.start + end })
}
