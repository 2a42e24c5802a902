//! Written for speed: `dispatch!` rather than `alt`, and the zero-sized `EmptyError`.

use common::Entry;
use winnow::Parser;

mod json;
mod tokens;

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = &[
    Entry {
        name: "winnow",
        expr: Some(|t| tokens::sum.parse(t).ok()),
        ladder: Some(|t| tokens::stmts.parse(t).ok()),
        ..Entry::NONE
    },
    Entry { name: "winnow, own lexer", json: Some(|s| json::parse(s.as_bytes())), ..Entry::NONE },
];
