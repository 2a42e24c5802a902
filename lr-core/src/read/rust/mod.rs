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
mod number;
mod rules;
mod symbols;
mod token;
mod tokens;
mod unfinished;
mod when;

pub use ast::*;
pub use cfg::configure;
pub use code::{Code, PLAIN_MACROS, expression_length, type_length};
pub use symbols::MAX_NESTING;
pub use token::{Kind, Token};

use crate::support::Diagnostic;
use proc_macro2::{Span, TokenStream};

/// The tree of `input`, and the span of each unit that its places count.
pub fn read(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> (Ast, Vec<Span>) {
    let mut spans: Vec<Span> = Vec::new();
    let tokens: Vec<Token> = number::number(input, &mut spans, 0);
    let ast: Ast = items::grammar(&mut cursor::Cursor::new(&tokens, spans.len().saturating_sub(1), diagnostics));
    (ast, spans)
}
