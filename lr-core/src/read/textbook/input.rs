//! Splits a parser's input by the names of a grammar's symbols, whichever notation the grammar came from.

use super::atom::{Atom, Kind, list};
use super::scan::scan_input;
use crate::grammar::Grammar;
use crate::support::{Diagnostic, NonterminalId, Place, Symbol, TerminalId};
use std::collections::{BTreeSet, HashMap};

/// The symbols that `text` spells, with or without spaces, quotes and a final `$`. Places are bytes of `text`.
///
/// At each point it takes the longest name after which the rest can still be split.
#[allow(clippy::result_large_err, reason = "it is called once for an input")]
pub fn split_input(grammar: &Grammar, text: &str) -> Result<Vec<Symbol>, Diagnostic> {
    let rules = (0..grammar.nonterminals.len()).map(|index| Symbol::Nonterminal(NonterminalId::new(index)));
    let symbols: Vec<Symbol> = terminals(grammar).chain(rules).collect();
    split(grammar, &symbols, text).map_err(|place| unknown(grammar, &symbols, text, place, "symbol"))
}

/// As [`split_input`], for a text that may have only terminals.
#[allow(clippy::result_large_err, reason = "it is called once for an input")]
pub fn split_sentence(grammar: &Grammar, text: &str) -> Result<Vec<TerminalId>, Diagnostic> {
    let symbols: Vec<Symbol> = terminals(grammar).collect();
    let found: Vec<Symbol> =
        split(grammar, &symbols, text).map_err(|place| unknown(grammar, &symbols, text, place, "terminal"))?;
    Ok(found.into_iter().filter_map(Symbol::terminal).collect())
}

fn terminals(grammar: &Grammar) -> impl Iterator<Item = Symbol> {
    (0..grammar.end().index()).map(|index| Symbol::Terminal(TerminalId::new(index)))
}

fn unknown(grammar: &Grammar, symbols: &[Symbol], text: &str, place: Place, what: &str) -> Diagnostic {
    let word: &str = &text[place.start..place.end];
    let names = || symbols.iter().map(|&symbol| grammar.name(symbol));
    let problem: Diagnostic = Diagnostic::error(place, format!("`{word}` is not a {what} of the grammar"));
    let problem: Diagnostic =
        if symbols.is_empty() { problem } else { problem.note(format!("its {what}s are {}", list(names()))) };
    if word.chars().count() > 2 { problem.suggest(word, names()) } else { problem }
}

/// Tries `text` as it stands and then without its markup. On failure, gives the word at the furthest point reached.
fn split(grammar: &Grammar, symbols: &[Symbol], text: &str) -> Result<Vec<Symbol>, Place> {
    let spellings: Spellings = Spellings::new(grammar, symbols);
    let stuck: usize = match spellings.split(text) {
        Ok(found) => return Ok(found),
        Err(at) => at,
    };
    let atoms: Vec<Atom> = scan_input(text);
    let mut plain: String = String::new();
    let mut origins: Vec<usize> = Vec::new();
    for atom in &atoms {
        plain.push_str(if atom.gap > 0 || atom.kind != Kind::Plain { " " } else { "" });
        plain.push_str(if atom.kind == Kind::Bad { "\0" } else { &atom.text });
        origins.resize(plain.len(), atom.place.start);
    }
    let start: usize = match spellings.split(&plain) {
        Ok(found) => return Ok(found),
        Err(at) => origins[at].max(stuck),
    };
    // The whole of a name is shown, even if a symbol matched its start.
    let is_name: bool = text[start..].starts_with(char::is_alphanumeric);
    let end: usize = text[start..]
        .char_indices()
        .skip(1)
        .find(|&(_, c)| c.is_whitespace() || is_name && !c.is_alphanumeric() && c != '_')
        .map_or(text.len(), |(at, _)| start + at);
    let word: usize = text[..start].trim_end_matches(char::is_alphanumeric).len();
    Err(Place::new(if is_name && text.contains(' ') { word } else { start }, end))
}

/// Every way to write each symbol.
struct Spellings {
    symbols: HashMap<String, Symbol>,
    /// Their lengths in bytes.
    lengths: BTreeSet<usize>,
}

impl Spellings {
    fn new(grammar: &Grammar, all: &[Symbol]) -> Self {
        let mut symbols: HashMap<String, Symbol> =
            all.iter().map(|&symbol| (grammar.name(symbol).into(), symbol)).collect();
        for &symbol in all {
            let name: &str = grammar.name(symbol);
            let inside = |(open, close): (char, char)| {
                name.strip_prefix(open)?.strip_suffix(close).filter(|inside| !inside.is_empty())
            };
            let bare: &str = [('\'', '\''), ('"', '"'), ('<', '>')].into_iter().find_map(inside).unwrap_or(name);
            let others: Vec<String> = match symbol {
                Symbol::Terminal(_) => vec![bare.into(), format!("'{bare}'"), format!("\"{bare}\""), unescape(bare)],
                Symbol::Nonterminal(_) => vec![bare.into(), format!("<{bare}>")],
            };
            for other in others.into_iter().filter(|other| !other.trim().is_empty()) {
                symbols.entry(other).or_insert(symbol);
            }
        }
        Self { lengths: symbols.keys().map(String::len).collect(), symbols }
    }

    /// The symbols that start at `at`, longest first, each with where the next would start.
    fn matches(&self, text: &str, at: usize) -> impl Iterator<Item = (Symbol, usize)> {
        self.lengths.iter().rev().filter_map(move |length| {
            let symbol: Symbol = *self.symbols.get(text.get(at..at + length)?)?;
            Some((symbol, text.len() - text[at + length..].trim_start().len()))
        })
    }

    /// The symbols, or else the furthest offset that can be reached. The search is depth first, and fails once an offset.
    fn split(&self, text: &str) -> Result<Vec<Symbol>, usize> {
        let mut at: usize = text.len() - text.trim_start().len();
        let mut failed: BTreeSet<usize> = BTreeSet::new();
        let mut path: Vec<(Symbol, usize)> = Vec::new();
        let trimmed: usize = text.trim_end().len();
        while at < trimmed {
            let rest: &str = &text[at..trimmed];
            if let Some((symbol, next)) = self.matches(text, at).find(|(_, next)| !failed.contains(next)) {
                path.push((symbol, std::mem::replace(&mut at, next)));
            } else if rest == "$"
                || path.is_empty() && matches!(rest.trim_end_matches(['$', ' ']), "ε" | "λ" | "epsilon" | "%empty")
            {
                break;
            } else {
                failed.insert(at);
                at = path.pop().ok_or_else(|| failed.last().copied().unwrap_or(at))?.1;
            }
        }
        Ok(path.into_iter().map(|(symbol, _)| symbol).collect())
    }
}

/// The character behind `\\`, `\'` or `\"`.
fn unescape(name: &str) -> String {
    name.strip_prefix('\\').filter(|rest| matches!(*rest, "\\" | "'" | "\"")).unwrap_or(name).into()
}
