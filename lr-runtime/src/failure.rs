//! What a hook or a source of tokens fails with, before it is made into an error.

use crate::span::Span;
use crate::stack::Full;

/// Why a hook ended the parse.
pub enum Stop<E> {
    /// The action of the alternative with this span failed.
    Action(E, Span),
    /// There is no room for an empty symbol.
    TooDeep,
}

impl<E> From<Full> for Stop<E> {
    #[inline(always)]
    fn from(_: Full) -> Self {
        Self::TooDeep
    }
}

/// Why there is no next token.
#[derive(Clone, Copy)]
pub enum Fault<E> {
    /// Text that is no token.
    Invalid,
    /// The input ends inside a string, a comment or the like.
    Unterminated,
    /// One of the user's tokens that the grammar does not list.
    Unknown,
    /// Lexer modes or indented blocks are nested too deeply.
    TooDeep,
    /// The leading space of a line matches no open block.
    Misaligned,
    /// The user's lexer failed, or the action of a skip did.
    Lexer(E),
}

impl<E> Fault<E> {
    /// The same fault, with whatever `lexer` makes of the lexer's error.
    #[cfg(feature = "alloc")]
    pub fn with_error<F>(&self, lexer: impl FnOnce() -> Fault<F>) -> Fault<F> {
        match self {
            Self::Invalid => Fault::Invalid,
            Self::Unterminated => Fault::Unterminated,
            Self::Unknown => Fault::Unknown,
            Self::TooDeep => Fault::TooDeep,
            Self::Misaligned => Fault::Misaligned,
            Self::Lexer(_) => lexer(),
        }
    }
}
