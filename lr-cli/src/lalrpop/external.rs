//! Turns the `enum` of an `extern` into a `tokens for` block.

use super::ast::{Conversion, File, Terminal};
use super::names::Names;
use super::payloads::{Payload, Payloads, attributes, conversions, payload};
use super::rust::has_word;
use super::uses::{Subject, Use, Uses};
use super::vocabulary::{Entry, Token, Vocabulary, shown};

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
