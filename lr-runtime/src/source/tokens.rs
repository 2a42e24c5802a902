//! Tokens from the user's lexer.

use super::{Fault, Lookahead, Read, Source};
use crate::grammar::Grammar;
use crate::opaque::opaque;
use crate::span::Span;
use core::marker::PhantomData;
use core::ops::Range;

/// One of the user's tokens.
#[repr(transparent)]
pub struct Token<Tok>(pub Tok);

impl<Tok> Token<Tok> {
    pub(crate) fn of(token: &Tok) -> &Self {
        // SAFETY: the type is a transparent wrapper.
        unsafe { &*core::ptr::from_ref(token).cast() }
    }
}

/// The [`Grammar::Conversion`] under which a lexer's error converts into the grammar's.
pub enum Converting {}

/// The [`Grammar::Conversion`] for `type Error = ();`, where a lexer's `()` would otherwise have two meanings.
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
    /// Puts `token` there, and returns what was there.
    fn replace(&mut self, token: Option<Tok>) -> Option<Tok>;
}

impl<Tok> Refused<Tok> for () {
    #[inline(always)]
    fn replace(&mut self, _: Option<Tok>) -> Option<Tok> {
        None
    }
}

impl<Tok> Refused<Tok> for &mut Option<Tok> {
    #[inline(always)]
    fn replace(&mut self, token: Option<Tok>) -> Option<Tok> {
        core::mem::replace(self, token)
    }
}

/// Reads the items of an iterator for the grammar `G`.
pub struct TokenSource<'input, G, I, Shape, R = ()> {
    items: I,
    refused: R,
    /// The end of the last span, which for items without one is how many were read.
    at: usize,
    marker: PhantomData<(&'input (), G, Shape)>,
}

impl<G, I, Shape, R> TokenSource<'_, G, I, Shape, R> {
    /// Starts at the first item.
    #[inline(always)]
    pub fn new(items: I, refused: R) -> Self {
        Self { items, refused, at: 0, marker: PhantomData }
    }
}

impl<'input, G, I, Tok, E, A, Shape, R> Source<Token<Tok>, E, A> for TokenSource<'input, G, I, Shape, R>
where
    R: Refused<Tok>,
    G: Grammar<'input, Token<Tok>, E, A>,
    I: Iterator<Item: IntoToken<Tok, E, G::Conversion, Shape>>,
{
    #[inline(always)]
    fn next_dry(&mut self, args: &A, _: impl Fn(usize) -> bool) -> Read<Token<Tok>, E> {
        let end: usize = G::tables().end();
        let Some(item) = self.items.next() else {
            return Ok(Lookahead { terminal: end, token: None, span: Span { start: self.at, end: self.at } });
        };
        let (token, span): (Result<Tok, Fault<E>>, Option<Span>) = item.into_token();
        let span: Span = span.unwrap_or(Span { start: self.at, end: self.at.wrapping_add(1) });
        self.at = span.end;
        let token: Token<Tok> = Token(token.map_err(|fault| (fault, span))?);
        let terminal: usize = G::classify(&token, args);
        if terminal < end {
            Ok(Lookahead { terminal: opaque(terminal), token: Some(token), span })
        } else {
            self.refused.replace(Some(token.0));
            Err((Fault::Unknown, span))
        }
    }

    #[inline(always)]
    fn give_back(&mut self, token: Option<Token<Tok>>) {
        if let Some(Token(token)) = token {
            self.refused.replace(Some(token));
        }
    }

    #[cfg(feature = "alloc")]
    fn take_unlisted(&mut self) -> Option<Token<Tok>> {
        self.refused.replace(None).map(Token)
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.at
    }
}
