//! From the compiler's token trees to [`Token`]s.

use super::fragment::enclose;
use super::token::{Kind, Token};
use crate::support::Place;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

/// Groups nested deeper than this, which only an action can have, are not looked into.
const MAX_DEPTH: usize = 128;

/// Gives the tokens of `stream` their places, and adds their spans to `spans`. They are from the crate `home`.
pub fn number(stream: TokenStream, home: &str, spans: &mut Vec<Span>, depth: usize) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    for tree in stream {
        let start: usize = spans.len();
        spans.push(if let TokenTree::Group(group) = &tree { group.span_open() } else { tree.span() });
        let kind: Kind = match &tree {
            TokenTree::Ident(word) => {
                let text: String = word.to_string();
                Kind::Word(match text.as_bytes() {
                    [b'r', b'#', ..] => text[2..].into(),
                    // Types are told apart by their words, and `$crate::Value` is another type in each crate.
                    [b'$', ..] => format!("{text}{home}").into(),
                    _ => text.into(),
                })
            }
            TokenTree::Punct(mark) => Kind::Mark(mark.as_char(), mark.spacing() == Spacing::Joint),
            TokenTree::Literal(literal) => Kind::Literal(literal.to_string().into()),
            TokenTree::Group(group) => {
                let inside: Vec<Token> =
                    if depth < MAX_DEPTH { number(group.stream(), home, spans, depth + 1) } else { Vec::new() };
                // `macro_rules!` wraps a fragment in an invisible group, which matters only to an expression or a type.
                let is_plain = || -> bool {
                    inside.len() < 2
                        || inside.len() == 2 && inside[0].is_mark('\'')
                        || inside[0].is_word("pub")
                        || inside[0].is_mark('&') && inside[1].is_mark('\'')
                };
                if group.delimiter() == Delimiter::None && is_plain() {
                    let is_fragment: bool = inside.len() == 1;
                    tokens.extend(inside.into_iter().map(|token| Token { is_fragment, ..token }));
                    continue;
                }
                spans.push(group.span_close());
                Kind::Group(group.delimiter(), inside.into())
            }
        };
        let is_fragment: bool = matches!(kind, Kind::Group(Delimiter::None, _));
        tokens.push(Token { tree, kind, is_fragment, place: Place::new(start, spans.len()) });
    }
    enclose(&mut tokens);
    tokens
}
