//! Tokens that can be looked at from any position, more than once.

use super::{Fault, Lookahead, Read, Source};
use crate::lexer::Modes;
use crate::span::Span;
use alloc::collections::VecDeque;

/// A position between tokens.
#[derive(Clone, Copy, Debug, Default)]
pub struct At {
    /// In bytes of text, or in the user's tokens.
    pub offset: usize,
    pub modes: Modes,
}

/// What is at a position.
#[derive(Clone, Copy)]
pub struct Peeked {
    /// Its terminal, or why it has none.
    pub found: Result<usize, Fault<()>>,
    pub span: Span,
    pub after: At,
}

impl Peeked {
    pub fn new<K, E>(read: &Read<K, E>, after: At) -> Self {
        let (found, span): (Result<usize, Fault<()>>, Span) = match *read {
            Ok(Lookahead { terminal, span, .. }) => (Ok(terminal), span),
            Err((Fault::Invalid, span)) => (Err(Fault::Invalid), span),
            Err((Fault::Unterminated, span)) => (Err(Fault::Unterminated), span),
            Err((Fault::Unknown, span)) => (Err(Fault::Unknown), span),
            Err((Fault::TooDeep, span)) => (Err(Fault::TooDeep), span),
            Err((Fault::Lexer(_), span)) => (Err(Fault::Lexer(())), span),
        };
        Self { found, span, after }
    }
}

/// A source that can be read ahead. Text is lexed again each time, since what a soft token is depends on who `accepts` it.
pub trait Ahead<K, E, A> {
    /// What is at `at`, which is not before the next token.
    fn peek(&mut self, at: At, args: &A, accepts: &dyn Fn(usize) -> bool) -> Peeked;

    /// Takes the next token, which was just `peeked` and is not the end of input.
    fn take(&mut self, peeked: &Peeked) -> Result<Option<K>, Fault<E>>;

    /// As [`Remainder::could_continue`](crate::source::Remainder::could_continue).
    fn could_continue(&self, _start: usize, _accepts: &dyn Fn(usize) -> bool) -> bool {
        false
    }
}

/// Holds the user's tokens from when they are looked at until they are taken.
pub struct Buffer<S, K, E> {
    source: S,
    tokens: VecDeque<Read<K, E>>,
    taken: usize,
}

impl<S, K, E> Buffer<S, K, E> {
    pub fn new(source: S) -> Self {
        Self { source, tokens: VecDeque::new(), taken: 0 }
    }
}

impl<S: Source<K, E, A>, K, E, A> Ahead<K, E, A> for Buffer<S, K, E> {
    fn peek(&mut self, at: At, args: &A, accepts: &dyn Fn(usize) -> bool) -> Peeked {
        if at.offset - self.taken == self.tokens.len() {
            self.tokens.push_back(self.source.next(args, accepts));
        }
        Peeked::new(&self.tokens[at.offset - self.taken], At { offset: at.offset + 1, ..at })
    }

    fn take(&mut self, _: &Peeked) -> Result<Option<K>, Fault<E>> {
        self.taken += 1;
        self.tokens
            .pop_front()
            .map_or(Ok(None), |read| read.map(|lookahead| lookahead.token).map_err(|(fault, _)| fault))
    }
}
