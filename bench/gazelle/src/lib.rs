//! Gazelle, fed one token at a time.

use common::{Entry, lex_json};
use std::convert::Infallible;

/// The actions of all three grammars; they keep no state.
struct Fold;

impl gazelle::ErrorType for Fold {
    type Error = Infallible;
}

/// Gazelle wants one `Action` impl per nonterminal; this spells out that boilerplate and nothing else.
macro_rules! actions {
    ($($node:ident { $($pattern:pat => $value:expr),+ $(,)? })+) => {$(
        impl gazelle::Action<syntax::$node<Self>> for Fold {
            fn build(&mut self, node: syntax::$node<Self>) -> Result<i64, Self::Error> {
                use syntax::$node::*;
                Ok(match node { $($pattern => $value),+ })
            }
        }
    )+};
}

mod expr;
mod json;
mod ladder;

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = &[Entry {
    name: "gazelle",
    expr: Some(|t| expr::parse(t.iter().copied())),
    ladder: Some(|t| ladder::parse(t.iter().copied())),
    tree: None,
    json: Some(|s| json::parse(lex_json(s))),
}];
