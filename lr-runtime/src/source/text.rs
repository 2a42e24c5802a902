//! Tokens from the grammar's own lexer.

use super::{Fault, Lookahead, Read, Remainder, Source};
use crate::grammar::Grammar;
use crate::lexer::{self, Lexeme, Lexicon, Lines, Memory, Piece, is_skipping};
use crate::span::Span;
use crate::tables::corrupt;
use core::convert::Infallible;

/// A token of text, which is cut out of the input only if its value needs it. `S` is `str` or `[u8]`.
pub struct Text<'input, S: ?Sized> {
    pub(super) input: &'input S,
    pub(super) span: Span,
}

impl<'input> Text<'input, [u8]> {
    /// The token's text.
    #[inline(always)]
    pub fn get(&self) -> &'input [u8] {
        &self.input[self.span]
    }
}

impl<'input> Text<'input, str> {
    /// The token's text. It takes fewer tests than indexing does.
    #[inline(always)]
    pub fn get(&self) -> &'input str {
        let starts_character = |byte: &u8| -> bool { byte & 0xc0 != 0x80 };
        let Some((before, after)) = self.input.as_bytes().split_at_checked(self.span.end) else { corrupt() };
        let Some(text) = before.get(self.span.start..) else { corrupt() };
        if !after.first().is_none_or(starts_character) || !text.first().is_none_or(starts_character) {
            corrupt();
        }
        // SAFETY: the bytes are part of a `str`, and neither end is inside a character.
        unsafe { core::str::from_utf8_unchecked(text) }
    }
}

impl<S: ?Sized> Text<'_, S> {
    /// Where the token is.
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.span
    }
}

/// Runs the lexer `L` over an input. Its memory is apart, so that the position can stay in a register.
pub struct TextSource<'input, 'm, L: Lexicon, const N: usize> {
    pub(super) input: &'input L::Input,
    /// Where the last token ends.
    pub(super) at: usize,
    pub(super) memory: &'m mut Memory<N>,
    pub lines: Option<&'m mut Lines<N>>,
}

impl<'input, 'm, L: Lexicon, const N: usize> TextSource<'input, 'm, L, N> {
    /// Starts at the start. With no `lines`, it makes no layout token.
    #[inline(always)]
    pub fn new(input: &'input L::Input, memory: &'m mut Memory<N>, lines: Option<&'m mut Lines<N>>) -> Self {
        Self { input, at: 0, memory, lines }
    }

    /// What comes next. It runs no action.
    #[inline(always)]
    pub(super) fn look(&mut self, accepts: &impl Fn(usize) -> bool) -> Piece {
        let lines: Option<&mut Lines<N>> = self.lines.as_deref_mut();
        let Ok(next) = lexer::look::<L, Infallible, N>(self.input, self.at, self.memory, lines, accepts, |_, _| Ok(()));
        next
    }

    /// Moves past what comes next.
    #[inline(always)]
    pub(super) fn take<E>(&mut self, mut next: Piece) -> Read<Text<'input, L::Input>, E> {
        if let (true, Some(lines)) = (L::LAYOUT.is_used(), &mut self.lines) {
            next.lexeme = lines.take::<L>(next);
        }
        let lexeme: Lexeme = next.take::<L, N>(self.memory);
        self.at = lexeme.end;
        token::<L, E, N>(self.input, lexeme, self.memory)
    }
}

impl<'input, L, S, E, A, const N: usize> Source<Text<'input, S>, E, A> for TextSource<'input, '_, L, N>
where
    L: Lexicon<Input = S> + Grammar<'input, Text<'input, S>, E, A>,
    S: AsRef<[u8]> + ?Sized + 'input,
{
    #[inline(always)]
    fn next(&mut self, args: &mut A, accepts: impl Fn(usize) -> bool) -> Read<Text<'input, S>, E> {
        if !L::SKIP_ACTIONS {
            return self.next_dry(args, accepts);
        }
        let input: &'input S = self.input;
        let act = |which: usize, span: Span| -> Result<(), (Fault<E>, Span)> {
            L::skip(which, Text { input, span }, args).map_err(|error| (Fault::Lexer(error), span))
        };
        let next: Piece =
            lexer::look::<L, _, N>(input, self.at, self.memory, self.lines.as_deref_mut(), &accepts, act)?;
        self.take(next)
    }

    #[inline(always)]
    fn next_dry(&mut self, _: &A, accepts: impl Fn(usize) -> bool) -> Read<Text<'input, S>, E> {
        if const { L::LAYOUT.is_used() } {
            let next: Piece = self.look(&accepts);
            return self.take(next);
        }
        let lexeme: Lexeme = lexer::next::<L, N>(self.input, self.at, self.memory, accepts);
        self.at = lexeme.end;
        token::<L, E, N>(self.input, lexeme, self.memory)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn next_ahead(
        &mut self,
        args: &A,
        accepts: impl Fn(usize) -> bool,
        mut hold: impl FnMut(usize, Text<'input, S>, Span),
    ) -> Read<Text<'input, S>, E> {
        if !L::SKIP_ACTIONS {
            return self.next_dry(args, accepts);
        }
        let input: &'input S = self.input;
        let note = |which: usize, span: Span| -> Result<(), Infallible> {
            hold(which, Text { input, span }, span);
            Ok(())
        };
        let Ok(next) = lexer::look::<L, _, N>(input, self.at, self.memory, self.lines.as_deref_mut(), &accepts, note);
        self.take(next)
    }

    /// It lends a copy, so that the optimiser sees that only the position changes.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn lend<B: super::Borrower<Text<'input, S>, E, A>>(mut self, borrower: B) -> (Self, B::Output) {
        let copy: TextSource<'input, '_, L, N> =
            TextSource { input: self.input, at: self.at, memory: self.memory, lines: self.lines.as_deref_mut() };
        let (TextSource { at, .. }, output) = borrower.read(copy);
        (Self { at, ..self }, output)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn again(&self, held: Lookahead<Text<'input, S>>) -> Lookahead<Text<'input, S>> {
        let Lookahead { terminal, span: Span { start, end }, .. } = held;
        let span = Span { start, end };
        Lookahead { terminal, token: Some(Text { input: self.input, span }), span }
    }

    #[inline(always)]
    fn asks() -> bool {
        <L as Lexicon>::tables().has_soft || L::LAYOUT.asks()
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
        lexer::UNTERMINATED
            if L::tables().backs_up && lexer::is_unclosed::<L>(input.as_ref(), start, memory.mode()) =>
        {
            Err((Fault::Unterminated, span))
        }
        lexer::MISALIGNED if L::LAYOUT.is_used() => Err((Fault::Misaligned, span)),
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
            || start < input.as_ref().len() && lexer::could_continue::<L>(input, start, memory.mode_at(start), accepts)
    }
}
