//! Rust tokens with places. A place counts tokens, and each delimiter of a group is one.

use crate::support::Place;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use std::rc::Rc;

/// Groups nested deeper than this, which only an action can have, are not looked into.
const MAX_DEPTH: usize = 128;

/// One token tree.
#[derive(Clone, Debug)]
pub struct Token {
    /// As the compiler gave it.
    pub tree: TokenTree,
    /// What it is.
    pub kind: Kind,
    /// Where it is.
    pub place: Place,
}

/// What a token is.
#[derive(Clone, Debug)]
pub enum Kind {
    /// An identifier or keyword, without any `r#`.
    Word(Rc<str>),
    /// A punctuation mark, and whether the next is joined to it.
    Mark(char, bool),
    /// A literal, as written.
    Literal(Rc<str>),
    /// Tokens between delimiters.
    Group(Delimiter, Rc<[Token]>),
}

impl Token {
    /// The identifier or keyword that it is.
    pub fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    /// Whether it is this identifier or keyword.
    pub fn is_word(&self, word: &str) -> bool {
        self.word() == Some(word)
    }

    /// Whether it is this punctuation mark.
    pub fn is_mark(&self, mark: char) -> bool {
        matches!(self.kind, Kind::Mark(found, _) if found == mark)
    }

    /// Whether it is a literal.
    pub fn is_literal(&self) -> bool {
        matches!(self.kind, Kind::Literal(_))
    }

    /// Whether it is any identifier or keyword.
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word(_))
    }

    /// Whether it is a group in braces.
    pub fn is_block(&self) -> bool {
        matches!(self.kind, Kind::Group(Delimiter::Brace, _))
    }

    /// What is inside it, if it is a group with this delimiter.
    pub fn group(&self, delimiter: Delimiter) -> Option<&[Token]> {
        match &self.kind {
            Kind::Group(found, inside) if *found == delimiter => Some(inside),
            _ => None,
        }
    }
}

/// Whether `tokens` start with these punctuation marks, joined.
pub fn starts_with(tokens: &[Token], marks: &str) -> bool {
    let mut rest: (&[Token], &[u8]) = (tokens, marks.as_bytes());
    while let ([Token { kind: Kind::Mark(found, joined), .. }, tokens @ ..], [mark, marks @ ..]) = rest
        && *found == *mark as char
    {
        match marks {
            [] => return true,
            _ if *joined => rest = (tokens, marks),
            _ => break,
        }
    }
    false
}

/// Gives the tokens of `stream` their places, and adds their spans to `spans`.
pub fn number(stream: TokenStream, spans: &mut Vec<Span>, depth: usize) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    for tree in stream {
        let start: usize = spans.len();
        spans.push(if let TokenTree::Group(group) = &tree { group.span_open() } else { tree.span() });
        let kind: Kind = match &tree {
            TokenTree::Ident(word) => {
                let text: String = word.to_string();
                Kind::Word(if let [b'r', b'#', ..] = text.as_bytes() { &text[2..] } else { &*text }.into())
            }
            TokenTree::Punct(mark) => Kind::Mark(mark.as_char(), mark.spacing() == Spacing::Joint),
            TokenTree::Literal(literal) => Kind::Literal(literal.to_string().into()),
            TokenTree::Group(group) => {
                let inside: Vec<Token> =
                    if depth < MAX_DEPTH { number(group.stream(), spans, depth + 1) } else { Vec::new() };
                // `macro_rules!` wraps a fragment in an invisible group, which matters only to an expression or a type.
                let is_plain = || -> bool {
                    inside.len() < 2
                        || inside.len() == 2 && inside[0].is_mark('\'')
                        || inside[0].is_word("pub")
                        || inside[0].is_mark('&') && inside[1].is_mark('\'')
                };
                if group.delimiter() == Delimiter::None && is_plain() {
                    tokens.extend(inside);
                    continue;
                }
                spans.push(group.span_close());
                Kind::Group(group.delimiter(), inside.into())
            }
        };
        tokens.push(Token { tree, kind, place: Place::new(start, spans.len()) });
    }
    tokens
}
