//! What `recover` did about an error.

use crate::span::Span;
use crate::terminal::{Names, Terminal};
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::discriminant;

/// A message lists this many repairs, and counts the rest.
const MOST_LISTED: usize = 5;

/// A change that `recover` made to the input.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair<V = Names<'static>> {
    /// It acted as if this token were at this position.
    Inserted(Terminal<V>, usize),
    /// It passed over what is at this span: a token, or text that is none.
    Deleted(Option<Terminal<V>>, Span),
    /// It gave up this many symbols that it had already taken, each a token or a whole rule.
    Abandoned(usize),
}

impl fmt::Debug for Repair<Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Inserted(terminal, at) => f.debug_tuple("Inserted").field(terminal).field(at).finish(),
            Self::Deleted(terminal, span) => f.debug_tuple("Deleted").field(terminal).field(span).finish(),
            Self::Abandoned(count) => f.debug_tuple("Abandoned").field(count).finish(),
        }
    }
}

impl<V> Hash for Repair<V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Inserted(terminal, at) => (terminal, at).hash(state),
            Self::Deleted(terminal, span) => (terminal, span).hash(state),
            Self::Abandoned(count) => count.hash(state),
        }
    }
}

/// Writes "; inserted a name and `)`, then deleted `,`". It calls text that is no token `no_token`.
pub(super) fn describe(f: &mut fmt::Formatter<'_>, repairs: &[Repair<Names<'_>>], no_token: &str) -> fmt::Result {
    let mut last: &str = "";
    for (index, repair) in repairs.iter().enumerate().take(MOST_LISTED) {
        let verb: &str = match repair {
            Repair::Inserted(..) => "inserted",
            Repair::Deleted(..) => "deleted",
            Repair::Abandoned(_) => "abandoned",
        };
        match last {
            "" => write!(f, "; {verb} ")?,
            _ if last == verb && repairs.get(index + 1).map(discriminant) == Some(discriminant(repair)) => {
                f.write_str(", ")?
            }
            _ if last == verb => f.write_str(" and ")?,
            _ => write!(f, ", then {verb} ")?,
        }
        last = verb;
        match *repair {
            Repair::Inserted(terminal, _) | Repair::Deleted(Some(terminal), _) => terminal.write_exactly(f)?,
            Repair::Deleted(None, _) => f.write_str(no_token)?,
            Repair::Abandoned(_) => f.write_str("the unfinished part before it")?,
        }
    }
    match repairs.len().checked_sub(MOST_LISTED) {
        Some(more @ 1..) => write!(f, " and {more} more"),
        _ => Ok(()),
    }
}
