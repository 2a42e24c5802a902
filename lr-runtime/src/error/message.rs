//! Words a syntax error: "expected `)` or an operator, found `;`". It allocates nothing.

use super::ErrorKind;
use super::expected::Expected;
use crate::terminal::{Names, Terminal};
use core::borrow::BorrowMut;
use core::fmt;

/// What is said at an opening that is not closed.
pub const NOT_CLOSED: &str = "this is not closed";

/// A longer list is cut short.
const MOST_LISTED: usize = 16;

/// One entry in the list of what was expected.
enum Phrase<'g> {
    Terminal(Terminal<Names<'g>>),
    Rule(&'g str),
}

/// The labels of the rules that stand for their tokens: all of those are expected, and earlier rules do not have them all.
/// It takes those tokens out of `left`, which starts as `expected`.
fn rules<'g>(
    expected: &Expected<Names<'g>>,
    mut left: impl BorrowMut<Expected<Names<'g>>>,
) -> impl Iterator<Item = &'g str> {
    let whole = expected.names.labelled_rules().filter(|(_, starts)| expected.set.has_all(starts));
    whole.filter(move |(_, starts)| left.borrow_mut().set.remove_all(expected.names, starts)).map(|(label, _)| label)
}

/// Whether it is a literal such as `while`.
fn is_word(terminal: Terminal<Names<'_>>) -> bool {
    terminal.literal().is_some_and(|text| {
        text.len() > 1 && text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
    })
}

/// Words, which would be lost among punctuation; then other plain tokens, then each label once, then the end of input.
/// `left` has the tokens that no rule stands for.
fn phrases<'g>(expected: &Expected<Names<'g>>, left: &Expected<Names<'g>>) -> impl Iterator<Item = Phrase<'g>> {
    let plain = || left.clone().filter(|terminal| terminal.label().is_none() && !terminal.is_end());
    let plain = plain().filter(|&terminal| is_word(terminal)).chain(plain().filter(|&terminal| !is_word(terminal)));
    let labels = || left.clone().filter_map(Terminal::label).chain(rules(expected, expected.clone()));
    let mut last: &str = "";
    let is_new = move |&(position, label): &(usize, &'g str)| -> bool {
        core::mem::replace(&mut last, label) != label && !labels().take(position).any(|other| other == label)
    };
    let end = left.clone().filter(|terminal| terminal.is_end());
    let labels = labels().enumerate().filter(is_new).map(|(_, label)| Phrase::Rule(label));
    plain.map(Phrase::Terminal).chain(labels).chain(end.map(Phrase::Terminal))
}

pub(super) fn mismatch(
    f: &mut fmt::Formatter<'_>,
    expected: &Expected<Names<'_>>,
    found: Option<Terminal<Names<'_>>>,
    kind: ErrorKind,
) -> fmt::Result {
    let mut left: Expected<Names<'_>> = expected.clone();
    rules(expected, &mut left).for_each(drop);
    let count: usize = phrases(expected, &left).count();
    let shown: usize = if count > MOST_LISTED { MOST_LISTED - 2 } else { count };
    f.write_str(if count == 0 { "expected nothing more" } else { "expected " })?;
    for (index, phrase) in phrases(expected, &left).take(shown).enumerate() {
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
