//! The conflicts of a document, explained in its own notation, and their JSON.

use crate::document::Document;
use lr_core::__private::conflict::{self, Conflict, Style};
use lr_core::__private::{Built, Grammar, Place, Symbol};
use serde_json::{Value, json};

/// One entry for each cause, in source order. Every conflicted cell is in exactly one.
pub fn explain(document: &Document, built: &Built) -> Vec<Conflict> {
    let line = |place: Place| -> usize { document.places().line(place) };
    let lexer = document.source.as_ref().and_then(|source| source.lexer.as_ref());
    let style: Style<'_> = Style { notation: document.notation, line: &line, lexer, labels_rivals: true };
    conflict::explain(&document.grammar, built, &style, usize::MAX).0
}

pub fn to_json(grammar: &Grammar, conflict: &Conflict) -> Value {
    let names = |symbols: &[Symbol]| -> Vec<&str> { symbols.iter().map(|&symbol| grammar.name(symbol)).collect() };
    let cells = conflict
        .cells
        .iter()
        .map(|&(state, id)| json!({"state": state.0, "token": grammar.name(Symbol::Terminal(id))}));
    let ambiguity = conflict
        .ambiguity
        .as_ref()
        .map(|(root, symbols)| json!({"nonterminal": grammar.name(*root), "symbols": names(symbols)}));
    json!({
        "kind": if conflict.has_shift { "shift/reduce" } else { "reduce/reduce" },
        "message": conflict.diagnostic.message,
        "cells": cells.collect::<Value>(),
        "rules": conflict.productions.iter().map(|id| id.0).collect::<Value>(),
        "prefix": names(&conflict.prefix),
        "ambiguity": ambiguity,
        "fixes": conflict.fixes.iter().map(|message| json!({"message": message})).collect::<Value>(),
    })
}
