//! One page that needs nothing else: `page.html` with its style, its scripts and the grammar's data put in.

mod data;
mod diagram;

use crate::document::Document;
use crate::escape;
use crate::graph::{self, Graph};
use crate::tokenizer::Token;
use lr_core::__private::conflict::Conflict;
use lr_core::__private::{Algorithm, Built, Diagnostic, Items};
use std::path::Path;

/// The most transitions of an automaton that is drawn whole.
const MOST_EDGES: usize = 150;

/// They share one scope, and only the last does more than declare.
const SCRIPTS: [&str; 9] = [
    include_str!("dom.js"),
    include_str!("model.js"),
    include_str!("rules.js"),
    include_str!("states.js"),
    include_str!("table.js"),
    include_str!("parser.js"),
    include_str!("tree.js"),
    include_str!("trace.js"),
    include_str!("main.js"),
];

/// What the page shows.
pub struct Report {
    /// The grammar.
    pub document: Document,
    /// Its automaton and table.
    pub built: Built,
    /// Its conflicts, explained.
    pub conflicts: Vec<Conflict>,
    /// The verdict on the table.
    pub diagnostics: Vec<Diagnostic>,
    /// The entry point that parses `tokens`.
    pub entry: usize,
    /// The input that the page starts with, without the end of input.
    pub tokens: Vec<Token>,
}

/// The whole page.
pub fn page(report: &Report) -> String {
    let Report { document, built, .. } = report;
    let items = Items::new(&document.grammar, &built.automaton);
    let title = Path::new(&document.input.path).file_name().unwrap_or_default().to_string_lossy();
    let fill = |name: &str| -> String {
        match name {
            "title" => escape::xml(&title),
            "style" => include_str!("page.css").into(),
            "script" => SCRIPTS.join("\n"),
            "picture" => picture(document, built, &items),
            // With no `<`, nothing can close the script element or open a comment in it.
            "data" => data::json(report, &items).to_string().replace('<', "\\u003c"),
            _ => unreachable!("page.html has no other hole"),
        }
    };
    let pieces = include_str!("page.html").split("{{");
    pieces.map(|piece| piece.split_once("}}").map_or(piece.into(), |(name, rest)| fill(name) + rest)).collect()
}

/// The whole automaton, if it is small enough to read.
fn picture(document: &Document, built: &Built, items: &Items<'_>) -> String {
    if built.automaton.states.iter().flat_map(|state| state.transitions()).nth(MOST_EDGES).is_some() {
        return String::new();
    }
    let items: Option<&Items<'_>> = (built.automaton.algorithm == Algorithm::Lr1).then_some(items);
    graph::svg(&Graph::automaton(&document.grammar, built, items, None))
}
