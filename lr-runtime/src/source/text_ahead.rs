//! Text that is lexed from any position, as often as it is asked for.

use super::text::{Rest, Text, token};
use super::{Ahead, At, Fault, Peeked, Remainder};
use crate::lexer::{self, Context, Lexeme, Lexicon, Memory, Piece, Switches};

/// Runs the lexer `L` over an input, from wherever it is told to.
pub struct TextAhead<'input, L: Lexicon> {
    input: &'input L::Input,
    memory: Memory<0>,
    switches: Switches,
}

impl<'input, L: Lexicon> TextAhead<'input, L> {
    /// Up to `max_depth` modes may be open at once.
    pub fn new(input: &'input L::Input, max_depth: usize) -> Self {
        Self { input, memory: Memory::new(max_depth), switches: Switches::default() }
    }

    /// Where the text that is no token ends, given that some ends at `end`.
    fn end_of_invalid(&mut self, mut end: usize) -> usize {
        loop {
            let next: Lexeme = lexer::piece::<L, 0>(self.input, end, &mut self.memory, |_| true).lexeme;
            if next.start > end
                || !matches!(token::<L, (), 0>(self.input, next, &self.memory), Err((Fault::Invalid, _)))
            {
                return end;
            }
            end = next.end;
        }
    }
}

impl<'input, L: Lexicon, E, A> Ahead<Text<'input, L::Input>, E, A> for TextAhead<'input, L> {
    fn peek(&mut self, at: At, _: &A, accepts: &dyn Fn(usize) -> bool) -> Peeked {
        self.memory.rewind(at.context);
        let mut offset: usize = at.offset;
        let (lexeme, before): (Lexeme, Context) = loop {
            let piece: Piece = lexer::piece::<L, 0>(self.input, offset, &mut self.memory, accepts);
            let before: Context = self.memory.pin();
            let lexeme: Lexeme = piece.take::<L, 0>(&mut self.memory);
            if !piece.is_skip::<L>() || lexeme.terminal == lexer::TOO_DEEP {
                break (lexeme, before);
            }
            offset = lexeme.end;
        };
        let after: At = At { offset: lexeme.end, context: self.memory.pin() };
        let peeked: Peeked = Peeked::new(&token::<L, E, 0>(self.input, lexeme, &self.memory), after);
        let after: At = match peeked.found {
            Err(Fault::Invalid) => At { offset: self.end_of_invalid(lexeme.end), ..after },
            Err(Fault::Unterminated) => At { offset: self.input.as_ref().len(), ..At::default() },
            _ => return Peeked { without: At { context: before, ..after }, ..peeked },
        };
        Peeked { end: after.offset, after, without: after, ..peeked }
    }

    fn take(&mut self, peeked: &Peeked) -> Option<Text<'input, L::Input>> {
        Some(Text { input: self.input, span: peeked.span })
    }

    fn has_context() -> bool {
        L::tables().has_modes
    }

    fn insert(&mut self, at: At, terminal: usize) -> At {
        if !L::tables().has_modes {
            return at;
        }
        self.memory.rewind(at.context);
        self.switches.apply(L::tables(), terminal, &mut self.memory);
        At { context: self.memory.pin(), ..at }
    }

    fn could_continue(&self, start: usize, accepts: &dyn Fn(usize) -> bool) -> bool {
        Rest::<L, 0>(self.input, &self.memory).could_continue(start, accepts)
    }
}
