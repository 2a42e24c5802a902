//! The reader of Yacc, Bison and grmtools files. It keeps what decides the tables, and passes over the rest.
//!
//! Places are byte offsets. Each step is one pass: `scan` makes tokens, `parse` a `File`, and
//! `resolve` a grammar.

mod code;
mod literal;
mod parse;
mod resolve;
mod scan;
mod symbols;

use crate::grammar::{Grammar, Settings};
use crate::support::{Diagnostic, has_errors};

/// Whether `text` has a line that holds `%%` and at most a comment.
pub fn is_yacc(text: &str) -> bool {
    let mut rests = text.trim_start_matches('\u{feff}').lines().filter_map(|line| line.trim().strip_prefix("%%"));
    rests.any(|rest| rest.is_empty() || ["/*", "//"].iter().any(|comment| rest.trim_start().starts_with(comment)))
}

/// The grammar in `text` and its settings, unless there is an error. Diagnostics are added in the order of the file.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<(Grammar, Settings)> {
    let mut found: Vec<Diagnostic> = Vec::new();
    let file: parse::File<'_> = parse::parse(scan::scan(text, &mut found), &mut found);
    let grammar: Option<Grammar> = if file.is_whole { resolve::resolve(&file, &mut found) } else { None };
    let grammar: Option<Grammar> = grammar.filter(|_| !has_errors(&found));
    found.sort_by_key(|diagnostic| diagnostic.place.start);
    diagnostics.append(&mut found);
    Some((grammar?, file.settings))
}
