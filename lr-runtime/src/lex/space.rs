//! Finds line breaks and leading space in skipped text.

use super::run;
use crate::span::Span;
use lr_tables::lexer::{Range, range};

const FORM_FEED: u8 = 0x0C;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

const SPACES: Range = range(b' ', b' ');

/// The leading space of the last line that starts in `skipped`, or else that of the `earlier` one, which may go on there.
/// The first line starts at offset 0.
///
/// It takes in all that looks like space, such as U+00A0, so that [`foreign`] can find that.
#[inline]
pub(super) fn last_line(input: &[u8], skipped: Span, earlier: Option<Span>, is_text: bool) -> Option<Span> {
    // Most lines end with one LF, and the next is indented with spaces.
    let start: usize = skipped.start + 1;
    if input.get(skipped.start) == Some(&b'\n') && run::skip(&[SPACES], false, input, start) == skipped.end {
        return Some(Span { start, end: skipped.end });
    }
    search(input, skipped, earlier, is_text).or(earlier)
}

#[inline(never)]
fn search(input: &[u8], skipped: Span, earlier: Option<Span>, is_text: bool) -> Option<Span> {
    let text: &[u8] = input.get(skipped.start..skipped.end)?;
    let follows_break =
        |&at: &usize| -> bool { if at == 0 { skipped.start == 0 } else { ends_with_break(&text[..at], is_text) } };
    let mut space: Span = match (0..text.len() + 1).rfind(follows_break).map(|at| skipped.start + at) {
        // A byte-order mark takes no room.
        Some(0) if text.starts_with(BYTE_ORDER_MARK) => Span::default().moved(BYTE_ORDER_MARK.len()),
        Some(start) => Span { start, end: start },
        None => earlier.filter(|space| space.end == skipped.start)?,
    };
    loop {
        match &text[space.end - skipped.start..] {
            [b' ' | b'\t', ..] => space.end += 1,
            [FORM_FEED, ..] => space = Span::default().moved(space.end + 1),
            rest @ [0x0B | 0x80.., ..] if is_text => match first_character(rest) {
                Some(other) if other.is_whitespace() => space.end += other.len_utf8(),
                _ => return Some(space),
            },
            _ => return Some(space),
        }
    }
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
