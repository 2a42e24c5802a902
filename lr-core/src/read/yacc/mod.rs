//! The reader of Yacc, Bison and grmtools files. It keeps what decides the tables, and passes over the rest.
//!
//! Places are byte offsets. `scan` makes tokens, `detect` tells from them which tool the file is for, `parse` makes a
//! `File`, and `resolve` a grammar.

mod code;
mod detect;
mod dialect;
mod literal;
mod parse;
mod resolve;
mod scan;
mod symbols;

use crate::grammar::{Grammar, Settings};
use crate::read::foreign;
use crate::support::{Diagnostic, Place, has_errors};
use dialect::Dialect;

/// Whether `text` has a line that holds `%%` and at most a comment.
pub fn is_yacc(text: &str) -> bool {
    let mut rests = text.trim_start_matches('\u{feff}').lines().filter_map(|line| line.trim().strip_prefix("%%"));
    rests.any(|rest| rest.is_empty() || ["/*", "//"].iter().any(|comment| rest.trim_start().starts_with(comment)))
}

/// The grammar in `text` and its settings, unless there is an error. Diagnostics are added in the order of the file.
pub fn read(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<(Grammar, Settings)> {
    let mut found: Vec<Diagnostic> = Vec::new();
    let mut scanned: scan::Scanned<'_> = scan::scan(text, Dialect::Yacc, &mut found);
    let dialect: Dialect = detect::detect(&scanned.tokens);
    // Literals and comments end elsewhere in these, also above the sign that gave the dialect away.
    if matches!(dialect, Dialect::Go | Dialect::Grmtools | Dialect::Ocaml(_)) {
        found.clear();
        scanned = scan::scan(text, dialect, &mut found);
    }
    let file: parse::File<'_> = parse::parse(scanned, dialect, &mut found);
    if let Some(tool) = has_errors(&found).then(|| foreign_tool(text, dialect)).flatten() {
        diagnostics.push(foreign::refusal(tool));
        return None;
    }
    let grammar: Option<Grammar> = if file.is_whole { resolve::resolve(&file, &mut found) } else { None };
    let grammar: Option<Grammar> = grammar.filter(|_| !has_errors(&found));
    found.sort_by_key(|diagnostic| diagnostic.place.start);
    diagnostics.append(&mut found);
    Some((grammar?, file.settings))
}

/// The tool that a file with syntax errors is for, if that is not one whose files are read in full.
fn foreign_tool(text: &str, dialect: Dialect) -> Option<(&'static str, Place)> {
    let is_lemon_rule = |line: &str| -> bool { line.split_once("::=").is_some_and(|(_, body)| body.contains('.')) };
    foreign::recognise(text).or_else(|| match dialect {
        Dialect::Ocaml(place) => Some(("ocamlyacc or Menhir", place)),
        _ if text.contains("%%") => None,
        _ => Some(("Lemon", foreign::find_line(text, is_lemon_rule)?)),
    })
}
