//! Tokens from the start of a text, up to the first that the parser cannot take.

use super::text::{Text, TextSource, token};
use super::{Lookahead, Read, Remainder, Source};
use crate::grammar::Grammar;
use crate::lexer::{Lexeme, Lexicon, Lines, Memory, Piece, TOO_DEEP};
use crate::span::Span;

/// A source whose input ends where the parser could go no further.
pub struct Prefix<'input, 'm, L: Lexicon, const N: usize> {
    /// Finds each token, and runs no action.
    scout: TextSource<'input, 'm, L, N>,
    /// Reads each token again once it is known to be taken, to run the actions of the skips before it.
    follower: TextSource<'input, 'm, L, N>,
    /// What stands for the end of input, once that is met.
    refused: Option<Lexeme>,
    /// Where the last token ends.
    length: &'m mut usize,
}

impl<'input, 'm, L: Lexicon, const N: usize> Prefix<'input, 'm, L, N> {
    pub fn new(scout: TextSource<'input, 'm, L, N>, spare: &'m mut Memory<N>, length: &'m mut usize) -> Self {
        Self { follower: TextSource::new(scout.input, spare, None), scout, refused: None, length }
    }

    /// What comes next. Text that is no token ends the input before any layout token that it would have made.
    fn look(&mut self, accepts: &impl Fn(usize) -> bool) -> Piece {
        let next: Piece = self.scout.look(accepts);
        self.scout.lines.as_deref().filter(|_| next.is_layout).and_then(Lines::fault_ahead::<L>).unwrap_or(next)
    }

    /// The layout tokens of the end of input, and then that end. If it cannot come here, the error is what was `refused`.
    fn finish<E>(&mut self, refused: Lexeme, accepts: impl Fn(usize) -> bool) -> Read<Text<'input, L::Input>, E> {
        let TextSource { input, at, .. } = self.scout;
        let end: usize = L::tables().end;
        if let Some(lines) = &mut self.scout.lines {
            let was_from_end: bool = lines.is_from_end;
            let next: Piece = lines.at_end::<L>(input.as_ref(), at, &accepts);
            lines.is_from_end = was_from_end;
            if next.is_layout && accepts(next.lexeme.terminal) {
                return self.scout.take(next);
            }
        }
        // A layout token since then may have made room for what was refused, but the input has ended all the same.
        if accepts(end) || refused.terminal < end && accepts(refused.terminal) {
            return Ok(Lookahead { terminal: end, token: None, span: Span { start: at, end: at } });
        }
        token::<L, E, N>(input, refused, self.scout.memory)
    }
}

impl<'input, L, S, E, A, const N: usize> Source<Text<'input, S>, E, A> for Prefix<'input, '_, L, N>
where
    L: Lexicon<Input = S> + Grammar<'input, Text<'input, S>, E, A>,
    S: AsRef<[u8]> + ?Sized + 'input,
{
    #[inline]
    fn next(&mut self, args: &mut A, accepts: impl Fn(usize) -> bool) -> Read<Text<'input, S>, E> {
        let next: Lookahead<Text<'input, S>> = self.next_dry(args, accepts)?;
        if L::SKIP_ACTIONS && next.span.start < next.span.end {
            self.follower.next(args, |terminal| terminal == next.terminal)?;
        }
        Ok(next)
    }

    #[inline]
    fn next_dry(&mut self, _: &A, accepts: impl Fn(usize) -> bool) -> Read<Text<'input, S>, E> {
        let refused: Lexeme = match self.refused {
            Some(refused) => refused,
            None => {
                let next: Piece = self.look(&accepts);
                let terminal: usize = next.lexeme.terminal;
                if terminal == TOO_DEEP || terminal < <L as Lexicon>::tables().end && accepts(terminal) {
                    *self.length = next.lexeme.end;
                    return self.scout.take(next);
                }
                *self.refused.insert(next.lexeme)
            }
        };
        self.finish(refused, accepts)
    }

    #[cfg(feature = "alloc")]
    fn next_ahead(
        &mut self,
        args: &A,
        accepts: impl Fn(usize) -> bool,
        hold: impl FnMut(usize, Text<'input, S>, Span),
    ) -> Read<Text<'input, S>, E> {
        let next: Lookahead<Text<'input, S>> = self.next_dry(args, accepts)?;
        if L::SKIP_ACTIONS && next.span.start < next.span.end {
            self.follower.next_ahead(args, |terminal| terminal == next.terminal, hold)?;
        }
        Ok(next)
    }

    fn asks() -> bool {
        true
    }

    fn position(&self) -> usize {
        self.scout.at
    }

    fn remainder(&self) -> impl Remainder {
        Source::<Text<'input, S>, E, A>::remainder(&self.scout)
    }
}
