//! This project, on the same layered grammars as LALRPOP and with its default settings.

use common::{Entry, lex_json};

mod expr;
mod json;
mod ladder;

pub use json::FromText;

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = &[
    Entry {
        name: "lr",
        expr: Some(|t| expr::Expr::expr().parse(t.iter().copied()).ok()),
        ladder: Some(|t| ladder::Ladder::stmts().parse(t.iter().copied()).ok()),
        tree: None,
        json: Some(|s| json::FromTokens::value().parse(lex_json(s)).ok()),
    },
    Entry { name: "lr, own lexer", json: Some(|s| json::FromText::value().parse(s).ok()), ..Entry::NONE },
];
