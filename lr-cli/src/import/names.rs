//! A Rust spelling for every symbol. A name that `grammar!` allows is kept; the others are changed, without clashes.

use crate::document::Document;
use lr_core::__private::lower::RESERVED;
use lr_core::__private::{Grammar, Terminal};
use std::collections::HashSet;
use std::path::Path;

/// The name of the token enum.
pub const ENUM: &str = "Token";

/// Words that start something else in a `tokens` or `precedence` block.
const NOT_TOKENS: [&str; 7] = ["skip", "soft", "mode", "left", "right", "nonassoc", "level"];

/// Words that cannot name a function, a type or a variant.
const PATH_WORDS: [&str; 4] = ["self", "Self", "super", "crate"];

/// Each mark of ASCII, and below it what a variant calls it.
const MARKS: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ \n\t\r";
const MARK_NAMES: &str = "Bang Quote Hash Dollar Percent Amp Apostrophe LParen RParen Star Plus Comma Minus Dot Slash \
    Colon Semicolon Lt Eq Gt Question At LBracket Backslash RBracket Caret Underscore Backtick LBrace Pipe RBrace Tilde \
    Space Newline Tab Return";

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

/// Names that must differ.
struct Scope<'a> {
    /// The original names, which no changed name may take.
    written: HashSet<&'a str>,
    taken: HashSet<String>,
    /// What goes between a name and the number that tells it apart.
    joint: &'static str,
}

impl<'a> Scope<'a> {
    fn new(written: impl IntoIterator<Item = &'a str>, joint: &'static str) -> Self {
        Self { written: written.into_iter().collect(), taken: HashSet::new(), joint }
    }

    /// A free name like `wanted`, for the symbol that was called `original`.
    fn claim(&mut self, original: &str, wanted: String, forbidden: &[&str]) -> String {
        let is_reserved: bool = [&RESERVED[..], &PATH_WORDS, forbidden].iter().any(|words| words.contains(&&*wanted));
        let mut name: String = if is_reserved { format!("{wanted}_") } else { wanted.clone() };
        let mut number: usize = 1;
        while name != original && self.written.contains(&*name) || !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}{}{number}", self.joint);
        }
        name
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

/// `name` as an identifier: `$@1` is `mid_rule_1`, `a-b` is `a_b`, and `expr+` is `expr_plus`.
fn identifier(name: &str) -> String {
    if !name.is_empty() && name.chars().all(|letter| is_letter(letter) || letter == '_') {
        return starting_with_a_letter(name.to_owned(), "_");
    }
    let mut words = String::new();
    for letter in name.replace("$@", "mid_rule_").chars() {
        match letter {
            '+' | '*' | '?' => words += &format!(" {} ", mark(letter).to_lowercase()),
            '\'' => words += " prime ",
            _ => words.push(if is_letter(letter) { letter } else { ' ' }),
        }
    }
    starting_with_a_letter(words.split_whitespace().collect::<Vec<&str>>().join("_"), "symbol")
}

/// `text` in camel case. Marks part words; in a literal they are words too, but for those that only join two.
fn camel(text: &str, is_literal: bool, prefix: &str) -> String {
    let mut name = String::new();
    let mut previous: char = ' ';
    let has_words: bool = text.chars().any(is_letter);
    for letter in text.chars() {
        if !is_letter(letter) {
            if is_literal && !(has_words && " _-".contains(letter)) {
                name += &mark(letter);
            }
        } else if !is_letter(previous) || previous.is_lowercase() && letter.is_uppercase() {
            name.extend(letter.to_uppercase());
        } else {
            name.extend(letter.to_lowercase());
        }
        previous = letter;
    }
    starting_with_a_letter(name, prefix)
}

fn is_letter(letter: char) -> bool {
    letter.is_alphabetic() || letter.is_ascii_digit()
}

fn mark(letter: char) -> String {
    let name: Option<&str> = MARKS.find(letter).and_then(|index| MARK_NAMES.split(' ').nth(index));
    name.map_or_else(|| format!("U{:x}", u32::from(letter)), str::to_owned)
}

fn starting_with_a_letter(name: String, prefix: &str) -> String {
    if name.starts_with(|first: char| !first.is_ascii_digit()) { name } else { format!("{prefix}{name}") }
}
