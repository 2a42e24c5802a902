//! Shows a message over the line of source that it is about. Any bytes will do.

use crate::span::Span;
use core::fmt::{self, Write};

/// Of a longer line, this many bytes are shown on each side of the place.
const CONTEXT: usize = 80;

pub(super) struct Snippet<'a, 's> {
    pub message: &'a dyn fmt::Display,
    /// It starts at a character of `source`, or at its end.
    pub span: Span,
    pub source: &'s [u8],
    pub line: usize,
    pub column: usize,
    /// Whether to give the number of the character at the place, if it cannot be seen.
    pub names_unseen: bool,
}

#[inline]
pub fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The characters of `bytes`, with U+FFFD for each stretch that is not UTF-8.
pub(super) fn characters(bytes: &[u8]) -> impl Iterator<Item = char> + '_ {
    bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().chain((!chunk.invalid().is_empty()).then_some(char::REPLACEMENT_CHARACTER))
    })
}

/// The columns that a terminal gives `c`, by the main blocks of combining and of wide characters.
fn width(c: char) -> usize {
    match u32::from(c) {
        0x300..=0x36f | 0x200b..=0x200f | 0x20d0..=0x20ff | 0xfe00..=0xfe0f | 0xfeff => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff | 0xff00..=0xff60 => 2,
        0x1f300..=0x1f64f | 0x1f680..=0x1f6ff | 0x1f900..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}

/// Whether a terminal shows `c` as nothing, or as a space that it is not.
fn is_unseen(c: char) -> bool {
    let is_format: bool = matches!(c, '\u{ad}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}');
    c.is_control() || c.is_whitespace() && c != ' ' || width(c) == 0 || is_format
}

/// The nearest start of a character at or before `at`.
pub(super) fn boundary(bytes: &[u8], at: usize) -> usize {
    let is_start = |&index: &usize| -> bool { bytes.get(index).is_none_or(|byte| byte & 0xc0 != 0x80) };
    (at.saturating_sub(3)..=at).rev().find(is_start).unwrap_or(at)
}

impl fmt::Display for Snippet<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self { span, source, line: number, column, .. } = self;
        // Of a long line, only a little more is read than is shown.
        let (before, after) = source.split_at(span.start);
        let before: usize = before.iter().rev().take(2 * CONTEXT).take_while(|byte| !is_break(byte)).count();
        let unseen: Option<char> =
            characters(&after[..after.len().min(4)]).next().filter(|&c| self.names_unseen && is_unseen(c));
        let after: usize = after.iter().take(2 * CONTEXT).take_while(|byte| !is_break(byte)).count();
        let (line, at): (&[u8], usize) = (&source[span.start - before..span.start + after], before);
        let from: usize = boundary(line, at.saturating_sub(CONTEXT));
        let to: usize = boundary(line, (at + CONTEXT).min(line.len())).max(at);
        let end: usize = span.end.saturating_sub(span.start - before).clamp(at, to);
        let cut = |is_cut: bool, mark: &'static str| -> &'static str { if is_cut { mark } else { "" } };

        write!(f, "{number}:{column}: {}\n{number} | {}", self.message, cut(from > 0, "..."))?;
        let visible = |c: char| -> char { if c.is_control() && c != '\t' { char::REPLACEMENT_CHARACTER } else { c } };
        characters(&line[from..to]).try_for_each(|c| f.write_char(visible(c)))?;
        let gutter: usize = number.checked_ilog10().unwrap_or(0) as usize + 1;
        write!(f, "{}\n{:gutter$} | {}", cut(to < line.len(), "..."), "", cut(from > 0, "   "))?;
        characters(&line[from..at]).try_for_each(|c| f.write_str(if c == '\t' { "\t" } else { &"  "[..width(c)] }))?;
        (0..characters(&line[at..end]).map(width).sum::<usize>().max(1)).try_for_each(|_| f.write_char('^'))?;
        unseen.map_or(Ok(()), |c| write!(f, " U+{:04X}", u32::from(c)))
    }
}
