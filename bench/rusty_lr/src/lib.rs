//! RustyLR, fed one token at a time.

use common::{Entry, lex_json};

mod expr;
mod json;
mod ladder;

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = &[Entry {
    name: "rusty_lr",
    expr: Some(|t| expr::parse(t.iter().copied())),
    ladder: Some(|t| ladder::parse(t.iter().copied())),
    tree: None,
    json: Some(|s| json::parse(lex_json(s))),
}];
