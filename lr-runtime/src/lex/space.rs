//! Finds line breaks and leading space in skipped text.

use super::run;
use crate::span::Span;
use lr_tables::lexer::{Range, range};

const FORM_FEED: u8 = 0x0C;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

const SPACES: Range = range(b' ', b' ');

/// The leading space of the last line that starts in `skipped`, if any does. The first line starts at offset 0.
///
/// It takes in all that looks like space, such as U+00A0, so that [`foreign`] can find that.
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
    let follows_break =
        |&at: &usize| -> bool { if at == 0 { skipped.start == 0 } else { ends_with_break(&text[..at], is_text) } };
    let mut start: usize = (0..text.len() + 1).rfind(follows_break)?;
    // A byte-order mark takes no room.
    if skipped.start + start == 0 && text.starts_with(BYTE_ORDER_MARK) {
        start = BYTE_ORDER_MARK.len();
    }
    let mut end: usize = start;
    loop {
        match text.get(end) {
            Some(b' ' | b'\t') => end += 1,
            Some(&FORM_FEED) => (start, end) = (end + 1, end + 1),
            Some(0x0B | 0x80..) if is_text => match first_character(&text[end..]) {
                Some(other) if other.is_whitespace() => end += other.len_utf8(),
                _ => break,
            },
            _ => break,
        }
    }
    Some(Span { start: skipped.start + start, end: skipped.start + end })
}

/// Whether `text` has a line break.
#[inline]
pub(super) fn has_break(text: &[u8], is_text: bool) -> bool {
    (0..text.len()).any(|last| ends_with_break(&text[..=last], is_text))
}

#[inline(always)]
fn ends_with_break(text: &[u8], is_text: bool) -> bool {
    match text {
        [.., b'\n' | b'\r'] => true,
        // U+2028 and U+2029.
        [.., 0xE2, 0x80, 0xA8 | 0xA9] => is_text,
        _ => false,
    }
}

fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// The first character of a line's leading `space` that is neither a space nor a tab.
#[inline]
pub(super) fn foreign(space: &[u8]) -> Option<char> {
    first_character(&space[space.iter().position(|byte| !matches!(byte, b' ' | b'\t'))?..])
}
