//! Tokens from the grammar's own lexer.

use super::{Lookahead, Read, Source};
use crate::error::Refusal;
use crate::lex::{Accepts, Cursor, Fault, Lexer, Memory, Origin, Patterns, Peeked, Piece, Skips, opening_quote};
use crate::machine::Forking;
use crate::parse::hooks::{Forks, Hooks};
use crate::span::Span;
use crate::terminal::Names;
use core::convert::Infallible;
use lr_tables::{LexerTables, TerminalIdx, Twins, corrupt};

/// A token of text, which is cut out of the input only if its value needs it. `S` is `str` or `[u8]`.
pub struct Text<'input, S: ?Sized> {
    input: &'input S,
    span: Span,
    /// Where the input starts, if it is a window on a stream.
    base: usize,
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
        self.span.moved(self.base)
    }
}

/// The opening of the unclosed token at `span`, where the input has this `rest`.
fn opening_of(span: Span, rest: &[u8]) -> Span {
    let quote: Option<usize> = opening_quote(&rest[..span.len()]);
    let quotes = |at: usize| -> usize { rest[at..span.len()].iter().take_while(|&&byte| byte == rest[at]).count() };
    quote.map_or(span, |at| Span { end: span.start + at + quotes(at), ..span })
}

/// The longest literal that `text` starts with, if that has at least `length` bytes.
#[cold]
fn literal_at(names: Names<'_>, text: &[u8], length: usize) -> Option<TerminalIdx> {
    let literals = (0..names.count).map(TerminalIdx).filter_map(|terminal| Some((names.literal(terminal)?, terminal)));
    let found = literals.filter(|(literal, _)| literal.len() >= length && text.starts_with(literal.as_bytes()));
    found.max_by_key(|(literal, _)| literal.len()).map(|(_, terminal)| terminal)
}

impl<'input, 'm, L: Patterns + 'm, const N: usize> Lexer<'input, 'm, L, N> {
    #[inline(always)]
    fn token(&self, span: Span) -> Text<'input, L::Input> {
        Text { input: self.input, span, base: self.base() }
    }

    #[inline(always)]
    fn lookahead(&self, terminal: TerminalIdx, span: Span) -> Lookahead<Text<'input, L::Input>> {
        Lookahead { terminal, token: Some(self.token(span)), span: self.in_stream(span) }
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
        if L::IS_WINDOW
            && let Some((terminal, span)) = self.interruption(Forks::<H>::HAS_FORKS, accepts)
        {
            return Ok(self.lookahead(terminal, span));
        }
        let (input, base): (&'input L::Input, usize) = (self.input, self.base());
        let next: Piece = if const { matches!(H::SKIPS, Skips::Silent) && !L::MAY_HAVE_LAYOUT } {
            self.next_of_text(accepts)
        } else {
            self.look_and_take(H::SKIPS, accepts, |_, which, span| {
                hooks.skip(which, Text { input, span, base }).map_err(|error| (Fault::Lexer(error), span.moved(base)))
            })?
        };
        match self.classify(next) {
            Ok(terminal) => Ok(self.lookahead(terminal, next.span)),
            Err(fault) => Err((fault, self.in_stream(next.span))),
        }
    }

    #[inline(always)]
    fn save(&self, at: &mut Cursor) {
        Lexer::save(self, at);
    }

    #[inline(always)]
    fn try_next(&mut self, _: &H, accepts: impl Fn(TerminalIdx) -> bool + Copy) -> Option<Lookahead<H::Token>> {
        let Ok(next): Result<Piece, Infallible> = if const { matches!(H::SKIPS, Skips::Silent) && !L::MAY_HAVE_LAYOUT }
        {
            Ok(self.next_of_text(accepts))
        } else {
            self.look_and_take(H::SKIPS, accepts, Memory::hold_skip)
        };
        let terminal: TerminalIdx = self.classify::<()>(next).ok()?;
        Some(self.lookahead(terminal, next.span))
    }

    #[inline(always)]
    fn unread(&mut self, at: Cursor, _: Option<Lookahead<H::Token>>) {
        Lexer::go_to(self, at);
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.offset.wrapping_add(self.base())
    }

    #[inline(always)]
    fn refusal(
        &mut self,
        found: Result<TerminalIdx, Fault<H::Error>>,
        span: Span,
        names: Names<'_>,
        accepts: Accepts<'_>,
    ) -> Refusal<H::Error> {
        let own: Span = self.in_window(span);
        let origin: Origin = if let Ok(terminal) = found { self.origin(terminal, own) } else { Origin::Input };
        self.apart().doubt_refused(own, accepts);
        let mode: usize = self.mode_at(own.start);
        Source::<H>::explain(self, Refusal { origin, ..Refusal::new(found, span) }, mode, names, accepts)
    }

    #[inline(always)]
    fn cursor(&self) -> Cursor {
        Lexer::cursor(self)
    }

    #[inline(always)]
    fn go_to(&mut self, cursor: Cursor) {
        Lexer::go_to(self, cursor);
        self.memory.forget_skips();
    }

    #[inline(always)]
    fn peeker(&mut self, _: &H, keeps_cursors: bool) -> impl FnMut(Cursor, Accepts<'_>) -> Peeked {
        let mut lexer: Lexer<'input, '_, L, N> = self.apart();
        lexer.keeps_cursors |= keeps_cursors;
        move |at, accepts| lexer.peek(at, H::SKIPS, accepts)
    }

    #[inline(always)]
    fn run_skips(&mut self, hooks: &mut H) -> Result<(), (H::Error, Span)> {
        while const { !matches!(H::SKIPS, Skips::Silent) }
            && let Some((which, span)) = self.memory.take_skip()
        {
            hooks.skip(which, self.token(span)).map_err(|error| (error, span))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn take(&mut self, next: &Peeked) -> Option<H::Token> {
        Some(self.token(self.in_window(next.span)))
    }

    #[inline(always)]
    fn explain(
        &mut self,
        refusal: Refusal<H::Error>,
        mode: usize,
        names: Names<'_>,
        accepts: Accepts<'_>,
    ) -> Refusal<H::Error> {
        let (found, span) = (&refusal.found, self.in_window(refusal.span));
        let barred: Option<TerminalIdx> = match found {
            Ok(_) | Err(Fault::Invalid | Fault::Unterminated) if self.tables().looks_ahead() => {
                self.apart().barred(span, found.is_ok(), mode, accepts)
            }
            _ => None,
        };
        let twins: &Twins<'_> = &self.tables().layout.twins;
        let barred = barred.or_else(|| twins.find(*found.as_ref().ok()?, |_, twin| accepts(twin)));
        let foreign: Option<char> = if let Err(Fault::Misaligned) = found { self.foreign_space(span) } else { None };
        let rest: &[u8] = self.input.as_ref().get(span.start..).unwrap_or_default();
        let is_invalid: bool = matches!(found, Err(Fault::Invalid));
        let is_unclosed: bool = matches!(found, Err(Fault::Unterminated))
            || is_invalid && self.tables().backs_up && self.apart().is_cut_string(span, mode);
        let opening: Option<Span> = is_unclosed.then(|| opening_of(refusal.span, rest));
        let elsewhere = if is_invalid && self.tables().has_modes { literal_at(names, rest, span.len()) } else { None };
        Refusal { could_continue: self.apart().could_continue(span), barred, foreign, elsewhere, opening, ..refusal }
    }

    fn set_could_continue(&mut self, could_continue: bool) {
        self.memory.could_continue = could_continue;
    }

    #[inline(always)]
    fn text(&self) -> &[u8] {
        self.input.as_ref()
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
