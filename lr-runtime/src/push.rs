//! A parser that is given its tokens one by one.

use crate::error::{Error, Expected};
#[cfg(feature = "alloc")]
use crate::fork::Fed;
#[cfg(feature = "alloc")]
use crate::forking::IfForks;
use crate::grammar::{Grammar, Stop};
use crate::source::{Fault, IntoToken, Token};
use crate::span::Span;
use crate::stepper::Stepper;
#[cfg(feature = "alloc")]
use alloc::collections::VecDeque;
use core::convert::Infallible;
use core::fmt;

/// A parse in progress, which [`Parser::push`](crate::Parser::push) starts.
///
/// `G` is the grammar, `Tok` its type of token, `T` the entry point's type, `E` the grammar's `type Error`, `A` the tuple of
/// its parameters, and `N` the number of inline stack entries. So a field can have the type `Push<'static, Calc, Tok, i64>`.
#[must_use = "`finish` gives the result"]
pub struct Push<'input, G, Tok, T, E = Infallible, A = (), const N: usize = 64>
where
    G: Grammar<'input, Token<Tok>, E, A>,
{
    pub(crate) stepper: Stepper<'input, G, Token<Tok>, E, A, N, ()>,
    /// The tokens since a fork that is open.
    #[cfg(feature = "alloc")]
    pub(crate) held: IfForks<G::Forking, VecDeque<Token<Tok>>>,
    pub(crate) finish: fn(G::Value) -> T,
    /// The end of the last token taken.
    pub(crate) at: usize,
    /// Whether an action failed or panicked, or the stack was full.
    pub(crate) ended: bool,
}

impl<'input, G: Grammar<'input, Token<Tok>, E, A>, Tok, T, E, A, const N: usize> Push<'input, G, Tok, T, E, A, N> {
    /// Takes the next token, in any form that `parse` takes, and runs the actions that it completes. After a fork
    /// they wait for the token that settles it.
    ///
    /// # Errors
    /// A token that cannot come here is refused, and so is a lexer's `Err`. That changes nothing, and another may be tried.
    /// But once an action has failed, the stack is too deep or the input is ambiguous, the parse is over, and nothing more
    /// is accepted.
    pub fn feed<I, Shape>(&mut self, token: I) -> Result<(), Error<E>>
    where
        I: IntoToken<Tok, E, G::Conversion, Shape>,
    {
        let (token, span): (Result<Tok, Fault<E>>, Option<Span>) = token.into_token();
        let span: Span = span.unwrap_or(Span { start: self.at, end: self.at.wrapping_add(1) });
        let token: Token<Tok> = Token(token.map_err(|fault| self.refuse(Err(fault), span))?);
        let Some(terminal) = self.terminal(&token.0) else { return Err(self.refuse(Err(Fault::Unknown), span)) };
        if !self.accepts_terminal(terminal) {
            return Err(self.refuse(Ok(terminal), span));
        }
        self.ended = true;
        #[cfg(feature = "alloc")]
        if let Some(held) = self.held.get_mut() {
            held.push_back(token);
            self.offer(terminal, span)?;
            (self.at, self.ended) = (span.end, false);
            return Ok(());
        }
        let shifted: Result<(), Stop<E>> = self.stepper.shift(terminal, span, |args| G::shift(terminal, token, args));
        shifted.map_err(|stop| Error::stopped(G::vocabulary(), stop, span))?;
        (self.at, self.ended) = (span.end, false);
        Ok(())
    }

    /// Whether [`feed`](Self::feed) would take `token`.
    pub fn accepts(&self, token: &Tok) -> bool {
        self.terminal(token).is_some_and(|terminal| self.accepts_terminal(terminal))
    }

    /// The tokens that can come next. The end of input is among them if [`finish`](Self::finish) can succeed.
    pub fn expected(&self) -> Expected {
        Expected::new(G::vocabulary(), &|terminal| self.accepts_terminal(terminal))
    }

    /// Ends the input.
    ///
    /// # Errors
    /// As for `parse` on the tokens that were taken.
    pub fn finish(mut self) -> Result<T, Error<E>> {
        let end: usize = G::tables().end();
        let span = Span { start: self.at, end: self.at };
        if !self.accepts_terminal(end) {
            return Err(self.refuse(Ok(end), span));
        }
        #[cfg(feature = "alloc")]
        self.offer(end, span)?;
        self.stepper.finish().map(self.finish).map_err(|stop| Error::stopped(G::vocabulary(), stop, span))
    }

    /// Gives `terminal` to the readings, if there are forks. Once one is left, it shifts the tokens that are held.
    #[cfg(feature = "alloc")]
    fn offer(&mut self, terminal: usize, span: Span) -> Result<(), Error<E>> {
        let Some(held) = self.held.get_mut() else { return Ok(()) };
        let stopped = |stop: Stop<E>| -> Error<E> { Error::stopped(G::vocabulary(), stop, span) };
        let fed: Fed = self.stepper.offer(terminal, span).map_err(stopped)?;
        if fed == Fed::Open {
            return Ok(());
        } else if fed == Fed::Spent {
            return Err(Error::spent(G::vocabulary(), span));
        } else if let Some(&tie) = self.stepper.ties().first() {
            return Err(Error::ambiguous(G::vocabulary(), tie));
        }
        let value = |terminal: usize, args: &mut A| -> Result<G::Value, E> {
            G::shift(terminal, held.pop_front().unwrap_or_else(|| crate::tables::corrupt()), args)
        };
        self.stepper.shift_offered(value).map_err(stopped)
    }

    fn terminal(&self, token: &Tok) -> Option<usize> {
        Some(G::classify(Token::of(token), &self.stepper.args)).filter(|&terminal| terminal < G::tables().end())
    }

    fn accepts_terminal(&self, terminal: usize) -> bool {
        !self.ended && self.stepper.accepts(terminal)
    }

    fn refuse(&self, found: Result<usize, Fault<E>>, span: Span) -> Error<E> {
        Error::refused(G::vocabulary(), found, span, &|terminal| self.accepts_terminal(terminal), false)
    }
}

impl<'input, G: Grammar<'input, Token<Tok>, E, A>, Tok, T, E, A, const N: usize> fmt::Debug
    for Push<'input, G, Tok, T, E, A, N>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Push").field("at", &self.at).field("expected", &self.expected()).finish_non_exhaustive()
    }
}
