//! What an entry function returns.

use crate::driver::drive;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::lexer::{Lexicon, Memory};
use crate::source::{IntoToken, Text, TextSource, Token, TokenSource};
use crate::stack::Stack;
use core::marker::PhantomData;

/// How many stack entries a parser may have unless it is told otherwise.
const MAX_DEPTH: usize = 1 << 20;

/// A parser for one entry point of the grammar `G`. Making one costs nothing, and one parse consumes it.
///
/// It reads tokens of the kind `K` and yields a `T`; its actions fail with `E` and see the parameters `A`; and it keeps
/// `N` stack entries inline.
#[must_use = "a parser does nothing until it is given an input"]
pub struct Parser<'input, G: Grammar<'input, K, E, A>, K, T, E, A, const N: usize = 64> {
    start: usize,
    /// Takes the entry point's value out of the stack's enum.
    finish: fn(G::Value) -> T,
    args: A,
    max_depth: usize,
    marker: PhantomData<fn(&'input (), K) -> E>,
}

/// The parser that starts in the state `start`.
#[inline(always)]
pub fn parser<'input, G: Grammar<'input, K, E, A>, K, T, E, A>(
    start: usize,
    finish: fn(G::Value) -> T,
    args: A,
) -> Parser<'input, G, K, T, E, A> {
    Parser { start, finish, args, max_depth: MAX_DEPTH, marker: PhantomData }
}

impl<'input, G: Grammar<'input, K, E, A>, K, T, E, A, const N: usize> Parser<'input, G, K, T, E, A, N> {
    /// Keeps `M` stack entries inline, in place of 64.
    ///
    /// A parse that fits them allocates nothing of its own. A deeper one moves to the heap, or without the feature
    /// `alloc` fails with [`TooDeep`](crate::ErrorKind::TooDeep).
    #[inline]
    pub fn stack<const M: usize>(self) -> Parser<'input, G, K, T, E, A, M> {
        let Self { start, finish, args, max_depth, marker } = self;
        Parser { start, finish, args, max_depth, marker }
    }

    /// Fails with [`TooDeep`](crate::ErrorKind::TooDeep) if the stack needs more than `entries`, in place of 1,048,576.
    #[inline]
    pub fn max_depth(self, entries: usize) -> Self {
        Self { max_depth: entries, ..self }
    }
}

impl<'input, G, S, T, E, A, const N: usize> Parser<'input, G, Text<'input, S>, T, E, A, N>
where
    G: Grammar<'input, Text<'input, S>, E, A> + Lexicon<Input = S>,
    S: ?Sized,
{
    /// Parses all of `input`: a `&str`, or a `&[u8]` for a grammar with `#[bytes]`.
    ///
    /// # Errors
    /// The first error ends the parse.
    #[inline]
    pub fn parse(mut self, input: &'input S) -> Result<T, Error<E>> {
        let mut stack: Stack<G::Value, G::Place, N> = Stack::new(self.max_depth);
        let mut memory: Memory<N> = Memory::new(self.max_depth);
        let source: TextSource<'input, '_, G, S, N> = TextSource::new(input, &mut memory);
        drive::<G, _, E, A>(self.start, source, stack.cursor(), &mut self.args).map(self.finish)
    }
}

impl<'input, G, Tok, T, E, A, const N: usize> Parser<'input, G, Token<Tok>, T, E, A, N>
where
    G: Grammar<'input, Token<Tok>, E, A>,
{
    /// Parses all of `tokens`.
    ///
    /// An item is a token, a `Result` of one, or a pair of either and its `Range<usize>`. Without ranges, spans count
    /// tokens.
    ///
    /// # Errors
    /// The first error ends the parse. An item `Err(())` is an [`InvalidToken`](crate::ErrorKind::InvalidToken); any
    /// other error converts into the grammar's, and is an [`Action`](crate::ErrorKind::Action).
    #[inline]
    pub fn parse<I, Shape>(mut self, tokens: I) -> Result<T, Error<E>>
    where
        I: IntoIterator<Item: IntoToken<Tok, E, G::Conversion, Shape>>,
    {
        let mut stack: Stack<G::Value, G::Place, N> = Stack::new(self.max_depth);
        let source: TokenSource<'input, G, I::IntoIter, Shape> = TokenSource::new(tokens.into_iter());
        drive::<G, _, E, A>(self.start, source, stack.cursor(), &mut self.args).map(self.finish)
    }
}
