//! Grammars that are not LR(1).

mod arrows;
mod bounds;
mod c;
mod soft;
mod statements;
mod tokens;

use lr_runtime::{Error, ErrorKind};
use std::fmt;

/// A tree as text. It cannot be cloned.
#[derive(Debug, PartialEq)]
pub struct Shown(String);

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[macro_export]
macro_rules! show {
    ($($all:tt)*) => { $crate::Shown(format!($($all)*)) };
}

fn join(items: Vec<Shown>) -> String {
    items.into_iter().map(|item| item.0).collect::<Vec<_>>().join(" ")
}

/// The tree, or the error with the text that it is about.
fn outcome<E: fmt::Display>(text: &str, result: Result<Shown, Error<E>>) -> String {
    match result {
        Ok(tree) => tree.0,
        Err(error) if error.kind() == ErrorKind::Ambiguous => format!("ambiguous `{}`", &text[error.span()]),
        Err(error) => format!("{}: {error}", error.span().start),
    }
}
