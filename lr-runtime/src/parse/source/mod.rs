//! Where a parser gets its tokens: the built-in lexer, or the user's.

mod held;
mod text;
mod tokens;

pub use held::{Held, Item};
pub use text::Text;
pub use tokens::{Converting, IntoToken, Token, UnitOnly, token_source};

use super::hooks::Hooks;
use crate::error::{Error, Refusal, Takers, is_taken};
use crate::lex::{Accepts, Cursor, Fault, Peeked};
use crate::span::Span;
use crate::terminal::Names;
use lr_tables::{LexerTables, TerminalIdx};

/// The next token.
pub struct Lookahead<K> {
    pub terminal: TerminalIdx,
    /// `None` at the end of input.
    pub token: Option<K>,
    pub span: Span,
}

/// A token, or why there is none and where.
pub type Read<K, E> = Result<Lookahead<K>, (Fault<E>, Span)>;

/// Tokens for the hooks `H`.
///
/// The driver calls [`next`](Self::next). All else *peeks* at a cursor, which changes nothing and runs no action, and then
/// [takes](Self::take) what it found or leaves it. Each is told what the parser `accepts`, which decides on soft tokens.
pub trait Source<'g, H: Hooks<'g>> {
    /// The tables of its lexer, if it reads text.
    #[inline(always)]
    fn lexer(&self) -> Option<&LexerTables<'_>> {
        None
    }

    /// Whether it may ask often what the parser accepts. Otherwise it does so only at the end of the input.
    #[inline(always)]
    fn asks(&self) -> bool {
        self.lexer().is_some_and(LexerTables::asks)
    }

    /// Takes the next token, and runs the actions of the skips before it.
    fn next(&mut self, hooks: &mut H, accepts: impl Fn(TerminalIdx) -> bool + Copy) -> Read<H::Token, H::Error>;

    /// Writes where [`Self::next`] would read to `at`, which is an earlier cursor of this source.
    fn save(&self, at: &mut Cursor);

    /// As [`Self::next`], but the actions of skips wait for [`Self::run_skips`], and a fault gives nothing.
    fn try_next(&mut self, hooks: &H, accepts: impl Fn(TerminalIdx) -> bool + Copy) -> Option<Lookahead<H::Token>>;

    /// Puts back what [`Self::try_next`] has read after `at`.
    fn unread(&mut self, at: Cursor, next: Option<Lookahead<H::Token>>);

    /// Where the last token from [`Self::next`] ends.
    fn position(&self) -> usize;

    /// What an error needs to know, given that the parser refuses what [`Self::next`] has just `found`.
    #[inline(always)]
    fn refusal(
        &mut self,
        found: Result<TerminalIdx, Fault<H::Error>>,
        span: Span,
        _: Names<'_>,
        _: Accepts<'_>,
    ) -> Refusal<H::Error> {
        Refusal::new(found, span)
    }

    /// Takes back a token, as the parse fails on it.
    #[inline(always)]
    fn give_back(&mut self, _token: Option<H::Token>) {}

    /// Where [`Self::next`] would read.
    fn cursor(&self) -> Cursor;

    /// Lets [`Self::next`] go on from `cursor`, and forgets the skips before what was last peeked.
    #[inline(always)]
    fn go_to(&mut self, _cursor: Cursor) {}

    /// A function that finds what comes after a cursor, which must not be before a token that was taken. Unless it
    /// `keeps_cursors`, only the last that it gave stays valid, and then it needs no allocator.
    fn peeker(&mut self, hooks: &H, keeps_cursors: bool) -> impl FnMut(Cursor, Accepts<'_>) -> Peeked;

    /// Runs the actions of the skips before what was just peeked. None runs twice. If one fails, this has its error
    /// and its span.
    #[inline(always)]
    fn run_skips(&mut self, _hooks: &mut H) -> Result<(), (H::Error, Span)> {
        Ok(())
    }

    /// The token of `next`, if it has one. It and all before it cannot be peeked at again.
    fn take(&mut self, next: &Peeked) -> Option<H::Token>;

    /// A copy of that token, which stays.
    fn copy(&mut self, next: &Peeked) -> Option<H::Token> {
        self.take(next)
    }

    /// The error of the user's lexer, if that is what `next` is. It is given only once.
    #[inline(always)]
    fn take_error(&mut self, _next: &Peeked) -> Option<H::Error> {
        None
    }

    /// Adds what the text shows to the `refusal` of something that was read in this `mode`.
    #[inline(always)]
    fn explain(&mut self, refusal: Refusal<H::Error>, _mode: usize, _: Names<'_>, _: Accepts<'_>) -> Refusal<H::Error> {
        refusal
    }

    /// Says whether more input could have changed a token so far. While that is true, no work is spent to find out.
    fn set_could_continue(&mut self, _could_continue: bool) {}

    /// The error for `next`, which was peeked for a parser that has `takers` for other terminals.
    #[inline(always)]
    fn error(&mut self, names: Names<'g>, next: &Peeked, takers: Takers<'_>) -> Error<H::Error, Names<'g>> {
        let own: Fault<H::Error> = self.take_error(next).map_or(Fault::Invalid, Fault::Lexer);
        let found: Result<TerminalIdx, Fault<H::Error>> = next.found.map_err(|fault| fault.with_error(|| own));
        let refusal = Refusal { origin: next.origin, ..Refusal::new(found, next.span) };
        let mode: usize = next.before.context.mode.into();
        Error::refused(names, self.explain(refusal, mode, names, &|terminal| is_taken(takers, terminal)), takers)
    }

    /// All of the input, if it is text.
    #[inline(always)]
    fn text(&self) -> &[u8] {
        &[]
    }

    /// The cursor `at`, as it would be after a `terminal` there that the input does not have.
    fn insert(&mut self, at: Cursor, _terminal: TerminalIdx) -> Cursor {
        at
    }

    /// The cursor after `next`, as it would be if the input did not have that.
    fn delete(&mut self, next: &Peeked) -> Cursor {
        next.after
    }
}
