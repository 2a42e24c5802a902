//! Tokens that can be looked at from any position, more than once.

use super::{Fault, Lookahead, Read, Source};
use crate::lexer::Context;
use crate::span::Span;
use alloc::collections::VecDeque;

/// A position between tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct At {
    /// In bytes of text, or in the user's tokens.
    pub offset: usize,
    pub context: Context,
}

/// What is at a position.
#[derive(Clone, Copy)]
pub struct Peeked {
    /// Its terminal, or why it has none.
    pub found: Result<usize, Fault<()>>,
    pub span: Span,
    /// Where it ends. Text that is no token may run on past the `span` that an error shows.
    pub end: usize,
    pub after: At,
    /// The position after it, if it is deleted and so opens and closes nothing.
    pub without: At,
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
        Self { found, span, end: span.end, after, without: after }
    }

    /// Whether the lexer could not read it.
    pub fn is_unreadable(&self) -> bool {
        matches!(self.found, Err(Fault::Invalid | Fault::Unterminated | Fault::Lexer(())))
    }
}

/// A source that can be read ahead. Text is lexed again each time, since what a soft token is depends on who `accepts` it.
pub trait Ahead<K, E, A> {
    /// What is at `at`, which is not before the next token.
    fn peek(&mut self, at: At, args: &A, accepts: &dyn Fn(usize) -> bool) -> Peeked;

    /// Takes the next token, which was just `peeked` and is not the end of input.
    fn take(&mut self, peeked: &Peeked) -> Option<K>;

    /// The error of the user's lexer, if that is what comes next. It is given only once.
    fn take_error(&mut self) -> Option<E> {
        None
    }

    /// Whether a token can change how the text after it is read.
    fn has_context() -> bool {
        false
    }

    /// The position `at`, as it would be after a `terminal` there.
    fn insert(&mut self, at: At, _terminal: usize) -> At {
        at
    }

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

    fn take(&mut self, _: &Peeked) -> Option<K> {
        self.taken += 1;
        self.tokens.pop_front()?.ok()?.token
    }

    fn take_error(&mut self) -> Option<E> {
        let (fault, _): &mut (Fault<E>, Span) = self.tokens.front_mut()?.as_mut().err()?;
        if let Fault::Lexer(error) = core::mem::replace(fault, Fault::Invalid) { Some(error) } else { None }
    }
}
