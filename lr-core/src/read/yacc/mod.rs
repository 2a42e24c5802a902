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
    let (file, mut found) = parse_any(text);
    if has_errors(&found)
        && let Some(tool) = foreign_tool(text, file.dialect)
    {
        diagnostics.push(foreign::refusal(tool));
        return None;
    }
    let grammar: Option<Grammar> = if file.is_whole { resolve::resolve(&file, &mut found) } else { None };
    // Jison needs no declaration of a token, so a file with none of its own syntax may fail only here.
    if has_errors(&found)
        && let Some(place) = jison_action(text, file.dialect)
    {
        diagnostics.push(foreign::refusal(("Jison", place)));
        return None;
    }
    let grammar: Option<Grammar> = if has_errors(&found) { None } else { grammar };
    found.sort_by_key(|diagnostic| diagnostic.place.start);
    diagnostics.append(&mut found);
    Some((grammar?, file.settings))
}

/// Parses `text` as Bison would. Only if that fails may its code have the literals of other languages than C.
fn parse_any(text: &str) -> (parse::File<'_>, Vec<Diagnostic>) {
    let (file, found) = parse_from(text, Dialect::Bison);
    if !has_errors(&found) {
        return (file, found);
    }
    let (file, found) = parse_from(text, Dialect::Ocaml(Place::default()));
    if matches!(file.dialect, Dialect::Ocaml(_)) { (file, found) } else { parse_from(text, Dialect::Yacc) }
}

/// Parses `text` in the dialect that it shows when it is scanned as `guess`.
fn parse_from(text: &str, guess: Dialect) -> (parse::File<'_>, Vec<Diagnostic>) {
    let mut found: Vec<Diagnostic> = Vec::new();
    let mut scanned: scan::Scanned<'_> = scan::scan(text, guess, &mut found);
    let dialect: Dialect = detect::detect(&scanned.tokens);
    // Literals and comments end elsewhere in these, also above the sign that gave the dialect away.
    if matches!(dialect, Dialect::Go | Dialect::Grmtools | Dialect::Ocaml(_)) {
        found.clear();
        scanned = scan::scan(text, dialect, &mut found);
    }
    (parse::parse(scanned, dialect, &mut found), found)
}

/// The tool that a file with syntax errors is for, if that is not one whose files are read in full.
fn foreign_tool(text: &str, dialect: Dialect) -> Option<(&'static str, Place)> {
    let is_lemon_rule = |line: &str| -> bool { line.split_once("::=").is_some_and(|(_, body)| body.contains('.')) };
    foreign::recognise(text).or_else(|| match dialect {
        Dialect::Ocaml(place) => Some(("ocamlyacc or Menhir", place)),
        _ if text.contains("%%") => Some(("Jison", jison_action(text, dialect)?)),
        _ => Some(("Lemon", foreign::find_line(text, is_lemon_rule)?)),
    })
}

/// An action that only Jison has: one after `->`, or one in JavaScript unless the `dialect` is certain.
fn jison_action(text: &str, dialect: Dialect) -> Option<Place> {
    const JAVASCRIPT: [&str; 4] = [" === ", " !== ", "$$ = [", " yy."];
    let is_open: bool = matches!(dialect, Dialect::Yacc | Dialect::Grmtools);
    let is_jison = |token: &&scan::Token<'_>| match token.kind {
        scan::Kind::Code => is_open && JAVASCRIPT.iter().any(|sign| token.text.contains(sign)),
        kind => kind == scan::Kind::ArrowAction,
    };
    scan::scan(text, Dialect::Yacc, &mut Vec::new()).tokens.iter().find(is_jison).map(|token| token.place)
}
