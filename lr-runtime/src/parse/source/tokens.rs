//! Tokens from the user's lexer.

use super::held::{Held, Item};
use super::{Lookahead, Read, Source};
use crate::hint::opaque;
use crate::lex::{Accepts, Cursor, Fault, Peeked};
use crate::machine::Forking;
use crate::parse::hooks::{Forks, Hooks, Language};
use crate::span::Span;
use core::ops::Range;
use lr_tables::{TerminalIdx, corrupt};

/// One of the user's tokens.
#[repr(transparent)]
pub struct Token<Tok>(pub Tok);

impl<Tok> Token<Tok> {
    pub(crate) fn of(token: &Tok) -> &Self {
        // SAFETY: the type is a transparent wrapper.
        unsafe { &*core::ptr::from_ref(token).cast() }
    }
}

/// The `Grammar::Conversion` under which a lexer's error converts into the grammar's.
pub enum Converting {}

/// The `Grammar::Conversion` for `type Error = ();`, where a lexer's `()` would otherwise have two meanings.
pub enum UnitOnly {}

/// An item of the user's lexer. `Shape` is inferred, and keeps the implementations apart.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token of this grammar",
    note = "the items must be `{Tok}`, `Result<{Tok}, X>`, or a pair of either and a `Range<usize>`",
    note = "`X` must be `()`, or convert into the grammar's `type Error`, which is `{E}`"
)]
pub trait IntoToken<Tok, E, Conversion, Shape> {
    /// The token, and its span if it has one.
    fn into_token(self) -> (Result<Tok, Fault<E>>, Option<Span>);
}

/// The shapes of an item.
pub struct Bare;
pub struct Invalid;
pub struct Failing;
pub struct Spanned<Shape>(Shape);

impl<Tok, E, C> IntoToken<Tok, E, C, Bare> for Tok {
    #[inline(always)]
    fn into_token(self) -> (Result<Tok, Fault<E>>, Option<Span>) {
        (Ok(self), None)
    }
}

impl<Tok, E, C> IntoToken<Tok, E, C, Invalid> for Result<Tok, ()> {
    #[inline(always)]
    fn into_token(self) -> (Result<Tok, Fault<E>>, Option<Span>) {
        (self.map_err(|()| Fault::Invalid), None)
    }
}

impl<Tok, E, X: Into<E>> IntoToken<Tok, E, Converting, Failing> for Result<Tok, X> {
    #[inline(always)]
    fn into_token(self) -> (Result<Tok, Fault<E>>, Option<Span>) {
        (self.map_err(|error| Fault::Lexer(error.into())), None)
    }
}

impl<Tok, E, C, Shape, I: IntoToken<Tok, E, C, Shape>> IntoToken<Tok, E, C, Spanned<Shape>> for (I, Range<usize>) {
    #[inline(always)]
    fn into_token(self) -> (Result<Tok, Fault<E>>, Option<Span>) {
        (self.0.into_token().0, Some(self.1.into()))
    }
}

/// Where a token goes that is refused: into an `Option`, or with `()` nowhere.
pub trait Refused<Tok> {
    /// Puts `token` there.
    fn put(&mut self, token: Tok);
}

impl<Tok> Refused<Tok> for () {
    #[inline(always)]
    fn put(&mut self, _: Tok) {}
}

impl<Tok> Refused<Tok> for &mut Option<Tok> {
    #[inline(always)]
    fn put(&mut self, token: Tok) {
        **self = Some(token);
    }
}

/// Reads the items of an iterator, each of which is a token or a fault, with a span or without.
pub struct Tokens<'h, I, Tok, E, R> {
    items: I,
    held: &'h mut Held<Token<Tok>, E>,
    refused: R,
    /// The end of the last span that `items` gave, which for items without one is how many there were.
    read: usize,
    /// The end of the last span that the driver took.
    at: usize,
}

/// What the user's lexer gave, and its span if it has one.
type Supplied<Tok, E> = (Result<Tok, Fault<E>>, Option<Span>);

/// The source that reads `items`. Nothing is `held` yet.
#[inline(always)]
pub fn token_source<I, Tok, E, Conversion, Shape, R: Refused<Tok>>(
    items: I,
    held: &mut Held<Token<Tok>, E>,
    refused: R,
) -> Tokens<'_, impl Iterator<Item = Supplied<Tok, E>>, Tok, E, R>
where
    I: IntoIterator<Item: IntoToken<Tok, E, Conversion, Shape>>,
{
    Tokens { items: items.into_iter().map(IntoToken::into_token), held, refused, read: 0, at: 0 }
}

