//! Rust tokens with places. A place counts tokens, and each delimiter of a group is one.

use crate::support::Place;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::rc::Rc;

/// One token tree.
#[derive(Clone, Debug)]
pub struct Token {
    /// As the compiler gave it, or for a fragment as the compiler must get it back.
    pub tree: TokenTree,
    /// What it is.
    pub kind: Kind,
    /// Where it is.
    pub place: Place,
    /// Whether it is a fragment of `macro_rules!`, such as an `$e:expr`, and so one operand whatever it holds.
    pub is_fragment: bool,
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

    /// Its brackets around other contents. If it is no group, those are invisible.
    pub fn with_inside(&self, inside: TokenStream) -> TokenTree {
        let delimiter: Delimiter =
            if let TokenTree::Group(old) = &self.tree { old.delimiter() } else { Delimiter::None };
        let mut group = Group::new(delimiter, inside);
        group.set_span(self.tree.span());
        group.into()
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
