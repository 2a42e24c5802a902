//! A Rust spelling for every symbol. A name that `grammar!` allows is kept; the others are changed, without clashes.

use crate::document::Document;
use crate::naming::{PATH_WORDS, Scope, camel, identifier};
use lr_core::__private::{Grammar, Terminal};
use std::path::Path;

/// The name of the token enum.
pub const ENUM: &str = "Token";

/// Words that start something else in a `tokens` or `precedence` block.
const NOT_TOKENS: [&str; 7] = ["skip", "soft", "mode", "left", "right", "nonassoc", "level"];

/// The new names, in the original's numbering. The end of input and the added start symbols have none.
#[derive(Debug)]
pub struct Names {
    /// The grammar's type.
    pub grammar: String,
    /// For each terminal, an identifier or a string literal.
    pub terminals: Vec<String>,
    /// For each terminal but `error`, its variant of the enum.
    pub variants: Vec<Option<String>>,
    /// For each nonterminal, an identifier.
    pub rules: Vec<String>,
    /// For each precedence entry, its terminal's spelling, or else an identifier of its own.
    pub precedences: Vec<String>,
}

impl Names {
    /// Names everything in `document`.
    pub fn new(document: &Document) -> Self {
        let grammar: &Grammar = &document.grammar;
        let terminals: &[Terminal] = &grammar.terminals[..grammar.end().index()];
        let rules = grammar.written_rules().iter().map(|rule| &*rule.name);
        let written = terminals.iter().map(|terminal| &*terminal.name).chain(rules.clone());
        let mut scope = Scope::new(written.chain(grammar.precedences.iter().map(|entry| &*entry.name)), "_");
        let mut variant_scope = Scope::new([], "");
        let mut spellings: Vec<String> = Vec::new();
        let mut variants: Vec<Option<String>> = Vec::new();
        for Terminal { name, is_error, .. } in terminals {
            if *is_error {
                spellings.push(name.clone());
                variants.push(None);
                continue;
            }
            let text: Option<String> = literal(name);
            let variant: String =
                variant_scope.claim("", camel(text.as_deref().unwrap_or(name), text.is_some(), "T"), &[]);
            let quoted: Option<String> = text.as_ref().map(|text| format!("{text:?}"));
            spellings.push(match quoted {
                Some(quoted) if scope.taken.insert(quoted.clone()) => quoted,
                Some(_) => scope.claim(name, variant.clone(), &NOT_TOKENS),
                None => scope.claim(name, identifier(name), &NOT_TOKENS),
            });
            variants.push(Some(variant));
        }
        let rules: Vec<String> = rules.map(|name| scope.claim(name, identifier(name), &[])).collect();
        let mut owners: Vec<Option<String>> = vec![None; grammar.precedences.len()];
        for (terminal, spelling) in terminals.iter().zip(&spellings) {
            if let Some(entry) = terminal.precedence {
                owners[entry] = Some(spelling.clone());
            }
        }
        let precedences = grammar.precedences.iter().zip(owners).map(|(entry, owner)| {
            owner.unwrap_or_else(|| scope.claim(&entry.name, identifier(&entry.name), &NOT_TOKENS))
        });
        Self { grammar: type_name(document), terminals: spellings, variants, rules, precedences: precedences.collect() }
    }
}

/// The name of a `grammar!`, or else one made of the file's.
fn type_name(document: &Document) -> String {
    let header = document.source.as_ref().and_then(|source| source.ast.header.as_ref());
    let stem: Option<&str> = Path::new(&document.input.path).file_stem().and_then(|stem| stem.to_str());
    let name: String = match (header, stem) {
        (Some(header), _) => header.name.text.to_string(),
        (None, None | Some("<stdin>")) => "Parser".into(),
        (None, Some(stem)) => camel(stem, false, "Parser"),
    };
    if name == ENUM || PATH_WORDS.contains(&&*name) { name + "Parser" } else { name }
}

/// The text of a terminal that is not written as a name.
fn literal(name: &str) -> Option<String> {
    let inside = |quote: char| -> Option<&str> { name.strip_prefix(quote)?.strip_suffix(quote) };
    let is_name: bool = name.starts_with(|first: char| first.is_alphabetic() || first == '_');
    let text: Option<String> = inside('\'').or(inside('"')).map(unescape).filter(|text| !text.is_empty());
    text.or_else(|| (!is_name).then(|| name.to_owned()))
}

/// Reads the escapes of C and of Rust.
fn unescape(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let number = |skip: usize, radix: u32, most: usize| -> (Option<char>, usize) {
            let length: usize = escape[skip..].chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
            (u32::from_str_radix(&escape[skip..skip + length], radix).ok().and_then(char::from_u32), skip + length)
        };
        let (letter, length): (Option<char>, usize) = match escape.chars().next() {
            Some('0'..='7') => number(0, 8, 3),
            Some('x') => number(1, 16, 2),
            Some('u') if escape.starts_with("u{") => (number(2, 16, 6).0, escape.find('}').map_or(1, |at| at + 1)),
            Some('u') => number(1, 16, 4),
            Some('U') => number(1, 16, 8),
            Some(other) => (Some("abtnvfr".find(other).map_or(other, |at| char::from(7 + at as u8))), other.len_utf8()),
            None => (Some('\\'), 0),
        };
        text.push_str(plain);
        text.extend(letter);
        rest = &escape[length..];
    }
    text + rest
}
