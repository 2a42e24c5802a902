//! What an alternative with `error_info` is told.

use super::Error;
use crate::span::Span;
use crate::terminal::Names;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;

/// The value of `error_info` in a grammar: an error that `recover` got past there, and what was lost.
///
/// `T` is your own type of token under `tokens for`, and otherwise a token's text.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorInfo<T, V = Names<'static>> {
    /// The error, as `recover` reports it too. An `Err` from your lexer is an `InvalidToken` here.
    pub error: Error<Infallible, V>,
    /// A copy of the token at the error's span. There is none at the end of input, or for an `Err` from your lexer.
    pub found: Option<T>,
    /// The tokens that were skipped, in order. Those that the parser had already taken are not among them.
    pub dropped: Vec<(T, Span)>,
    /// All that was lost, taken or skipped. This is the value of `error`.
    pub span: Span,
}

/// `info`, with each of the driver's tokens turned into the user's.
pub fn unwrap_tokens<K, T>(info: ErrorInfo<K>, unwrap: fn(K) -> T) -> ErrorInfo<T> {
    let ErrorInfo { error, found, dropped, span } = info;
    let dropped: Vec<(T, Span)> = dropped.into_iter().map(|(token, span)| (unwrap(token), span)).collect();
    ErrorInfo { error, found: found.map(unwrap), dropped, span }
}

impl<T: fmt::Debug> fmt::Debug for ErrorInfo<T, Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { error, found, dropped, span } = self;
        let mut fields: fmt::DebugStruct<'_, '_> = f.debug_struct("ErrorInfo");
        fields.field("error", error).field("found", found).field("dropped", dropped).field("span", span).finish()
    }
}
