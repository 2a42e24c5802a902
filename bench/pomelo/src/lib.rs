//! Pomelo, a port of Lemon, fed one token at a time.

#![allow(clippy::diverging_sub_expression, reason = "in the code that pomelo generates")]

use common::{Entry, lex_json};

mod expr;
mod json;
mod ladder;

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = &[Entry {
    name: "pomelo",
    expr: Some(|t| expr::parse(t.iter().copied())),
    ladder: Some(|t| ladder::parse(t.iter().copied())),
    tree: None,
    json: Some(|s| json::parse(lex_json(s))),
}];
