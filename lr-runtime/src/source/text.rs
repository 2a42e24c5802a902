//! Tokens from the grammar's own lexer.

use super::{Fault, Lookahead, Read, Remainder, Source};
use crate::lexer::{self, Lexeme, Lexicon, Memory};
use crate::span::Span;
use core::marker::PhantomData;
use core::ops::{Index, Range};

/// A token of text, which is cut out of the input only if its value needs it. `S` is `str` or `[u8]`.
pub struct Text<'input, S: ?Sized> {
    pub(super) input: &'input S,
    pub(super) span: Span,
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

impl<'input, L: Lexicon<Input = S>, S: AsRef<[u8]> + ?Sized, E, A, const N: usize> Source<Text<'input, S>, E, A>
    for TextSource<'input, '_, L, S, N>
{
    #[inline(always)]
    fn next(&mut self, _: &A, accepts: impl Fn(usize) -> bool) -> Read<Text<'input, S>, E> {
        let lexeme: Lexeme = lexer::next::<L, N>(self.input, self.at, self.memory, accepts);
        self.at = lexeme.end;
        token::<L, E, N>(self.input, lexeme, self.memory)
    }

    #[inline(always)]
    fn asks() -> bool {
        L::tables().has_soft
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.at
    }

    #[inline(always)]
    fn remainder(&self) -> impl Remainder {
        Rest::<L, N>(self.input, self.memory)
    }
}

/// The token or the fault that the lexer has just read.
#[inline(always)]
pub(super) fn token<'input, L: Lexicon, E, const N: usize>(
    input: &'input L::Input,
    Lexeme { terminal, start, end }: Lexeme,
    memory: &Memory<N>,
) -> Read<Text<'input, L::Input>, E> {
    let span: Span = Span { start, end };
    match terminal {
        _ if terminal == L::tables().end && is_skipping::<L, N>(memory) => Err((Fault::Unterminated, span)),
        _ if terminal < lexer::FIRST_FAULT => Ok(Lookahead { terminal, token: Some(Text { input, span }), span }),
        lexer::UNTERMINATED if lexer::is_unclosed::<L>(input.as_ref(), start, memory.mode()) => {
            Err((Fault::Unterminated, span))
        }
        lexer::TOO_DEEP => Err((Fault::TooDeep, span)),
        _ => Err((Fault::Invalid, span)),
    }
}

pub(super) struct Rest<'a, L: Lexicon, const N: usize>(pub &'a L::Input, pub &'a Memory<N>);

impl<L: Lexicon, const N: usize> Remainder for Rest<'_, L, N> {
    fn could_continue(self, start: usize, accepts: impl Fn(usize) -> bool) -> bool {
        let Self(input, memory) = self;
        memory.backed_up_from_end().is_some_and(|(from, _)| from < start)
            || is_skipping::<L, N>(memory) && start == input.as_ref().len()
            // At the end of input, more to skip is no help unless some token is expected, which the error can see.
            || start < input.as_ref().len() && lexer::could_continue::<L>(input, start, memory.mode(), accepts)
    }
}

/// Whether the lexer is in a mode that only skips, as for a comment, so that the parser would not notice if it stayed open.
#[inline(always)]
fn is_skipping<L: Lexicon, const N: usize>(memory: &Memory<N>) -> bool {
    !L::SKIPPING_MODES.is_empty() && L::SKIPPING_MODES.iter().any(|&mode| usize::from(mode) == memory.mode())
}
