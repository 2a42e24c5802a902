//! A parser that is given its tokens one by one.

use crate::error::{Error, Expected};
use crate::grammar::{Actions, Grammar};
use crate::parse::{Feeder, IntoToken, Job, Token};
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
    feeder: Feeder<'static, Actions<'input, G, Token<Tok>, E, A>, N>,
    finish: fn(G::Value) -> T,
}

impl<'input, G: Grammar<'input, Token<Tok>, E, A>, Tok, T, E, A, const N: usize> Push<'input, G, Tok, T, E, A, N> {
    pub(crate) fn new(job: Job<Actions<'input, G, Token<Tok>, E, A>, N>, finish: fn(G::Value) -> T) -> Self {
        Self { feeder: Feeder::new(job), finish }
    }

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
        let (token, span) = token.into_token();
        self.feeder.feed(token.map(Token), span).map_err(|error| error.with_source(G::ERROR_SOURCE))
    }

    /// Whether [`feed`](Self::feed) would take `token`.
    pub fn accepts(&self, token: &Tok) -> bool {
        self.feeder.accepts(Token::of(token))
    }

    /// The tokens that can come next. The end of input is among them if [`finish`](Self::finish) can succeed.
    pub fn expected(&self) -> Expected {
        self.feeder.expected()
    }

    /// Ends the input.
    ///
    /// # Errors
    /// As for `parse` on the tokens that were taken.
    pub fn finish(self) -> Result<T, Error<E>> {
        self.feeder.finish().map(self.finish).map_err(|error| error.with_source(G::ERROR_SOURCE))
    }
}

impl<'input, G: Grammar<'input, Token<Tok>, E, A>, Tok, T, E, A, const N: usize> fmt::Debug
    for Push<'input, G, Tok, T, E, A, N>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Push").field("at", &self.feeder.at).field("expected", &self.expected()).finish_non_exhaustive()
    }
}
