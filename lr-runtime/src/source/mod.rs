//! Where the driver gets its tokens.

mod text;
mod tokens;

pub use text::{Text, TextSource};
pub use tokens::{Converting, IntoToken, Token, TokenSource, UnitOnly};

use crate::span::Span;

/// The next token.
pub struct Lookahead<K> {
    /// Less than the number of terminals.
    pub terminal: usize,
    /// `None` at the end of input.
    pub token: Option<K>,
    pub span: Span,
}

/// Why there is no next token.
pub enum Fault<E> {
    /// Text that is no token.
    Invalid,
    /// The input ends inside a token.
    Unterminated,
    /// One of the user's tokens that the grammar does not list.
    Unknown,
    /// Lexer modes are nested too deeply.
    TooDeep,
    /// The user's lexer failed.
    Lexer(E),
}

/// Tokens of type `K`, for a grammar with the parameters `A`.
pub trait Source<K, E, A> {
    /// Reads a token. `accepts` says whether the parser could take a terminal here.
    fn next(&mut self, args: &A, accepts: impl Fn(usize) -> bool) -> Result<Lookahead<K>, (Fault<E>, Span)>;

    /// Where the last token ended.
    fn position(&self) -> usize;
}
