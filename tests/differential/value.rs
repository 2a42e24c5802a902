//! What the oracles build, which prints as the compiled parser's values do.

use std::fmt;

#[derive(Clone)]
pub enum Value {
    Text(String),
    Tuple(Vec<Value>),
    List(Vec<Value>),
}

impl Value {
    pub const UNIT: Self = Self::Tuple(Vec::new());

    pub fn token(letter: char, is_literal: bool) -> Self {
        Self::Text(if is_literal { format!("\"{letter}\"") } else { format!("'{letter}'") })
    }

    pub fn node(name: &str, parts: &[Self]) -> Self {
        Self::Text(format!("{name}{parts:?}"))
    }

    pub fn option(value: Option<&Self>) -> Self {
        Self::Text(format!("{value:?}"))
    }

    /// The span of the tokens from one index up to another. Each is one byte, after one space.
    pub fn span(from: usize, to: usize) -> Self {
        Self::Text(if from < to { format!("<{}..{}>", 2 * from + 1, 2 * to) } else { "<>".into() })
    }

    /// The list that comes first in `parts`, with the rest added.
    pub fn pushed(parts: &[Self]) -> Self {
        let [Self::List(list), rest @ ..] = parts else { panic!("{parts:?} has no list") };
        Self::List([list, rest].concat())
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::List(items) => write!(f, "{items:?}"),
            Self::Tuple(fields) => {
                write!(f, "({})", fields.iter().map(|field| format!("{field:?}")).collect::<Vec<_>>().join(", "))
            }
        }
    }
}

/// What an oracle makes of an input.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    Tree(String),
    /// The index of the token that is refused, and the letters that could stand there, sorted.
    Refused(usize, String),
    /// An action refused this node.
    Failed(String),
}
