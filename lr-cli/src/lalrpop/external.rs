//! Turns the `enum` of an `extern` into a `tokens for` block.

use super::ast::{Conversion, File, Terminal, tuple};
use super::names::Names;
use super::rust::{Edit, apply, has_word, is_keyword, leaves, words};
use super::uses::{Subject, Use, Uses};
use super::vocabulary::{Entry, Token, Vocabulary, shown};
use indexmap::IndexMap;
use lr_core::__private::Diagnostic;
use proc_macro2::TokenTree;
use std::collections::HashMap;
use std::ops::Range;

/// What a pattern with `<Type>` in it takes out of a token.
#[derive(Debug)]
pub struct Payload {
    pub ty: String,
    /// Whether another `#[cfg]` gives its terminal another type.
    pub varies: bool,
    /// The pattern with a variable for each, and an expression of those.
    pattern: String,
    value: String,
}

pub type Payloads = HashMap<Terminal, Payload>;

/// The payloads of the terminals that have one.
pub fn payloads(file: &File, errors: &mut Vec<Diagnostic>) -> Payloads {
    let mut payloads = Payloads::new();
    for Conversion { terminal, pattern, .. } in conversions(file) {
        match payload(&pattern.text) {
            Some(Some(payload)) => {
                let varies: bool = payloads.get(terminal).is_some_and(|other| other.varies || other.ty != payload.ty);
                payloads.insert(terminal.clone(), Payload { varies, ..payload });
            }
            Some(None) => {}
            None => errors.push(Diagnostic::error(pattern.place, "expected a pattern such as `Token::Number(<i64>)`")),
        }
    }
    payloads
}

/// Of those for one terminal under the same conditions, LALRPOP takes the last, in the place of the first.
fn conversions(file: &File) -> impl Iterator<Item = &Conversion> {
    let key = |it: &Conversion| -> (Terminal, Vec<String>) { (it.terminal.clone(), attributes(it)) };
    let all = file.external_tokens().into_iter().flat_map(|(_, conversions)| conversions);
    all.map(|conversion| (key(conversion), conversion)).collect::<IndexMap<_, _>>().into_values()
}

fn attributes(conversion: &Conversion) -> Vec<String> {
    conversion.attributes.iter().map(|attribute| format!("#[{attribute}]")).collect()
}

/// The payload of `pattern` if it has one, unless it is no pattern.
fn payload(pattern: &str) -> Option<Option<Payload>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let mut depth: usize = 0;
    for leaf in leaves(pattern).filter(|_| !pattern.is_empty())? {
        let range: Range<usize> = leaf.span().byte_range();
        match leaf {
            TokenTree::Punct(mark) if mark.as_char() == '<' => {
                ranges.extend((depth == 0).then_some(range));
                depth += 1;
            }
            TokenTree::Punct(mark) if mark.as_char() == '>' && !pattern[..range.start].ends_with('-') => {
                depth = depth.checked_sub(1)?;
                ranges.last_mut()?.end = range.end;
            }
            _ => {}
        }
    }
    if depth > 0 || ranges.is_empty() {
        return (depth == 0).then_some(None);
    }
    let types: Vec<String> = ranges.iter().map(|range| pattern[range.start + 1..range.end - 1].trim().into()).collect();
    let mut edits: Vec<Edit> = Vec::new();
    for (number, range) in (1..).zip(ranges) {
        // `field: <Type>` becomes just `field`.
        let before: Option<&str> = pattern[..range.start].trim_end().strip_suffix(':');
        let field =
            before.and_then(|before| words(before).last()).filter(|(_, it)| edits.iter().all(|edit| edit.1 != *it));
        edits.push(match field {
            Some((start, field)) if !is_keyword(field) => (start..range.end, field.into()),
            _ => (range, if types.len() == 1 { "value".into() } else { format!("value{number}") }),
        });
    }
    let names: Vec<String> = edits.iter().map(|(_, name)| name.clone()).collect();
    Some(Some(Payload { ty: tuple(&types), varies: false, pattern: apply(pattern, edits), value: tuple(&names) }))
}

/// The `Arrow` of a pattern that is just `Token::Arrow`.
fn variant(pattern: &str) -> Option<&str> {
    pattern.rsplit_once("::").map(|(_, last)| last).filter(|last| has_word(last, last))
}

/// A terminal stays a literal if it can. One with a payload, or whose token is used as a value, needs a name.
pub fn vocabulary(
    file: &File,
    token_type: &str,
    payloads: &Payloads,
    uses: &Uses,
    names: &mut Names<'_>,
) -> Vocabulary {
    let opening: String = format!("tokens for {token_type}");
    let mut vocabulary = Vocabulary { opening, place: file.externs[0].place, ..Vocabulary::default() };
    for conversion @ Conversion { place, terminal, pattern, .. } in conversions(file) {
        let is_valued: bool = uses.has(Subject::Terminal(terminal.clone()), Use::Valued);
        let is_silent: bool = !is_valued && !payloads.contains_key(terminal);
        let spelling: &String = vocabulary.spellings.entry(terminal.clone()).or_insert_with(|| {
            let (spelling, shown): (String, String) = match terminal {
                Terminal::Quoted(text) if is_silent && !text.is_empty() => (terminal.to_string(), shown(text)),
                _ => {
                    let name: String = names.token(terminal, variant(&pattern.text));
                    (name.clone(), name)
                }
            };
            vocabulary.tokens.push(Token { shown, terminal: terminal.clone(), number: 0, absent: None });
            spelling
        });
        let text: String = match payload(&pattern.text).flatten() {
            Some(Payload { ty, pattern, value, .. }) => format!("{spelling}: {ty} = {pattern} => {value}"),
            None if is_valued => {
                format!("{spelling}: {token_type} = token @ {} => token", pattern.text)
            }
            None => format!("{spelling} = {}", pattern.text),
        };
        vocabulary.silent.extend(is_silent.then(|| terminal.clone()));
        vocabulary.entries.push(Entry {
            place: *place,
            is_listed: true,
            note: None,
            attributes: attributes(conversion),
            text,
        });
    }
    vocabulary
}
