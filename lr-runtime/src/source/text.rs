//! Tokens from the grammar's own lexer.

use super::{Fault, Lookahead, Source};
use crate::lexer::{self, Lexeme, Lexicon, Memory};
use crate::span::Span;
use core::marker::PhantomData;
use core::ops::{Index, Range};

/// A token of text, which is cut out of the input only if its value needs it. `S` is `str` or `[u8]`.
pub struct Text<'input, S: ?Sized> {
    input: &'input S,
    span: Span,
}

impl<'input, S: Index<Range<usize>, Output = S> + ?Sized> Text<'input, S> {
    /// The token's text.
    #[inline(always)]
    pub fn get(&self) -> &'input S {
        &self.input[self.span.start..self.span.end]
    }
}

/// Runs the lexer `L` over an input. Its memory is apart, so that the position can stay in a register.
pub struct TextSource<'input, 'm, L, S: ?Sized, const N: usize> {
    input: &'input S,
    at: usize,
    memory: &'m mut Memory<N>,
    lexicon: PhantomData<L>,
}

impl<'input, 'm, L, S: ?Sized, const N: usize> TextSource<'input, 'm, L, S, N> {
    /// Starts at the start.
    #[inline(always)]
    pub fn new(input: &'input S, memory: &'m mut Memory<N>) -> Self {
        Self { input, at: 0, memory, lexicon: PhantomData }
    }
}

impl<'input, L: Lexicon<Input = S>, S: ?Sized, E, A, const N: usize> Source<Text<'input, S>, E, A>
    for TextSource<'input, '_, L, S, N>
{
    #[inline(always)]
    fn next(&mut self, _: &A, accepts: impl Fn(usize) -> bool) -> Result<Lookahead<Text<'input, S>>, (Fault<E>, Span)> {
        let Lexeme { terminal, start, end } = lexer::next::<L, N>(self.input, self.at, self.memory, accepts);
        let span: Span = Span { start, end };
        self.at = end;
        match terminal {
            _ if terminal < lexer::FIRST_FAULT => {
                Ok(Lookahead { terminal, token: Some(Text { input: self.input, span }), span })
            }
            lexer::UNTERMINATED => Err((Fault::Unterminated, span)),
            lexer::TOO_DEEP => Err((Fault::TooDeep, span)),
            _ => Err((Fault::Invalid, span)),
        }
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.at
    }
}