impl<I: Iterator<Item = Supplied<Tok, E>>, Tok, E, R> Tokens<'_, I, Tok, E, R> {
    /// The next of `items`, or their end.
    #[inline(always)]
    fn read<'g>(&mut self, hooks: &impl Hooks<'g, Token = Token<Tok>>) -> Item<Token<Tok>, E> {
        let end: TerminalIdx = hooks.language().tables().end();
        let Some((token, span)) = self.items.next() else {
            return Item { found: Ok(end), token: None, span: Span { start: self.read, end: self.read } };
        };
        let span: Span = span.unwrap_or(Span { start: self.read, end: self.read.wrapping_add(1) });
        self.read = span.end;
        let token: Token<Tok> = match token {
            Ok(token) => Token(token),
            Err(fault) => return Item { found: Err(fault), token: None, span },
        };
        let terminal: TerminalIdx = hooks.classify(&token);
        let found = if terminal < end { Ok(TerminalIdx(opaque(terminal.0))) } else { Err(Fault::Unknown) };
        Item { found, token: Some(token), span }
    }
}

impl<'g, H, I, Tok, R> Source<'g, H> for Tokens<'_, I, Tok, H::Error, R>
where
    H: Hooks<'g, Token = Token<Tok>>,
    I: Iterator<Item = (Result<Tok, Fault<H::Error>>, Option<Span>)>,
    R: Refused<Tok>,
{
    #[inline(always)]
    fn next(&mut self, hooks: &mut H, _: impl Fn(TerminalIdx) -> bool + Copy) -> Read<Token<Tok>, H::Error> {
        let held = if Forks::<H>::HAS_FORKS { self.held.pop() } else { None };
        let Item { found, token, span } = match held {
            Some(item) => item,
            None => self.read(hooks),
        };
        self.at = span.end;
        match found {
            Ok(terminal) => Ok(Lookahead { terminal, token, span }),
            Err(fault) => {
                Source::<H>::give_back(self, token);
                Err((fault, span))
            }
        }
    }

    #[inline(always)]
    fn save(&self, at: &mut Cursor) {
        at.offset = self.held.cursor().offset;
    }

    #[inline(always)]
    fn try_next(&mut self, hooks: &H, _: impl Fn(TerminalIdx) -> bool + Copy) -> Option<Lookahead<Token<Tok>>> {
        let item: Item<Token<Tok>, H::Error> = self.held.pop().unwrap_or_else(|| {
            self.held.pass();
            self.read(hooks)
        });
        self.at = item.span.end;
        if let Item { found: Ok(terminal), token, span } = item {
            return Some(Lookahead { terminal, token, span });
        }
        self.held.unpop(item);
        None
    }

    #[inline(always)]
    fn unread(&mut self, _: Cursor, next: Option<Lookahead<Token<Tok>>>) {
        if let Some(Lookahead { terminal, token, span }) = next {
            self.held.unpop(Item { found: Ok(terminal), token, span });
        }
    }

    #[inline(always)]
    fn position(&self) -> usize {
        if Forks::<H>::HAS_FORKS { self.at } else { self.read }
    }

    #[inline(always)]
    fn give_back(&mut self, token: Option<Token<Tok>>) {
        if let Some(Token(token)) = token {
            self.refused.put(token);
        }
    }

    #[inline(always)]
    fn cursor(&self) -> Cursor {
        self.held.cursor()
    }

    #[inline(always)]
    fn peeker(&mut self, hooks: &H, _: bool) -> impl FnMut(Cursor, Accepts<'_>) -> Peeked {
        move |at, _| {
            if self.held.get(at).is_none() {
                let item: Item<Token<Tok>, H::Error> = self.read(hooks);
                self.held.push(item);
            }
            self.held.peek(at).unwrap_or_else(|| corrupt())
        }
    }

    #[inline(always)]
    fn take(&mut self, next: &Peeked) -> Option<Token<Tok>> {
        self.held.take(next.before)?.token
    }

    fn copy(&mut self, next: &Peeked) -> Option<Token<Tok>> {
        self.held.get(next.before)?.token.as_ref().map(H::copy)
    }

    #[inline(always)]
    fn take_error(&mut self, next: &Peeked) -> Option<H::Error> {
        let fault: &mut Fault<H::Error> = self.held.get(next.before)?.found.as_mut().err()?;
        match core::mem::replace(fault, fault.with_error(|| Fault::Invalid)) {
            Fault::Lexer(error) => Some(error),
            _ => None,
        }
    }
}
