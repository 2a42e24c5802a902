//! Reads the tokens of a `grammar!` into an [`Ast`].
//!
//! Reading never fails: a mistake is reported, and reading goes on at the next alternative or item. Types, patterns and
//! actions are only delimited here. The compiler checks them, in the user's own tokens.

mod ast;
mod attribute;
mod cfg;
mod code;
mod cursor;
mod fragment;
mod header;
mod items;
mod layout;
mod lints;
mod merge;
mod number;
mod parts;
mod rules;
mod symbols;
mod token;
mod tokens;
mod unfinished;
mod when;

pub use ast::*;
pub use code::{Code, PLAIN_MACROS, expression_length, type_length};
pub use parts::{Part, Written};
pub use symbols::MAX_NESTING;
pub use token::{Kind, Token};

use crate::support::Diagnostic;
use proc_macro2::{Span, TokenStream};

/// The tree of `input` as it is written, and the span of each unit that its places count.
pub fn read(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> (Ast, Vec<Span>) {
    let mut spans: Vec<Span> = Vec::new();
    (block(input, "", &mut spans, diagnostics), spans)
}

/// The tree of one `grammar!` from the crate `home`. Its places come after those of `spans`, which gets them too.
fn block(input: TokenStream, home: &str, spans: &mut Vec<Span>, diagnostics: &mut Vec<Diagnostic>) -> Ast {
    let tokens: Vec<Token> = number::number(input, home, spans, 0);
    items::grammar(&mut cursor::Cursor::new(&tokens, spans.len().saturating_sub(1), diagnostics))
}
