//! Finds the opening that an error leaves unclosed, from what is open there and from the tokens after it.

use super::hooks::{Failed, Hooks, Language};
use super::nesting::{Nesting, Open, indentation};
use super::source::Source;
use crate::error::is_break;
use crate::lex::{Cursor, Peeked, opening_quote};
use crate::span::Span;
use crate::terminal::Names;
use lr_tables::{Pairing, TerminalIdx};

/// Lets `error` blame the opening that it leaves unclosed, if there is one. The parser has this `nesting` `at` a cursor of
/// `source`, which is text. Returns the offset up to which it has read.
pub fn blame<'g, H: Hooks<'g>>(
    error: &mut Failed<'g, H>,
    hooks: &H,
    source: &mut impl Source<'g, H>,
    mut nesting: Nesting,
    mut at: Cursor,
) -> usize {
    let (names, span): (Names<'g>, Span) = (hooks.language().names(), error.span());
    let mut read = |at: &mut Cursor| -> Piece {
        let next: Peeked = source.peeker(hooks, false)(*at, &|_| false);
        let is_last: bool = next.is_last(TerminalIdx(names.count - 1)) || next.is_past_limit() || next.after == *at;
        *at = next.after;
        Piece {
            span: next.span,
            pairing: next.found.map_or(Pairing::default(), |terminal| names.pairing(terminal)),
            indent: indentation(source.text(), next.span),
            has_break: source.text()[next.span].contains(&b'\n'),
            is_last,
        }
    };
    let mut next: Piece = read(&mut at);
    // An error in a fork lies some tokens on.
    while next.span.end <= span.start && next.span != span && !next.is_last {
        if let Some(indent) = next.indent {
            nesting.start_line(indent, next.pairing, next.span.start);
        }
        nesting.take(next.pairing, next.span, nesting.top().depth + 1);
        next = read(&mut at);
    }
    // Text that is no token says nothing about pairs. Nor does another mistake in the line that is opening one.
    let top: &Open = nesting.top();
    let is_wanted: bool = error.expected().any(|expected| names.pairing(expected.index).closes(top.pairing));
    let is_later: bool = next.is_last || next.indent.is_some() || top.span.start < nesting.line;
    let is_open: bool = nesting.count() > 0 && error.found().is_some() && (is_wanted || is_later);
    let is_unclosed: bool = is_open && is_unclosed(&nesting, next, &mut || read(&mut at));
    let pair: Option<Span> = is_unclosed.then(|| nesting.top().culprit());
    if let Some(opening) = runaway_string(source.text(), nesting.last, span).or(pair) {
        error.blame(opening);
    }
    at.offset
}

/// A token, as it is read with no parser.
#[derive(Clone, Copy)]
struct Piece {
    span: Span,
    pairing: Pairing,
    /// How far it is indented, if it starts a line.
    indent: Option<usize>,
    has_break: bool,
    is_last: bool,
}

/// Whether the innermost pair of `nesting` has no end of its own among the tokens from `next` on.
fn is_unclosed(nesting: &Nesting, mut next: Piece, read: &mut dyn FnMut() -> Piece) -> bool {
    let top: &Open = nesting.top();
    let mut inner: usize = 0;
    while !next.is_last {
        if inner == 0 && next.pairing.closes(top.pairing) {
            return next.indent.is_some_and(|indent| indent < top.indent);
        } else if inner == 0
            && (nesting.is_closed_by(next.pairing) || top.pairing.has(Pairing::OPENS_TEXT) && next.has_break)
        {
            return true;
        }
        inner += usize::from(next.pairing.has(Pairing::OPENS));
        inner = inner.saturating_sub(next.pairing.has(Pairing::CLOSES).into());
        next = read();
    }
    true
}

/// The opening quote of the `last` token, if that is a string which has lost its closing quote and run on to the opening of
/// the next string. The `error` then lies in the text of that one, as the `b` does in `f("a, "b")`.
pub fn runaway_string(text: &[u8], last: Span, error: Span) -> Option<Span> {
    const LONGEST_LINE: usize = 1_000;
    let (string, between) = (text.get(last.start..last.end)?, text.get(last.end..error.start)?);
    let at: usize = opening_quote(string).filter(|&at| string.len() > at + 1 && string.last() == Some(&string[at]))?;
    let rest = text[error.start..].iter().take(LONGEST_LINE).take_while(|byte| !is_break(byte));
    let count = |(quotes, is_escaped): (usize, bool), &byte: &u8| -> (usize, bool) {
        (quotes + usize::from(byte == string[at] && !is_escaped), byte == b'\\' && !is_escaped)
    };
    let is_apart: bool = text.get(error.start) == Some(&string[at]) && !between.is_empty();
    let is_odd: bool = rest.fold((0, false), count).0 % 2 == 1 && !is_apart && !between.iter().any(is_break);
    let spans_lines: bool = between.is_empty() && !error.is_empty() && string.iter().any(is_break);
    (is_odd || spans_lines).then_some(Span { end: last.start + at + 1, ..last })
}
