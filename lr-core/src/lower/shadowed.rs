//! Warns of an entry of `tokens for` whose pattern can never match, because an earlier one takes all that it would.
//!
//! Patterns are compared as they are written, so what a constant stands for is not known.

use crate::read::rust::{Code, Declaration, Kind, Token, TokenName, Tokens};
use crate::support::{Diagnostic, Map};
use proc_macro2::Delimiter;

pub fn report(block: &Tokens, diagnostics: &mut Vec<Diagnostic>) {
    // The patterns so far that have no guard, by their key, so that each new one is compared with few.
    let mut earlier: Map<String, Vec<(Pattern, &TokenName)>> = Map::default();
    for declaration in &block.declarations {
        let Declaration { name: Some(name), pattern: Some((code, guard)), .. } = declaration else { continue };
        let choices: Vec<Pattern> = choices(&code.0);
        let taker = |choice: &Pattern| -> Option<&TokenName> {
            let mut candidates = choice.keys().into_iter().filter_map(|key| earlier.get(&key)).flatten();
            candidates.find(|(wide, _)| wide.covers(choice)).map(|&(_, name)| name)
        };
        if let Some(&[first, ..]) = choices.iter().map(taker).collect::<Option<Vec<&TokenName>>>().as_deref() {
            let warning = Diagnostic::warning(name.place(), format!("`{name}` can never match"))
                .label(first.place(), format!("`{first}` takes the same tokens"));
            diagnostics.push(warning.help(format!("patterns are tried in order, so move it above `{first}`")));
        }
        for choice in choices.into_iter().filter(|_| guard.is_none()) {
            earlier.entry(choice.key()).or_default().push((choice, name));
        }
    }
}

/// A Rust pattern, as far as it can be understood without types.
enum Pattern {
    /// `_`, or a variable.
    Any,
    /// Numbers or characters, with both ends included.
    Range(i128, i128),
    /// A path and its fields, each under its name or its position. Those left to `..` are not listed.
    Fields(String, Vec<(String, Vec<Pattern>)>),
    /// Anything else, by its text.
    Other(String),
}

impl Pattern {
    /// What it demands of a value, or the first part of that. It is among the [`keys`](Self::keys) of all that it covers.
    fn key(&self) -> String {
        match self {
            Self::Other(text) => text.clone(),
            Self::Range(low, high) if low == high => low.to_string(),
            Self::Any | Self::Range(..) => String::new(),
            Self::Fields(path, fields) => {
                let demand = |(name, choices): &(String, Vec<Self>)| -> Option<String> {
                    let [only] = &choices[..] else { return None };
                    Some(only.key()).filter(|key| !key.is_empty()).map(|key| format!("{name}:{key}"))
                };
                format!("{path}({}", fields.iter().find_map(demand).unwrap_or_default())
            }
        }
    }

    /// The keys of the patterns that may cover it.
    fn keys(&self) -> Vec<String> {
        let Self::Fields(path, fields) = self else { return vec![self.key(), String::new()] };
        let mut keys: Vec<String> = Vec::new();
        for (name, choices) in fields {
            let inner = choices.first().into_iter().flat_map(Self::keys).filter(|key| !key.is_empty());
            keys.extend(inner.map(|key| format!("{path}({name}:{key}")));
        }
        keys.extend([format!("{path}("), String::new()]);
        keys
    }

    /// Whether it surely matches all that `other` does.
    fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Any, _) => true,
            (Self::Range(low, high), Self::Range(from, to)) => low <= from && to <= high,
            (Self::Other(text), Self::Other(same)) => text == same,
            (Self::Fields(path, fields), Self::Fields(same, theirs)) if path == same => {
                fields.iter().all(|(name, wide)| {
                    let found = theirs.iter().find(|(other, _)| other == name);
                    let narrow: &[Self] = found.map_or(&[Self::Any], |(_, choices)| choices);
                    narrow.iter().all(|narrow| wide.iter().any(|wide| wide.covers(narrow)))
                })
            }
            _ => false,
        }
    }
}

/// The patterns between the bars of `tokens`.
fn choices(tokens: &[Token]) -> Vec<Pattern> {
    tokens.split(|token| token.is_mark('|')).filter(|part| !part.is_empty()).flat_map(pattern).collect()
}

fn pattern(tokens: &[Token]) -> Vec<Pattern> {
    let text = |tokens: &[Token]| -> String { Code(tokens.into()).key(&|_| None) };
    let is_variable =
        |name: &str| -> bool { !name.starts_with(char::is_uppercase) && !["true", "false"].contains(&name) };
    vec![match tokens {
        [first, rest @ ..] if first.is_mark('&') || first.is_word("ref") || first.is_word("mut") => {
            return pattern(rest);
        }
        [_, at, rest @ ..] if at.is_mark('@') => return pattern(rest),
        [Token { kind: Kind::Group(Delimiter::Parenthesis | Delimiter::None, inside), .. }]
            if !inside.is_empty() && !inside.iter().any(|token| token.is_mark(',')) =>
        {
            return choices(inside);
        }
        [only] if only.word().is_some_and(is_variable) => Pattern::Any,
        [
            path @ ..,
            Token { kind: Kind::Group(delimiter @ (Delimiter::Parenthesis | Delimiter::Brace), inside), .. },
        ] if !path.iter().any(|token| token.is_mark('!')) => {
            Pattern::Fields(text(path), fields(inside, *delimiter == Delimiter::Brace))
        }
        _ => range(tokens).unwrap_or_else(|| Pattern::Other(text(tokens))),
    }]
}

fn fields(inside: &[Token], are_named: bool) -> Vec<(String, Vec<Pattern>)> {
    let parts: Vec<&[Token]> = inside.split(|token| token.is_mark(',')).filter(|part| !part.is_empty()).collect();
    let mut fields: Vec<(String, Vec<Pattern>)> = Vec::new();
    let mut is_after_rest: bool = false;
    for (index, &part) in parts.iter().enumerate() {
        match part {
            [first, second] if first.is_mark('.') && second.is_mark('.') => is_after_rest = true,
            [name, _, rest @ ..] if are_named && part[1].is_mark(':') => {
                fields.push((name.tree.to_string(), choices(rest)));
            }
            _ if are_named => {}
            _ if is_after_rest => fields.push((format!("-{}", parts.len() - index), choices(part))),
            _ => fields.push((index.to_string(), choices(part))),
        }
    }
    fields
}

/// A number or a character, or a range between two.
fn range(tokens: &[Token]) -> Option<Pattern> {
    let value = |token: &Token| -> Option<i128> {
        let Kind::Literal(written) = &token.kind else { return None };
        match litrs::Literal::parse(&**written).ok()? {
            litrs::Literal::Integer(number) => number.value(),
            litrs::Literal::Char(character) => Some(u32::from(character.value()).into()),
            litrs::Literal::Byte(byte) => Some(byte.value().into()),
            _ => None,
        }
    };
    Some(match tokens {
        [only] => Pattern::Range(value(only)?, value(only)?),
        [low, dot, _] if dot.is_mark('.') => Pattern::Range(value(low)?, i128::MAX),
        [low, dot, _, high] if dot.is_mark('.') => Pattern::Range(value(low)?, value(high)? - 1),
        [low, _, _, equals, high] if equals.is_mark('=') => Pattern::Range(value(low)?, value(high)?),
        _ => return None,
    })
}
