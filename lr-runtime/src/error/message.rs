//! Words a syntax error: "expected `)` or an operator, found `;`". It allocates nothing.

use super::ErrorKind;
use super::expected::Expected;
use crate::terminal::{Names, Terminal};
use core::fmt;
use lr_tables::{TerminalIdx, has_bit};

/// What is said at an opening that is not closed.
pub const NOT_CLOSED: &str = "this is not closed";

/// A longer list is cut short.
const MOST_LISTED: usize = 16;

/// One entry in the list of what was expected.
enum Phrase<'g> {
    Terminal(Terminal<Names<'g>>),
    Rule(&'g str),
}

/// The labelled rules that stand for their tokens: all of those are expected, and no earlier rule has them all.
fn rules<'g>(expected: &Expected<Names<'g>>) -> impl Iterator<Item = (&'g str, &'g [u8])> + Clone {
    let members = |starts: &'g [u8]| (0..expected.names.count).filter(move |&index| has_bit(starts, index));
    let whole = expected
        .names
        .labelled_rules()
        .filter(move |&(_, starts)| members(starts).all(|index| expected.has(TerminalIdx(index))));
    let earlier = whole.clone();
    let adds = move |&(position, (_, starts)): &(usize, (&str, &'g [u8]))| -> bool {
        members(starts).any(|index| !earlier.clone().take(position).any(|(_, other)| has_bit(other, index)))
    };
    whole.enumerate().filter(adds).map(|(_, rule)| rule)
}

/// Whether it is a literal such as `while`.
fn is_word(terminal: Terminal<Names<'_>>) -> bool {
    terminal.literal().is_some_and(|text| {
        text.len() > 1 && text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
    })
}

/// Words, which would be lost among punctuation; then other plain tokens, then each label once, then the end of input.
fn phrases<'g>(expected: &Expected<Names<'g>>) -> impl Iterator<Item = Phrase<'g>> + Clone {
    let rules = rules(expected);
    let covering = rules.clone();
    let left =
        expected.clone().filter(move |terminal| !covering.clone().any(|(_, starts)| has_bit(starts, terminal.index.0)));
    let plain = left.clone().filter(|terminal| terminal.label().is_none() && !terminal.is_end());
    let plain = plain.clone().filter(|&terminal| is_word(terminal)).chain(plain.filter(|&terminal| !is_word(terminal)));
    let labels = left.clone().filter_map(Terminal::label).chain(rules.map(|(label, _)| label));
    let earlier = labels.clone();
    let labels = labels
        .enumerate()
        .filter(move |&(position, label)| !earlier.clone().take(position).any(|other| other == label));
    let end = left.filter(|terminal| terminal.is_end());
    plain.map(Phrase::Terminal).chain(labels.map(|(_, label)| Phrase::Rule(label))).chain(end.map(Phrase::Terminal))
}

pub(super) fn mismatch(
    f: &mut fmt::Formatter<'_>,
    expected: &Expected<Names<'_>>,
    found: Option<Terminal<Names<'_>>>,
    kind: ErrorKind,
) -> fmt::Result {
    let count: usize = phrases(expected).count();
    let shown: usize = if count > MOST_LISTED { MOST_LISTED - 2 } else { count };
    f.write_str(if count == 0 { "expected nothing more" } else { "expected " })?;
    for (index, phrase) in phrases(expected).take(shown).enumerate() {
        f.write_str(if index == 0 {
            ""
        } else if index + 1 == count {
            " or "
        } else {
            ", "
        })?;
        match phrase {
            Phrase::Terminal(terminal) => terminal.write_exactly(f)?,
            Phrase::Rule(label) => f.write_str(label)?,
        }
    }
    if shown < count {
        write!(f, " or one of {} others", count - shown)?;
    }
    f.write_str(", found ")?;
    let Some(found) = found else {
        return f.write_str(if kind == ErrorKind::InvalidToken { "an invalid token" } else { "another token" });
    };
    if is_word(found) && expected.clone().any(|terminal| terminal.literal().is_none() && !terminal.is_end()) {
        f.write_str("the keyword ")?;
    }
    found.write_exactly(f)
}
