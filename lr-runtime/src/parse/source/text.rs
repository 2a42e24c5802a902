//! Tokens from the grammar's own lexer.

use super::{Lookahead, Read, Source};
use crate::error::Refusal;
use crate::lex::{Accepts, Cursor, Fault, Lexer, Origin, Patterns, Peeked, Piece, Skips};
use crate::parse::hooks::Hooks;
use crate::span::Span;
use lr_tables::{LexerTables, TerminalIdx, Twins, corrupt};

/// A token of text, which is cut out of the input only if its value needs it. `S` is `str` or `[u8]`.
pub struct Text<'input, S: ?Sized> {
    input: &'input S,
    span: Span,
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

impl<'input, 'm, 'g, L, H, const N: usize> Source<'g, H> for Lexer<'input, 'm, L, N>
where
    L: Patterns + 'm,
    H: Hooks<'g, Token = Text<'input, L::Input>>,
{
    #[inline(always)]
    fn lexer(&self) -> Option<&LexerTables<'_>> {
        Some(self.tables())
    }

    #[inline(always)]
    fn next(&mut self, hooks: &mut H, accepts: impl Fn(TerminalIdx) -> bool + Copy) -> Read<H::Token, H::Error> {
        let input: &'input L::Input = self.input;
        let next: Piece = if const { matches!(H::SKIPS, Skips::Silent) && !L::MAY_HAVE_LAYOUT } {
            self.next_of_text(accepts)
        } else {
            let act = |which: usize, span: Span| {
                hooks.skip(which, Text { input, span }).map_err(|error| (Fault::Lexer(error), span))
            };
            let next: Piece = self.look(H::SKIPS, accepts, act)?;
            let twin: Option<TerminalIdx> = self.twin(next, accepts);
            let mut taken: Piece = self.take(next);
            taken.terminal = twin.filter(|_| taken.terminal == next.terminal).unwrap_or(taken.terminal);
            taken
        };
        match self.classify(next) {
            Ok(terminal) => Ok(Lookahead { terminal, token: Some(Text { input, span: next.span }), span: next.span }),
            Err(fault) => Err((fault, next.span)),
        }
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.offset
    }

    #[inline(always)]
    fn refusal(
        &mut self,
        found: Result<TerminalIdx, Fault<H::Error>>,
        span: Span,
        accepts: Accepts<'_>,
    ) -> Refusal<H::Error> {
        let origin: Origin = if let Ok(terminal) = found { self.origin(terminal, span) } else { Origin::Input };
        self.apart().doubt_refused(span, accepts);
        let mode: usize = self.mode_at(span.start);
        Source::<H>::explain(self, Refusal { origin, ..Refusal::new(found, span) }, mode, accepts)
    }

    #[inline(always)]
    fn cursor(&self) -> Cursor {
        Lexer::cursor(self)
    }

    #[inline(always)]
    fn go_to(&mut self, cursor: Cursor) {
        Lexer::go_to(self, cursor);
    }

    #[inline(always)]
    fn peeker(&mut self, _: &H, keeps_cursors: bool) -> impl FnMut(Cursor, Accepts<'_>) -> Peeked {
        let mut lexer: Lexer<'input, '_, L, N> = self.apart();
        lexer.keeps_cursors = keeps_cursors;
        move |at, accepts| lexer.peek(at, H::SKIPS, accepts)
    }

    fn run_skips(&mut self, hooks: &mut H) -> Result<(), (H::Error, Span)> {
        while let Some((which, span)) = self.memory.skips.pop_front() {
            hooks.skip(which, Text { input: self.input, span }).map_err(|error| (error, span))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn take(&mut self, next: &Peeked) -> Option<H::Token> {
        Some(Text { input: self.input, span: next.span })
    }

    #[inline(always)]
    fn explain(&mut self, refusal: Refusal<H::Error>, mode: usize, accepts: Accepts<'_>) -> Refusal<H::Error> {
        let Refusal { ref found, span, .. } = refusal;
        let barred: Option<TerminalIdx> = match found {
            Ok(_) | Err(Fault::Invalid | Fault::Unterminated) if self.tables().looks_ahead() => {
                self.apart().barred(span, found.is_ok(), mode, accepts)
            }
            _ => None,
        };
        let twins: &Twins<'_> = &self.tables().layout.twins;
        let barred = barred.or_else(|| twins.find(*found.as_ref().ok()?, |_, twin| accepts(twin)));
        let foreign: Option<char> = if let Err(Fault::Misaligned) = found { self.foreign_space(span) } else { None };
        Refusal { could_continue: self.apart().could_continue(span), barred, foreign, ..refusal }
    }

    fn set_could_continue(&mut self, could_continue: bool) {
        self.memory.could_continue = could_continue;
    }

    fn text(&self, span: Span) -> &[u8] {
        self.input.as_ref().get(span.start..span.end).unwrap_or_default()
    }

    fn insert(&mut self, at: Cursor, terminal: TerminalIdx) -> Cursor {
        self.keeps_cursors = true;
        Lexer::insert(self, at, terminal)
    }

    fn delete(&mut self, next: &Peeked) -> Cursor {
        self.keeps_cursors = true;
        Lexer::delete(self, next)
    }
}
