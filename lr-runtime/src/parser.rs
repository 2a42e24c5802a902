//! What an entry function returns.

use crate::error::{Error, ErrorKind, Expected};
use crate::grammar::{Actions, Grammar, Lexicon};
use crate::parse::{Held, IntoToken, Job, Text, Token, token_source};
use crate::push::Push;
#[cfg(feature = "alloc")]
use crate::stream::MAX_KEPT;
use crate::stream::{NoBorrower, Stream, Streaming};
#[cfg(feature = "alloc")]
use crate::{
    grammar::Compiled,
    parse::Hooks,
    recover::Recovered,
    syntax::{Root, Syntax},
    tree::Tree,
};
use core::fmt;
use core::marker::PhantomData;
use core::ops::{Index, Range};
use lr_tables::State;

/// How many stack entries a parser may have unless it is told otherwise.
pub const MAX_DEPTH: usize = if usize::BITS > 20 { 1 << (20 % usize::BITS) } else { usize::MAX };

/// A parser for one entry point of the grammar `G`. Making one costs nothing, and one parse consumes it.
///
/// It reads tokens of the kind `K` and yields a `T`; its actions fail with `E` and see the parameters `A`; and it keeps
/// `N` stack entries inline. Under `#[syntax]`, `R` is the type of its rule.
/// The macro fills these in: `K`, and the traits in the bounds, are not for users to name.
#[must_use = "a parser does nothing until it is given an input"]
pub struct Parser<'input, G: Grammar<'input, K, E, A>, K, T, E, A, const N: usize = 64, R = ()> {
    job: Job<Actions<'input, G, K, E, A>, N>,
    /// Takes the entry point's value out of the stack's enum.
    finish: fn(G::Value) -> T,
    root: PhantomData<fn() -> R>,
}

/// The parser that starts in the state `start`.
#[inline(always)]
pub fn parser<'input, G: Grammar<'input, K, E, A>, K, T, E, A, R>(
    start: usize,
    finish: fn(G::Value) -> T,
    args: A,
) -> Parser<'input, G, K, T, E, A, 64, R> {
    Parser {
        job: Job { start: State(start), max_depth: MAX_DEPTH, hooks: Actions::new(args) },
        finish,
        root: PhantomData,
    }
}

impl<'input, G: Grammar<'input, K, E, A>, K, T, E, A, const N: usize, R> Parser<'input, G, K, T, E, A, N, R> {
    /// Keeps `M` stack entries inline, in place of 64.
    ///
    /// A parse that fits them and meets no fork allocates nothing of its own. A deeper one moves to the heap, or without the feature
    /// `alloc` fails with [`TooDeep`](crate::ErrorKind::TooDeep).
    #[inline]
    pub fn stack<const M: usize>(self) -> Parser<'input, G, K, T, E, A, M, R> {
        let Job { start, max_depth, hooks } = self.job;
        Parser { job: Job { start, max_depth, hooks }, finish: self.finish, root: PhantomData }
    }

    /// Fails with [`TooDeep`](crate::ErrorKind::TooDeep) if the stack needs more than `entries`, in place of 1,048,576.
    ///
    /// This does not bound the depth of a tree: left recursion builds one of any depth on a few entries.
    #[inline]
    pub fn max_depth(self, entries: usize) -> Self {
        Self { job: Job { max_depth: entries, ..self.job }, ..self }
    }
}

impl<'input, G, S, T, E, A, const N: usize, R> Parser<'input, G, Text<'input, S>, T, E, A, N, R>
where
    G: Grammar<'input, Text<'input, S>, E, A> + Lexicon<Input = S>,
    S: AsRef<[u8]> + Index<Range<usize>, Output = S> + ?Sized,
{
    /// Parses all of `input`: a `&str`, or a `&[u8]` for a grammar with `#[bytes]`.
    ///
    /// # Errors
    /// The first error ends the parse.
    #[inline]
    pub fn parse(mut self, input: &'input S) -> Result<T, Error<E>> {
        self.job.parse_text(input).map(self.finish)
    }

    /// Parses the start of `input`, and returns the value and the offset where its last token ends.
    ///
    /// The first text that the parser cannot take, token or not, acts as the end of input. The parser never backs up to
    /// an earlier place where it could have ended. The value is what [`parse`](Self::parse) gives for the text up to
    /// that offset, so skips after the last token run no action.
    ///
    /// # Errors
    /// If the input cannot end at that text, the error is about that text, as in [`parse`](Self::parse).
    pub fn parse_prefix(mut self, input: &'input S) -> Result<(T, usize), Error<E>> {
        self.job.parse_prefix(input).map(|(value, length)| ((self.finish)(value), length))
    }

    /// Parses all of `input`, and goes on after each syntax error: by an `error` alternative, or by a few insertions and
    /// deletions. It ends early only at too deep a stack, or at a failed action whose result nothing can stand in for.
    #[cfg(feature = "alloc")]
    pub fn recover(self, input: &'input S) -> Recovered<T, E> {
        let (value, errors, _) = self.job.recover_text(input);
        Recovered { value: value.map(self.finish), errors }
    }

    /// The lossless tree of `input`, with the errors and repairs of [`recover`](Self::recover). No action runs.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn tree(self, input: &'input S) -> Tree<'input, S> {
        const { assert!(Tree::has_room_for(G::NAMES), "a tree can tell apart at most 8191 names of fields") };
        Tree::parse::<_, N>(Compiled::<G>::VALUE, self.job.start, self.job.max_depth, input)
    }

    /// The [`tree`](Self::tree) of `input`, as the types that `#[syntax]` makes.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn syntax(self, input: &'input S) -> Syntax<'input, R, S>
    where
        R: Root<S>,
    {
        Syntax::new(self.tree(input))
    }

    /// The tokens that can come after `prefix`; none if it has an error. No action runs.
    pub fn expected_after(self, prefix: &'input S) -> Expected {
        self.job.expected_after_text(prefix)
    }

    /// The tokens that can come after the text before `offset`, once [`recover`](Self::recover) has got past its errors. No
    /// action runs. An offset inside a character counts as its start, and one past the end of `text` as that end.
    #[cfg(feature = "alloc")]
    pub fn expected_at(self, text: &'input S, offset: usize) -> Expected {
        let bytes: &[u8] = text.as_ref();
        let end: usize = (0..=offset.min(bytes.len())).rfind(|&at| G::LEXER.is_boundary(bytes, at)).unwrap_or(0);
        self.job.expected_after_errors(&text[0..end])
    }
}

impl<'input, G, S, T, E, A, const N: usize, R> Parser<'input, G, Text<'input, S>, T, E, A, N, R>
where
    G: Streaming<'input, E, A> + Lexicon<Input = S>,
    S: ?Sized + 'static,
{
    /// Starts a parse that is given its text in pieces. No value may borrow from that text.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn stream(self) -> Stream<'input, G, T, E, A, N>
    where
        G::Borrower: NoBorrower,
    {
        Stream::new(self.job, self.finish, &mut [], MAX_KEPT)
    }

    /// As `stream`, with no allocator. A token that is cut waits in `buffer`, and one that does not fit there is a
    /// [`TooLong`](ErrorKind::TooLong).
    #[inline]
    pub fn stream_in(self, buffer: &'input mut [u8]) -> Stream<'input, G, T, E, A, N>
    where
        G::Borrower: NoBorrower,
    {
        let limit: usize = buffer.len();
        Stream::new(self.job, self.finish, buffer, limit)
    }
}

impl<'input, G, Tok, T, E, A, const N: usize, R> Parser<'input, G, Token<Tok>, T, E, A, N, R>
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
        self.job.parse(token_source(tokens, &mut Held::default(), ())).map(self.finish)
    }

    /// As [`parse`](Self::parse), but it gives back a token that it refuses.
    ///
    /// # Errors
    /// The error comes with the token if its kind is [`UnexpectedToken`](ErrorKind::UnexpectedToken).
    #[inline]
    pub fn parse_with_refused<I, Shape>(mut self, tokens: I) -> Result<T, (Error<E>, Option<Tok>)>
    where
        I: IntoIterator<Item: IntoToken<Tok, E, G::Conversion, Shape>>,
    {
        let mut refused: Option<Tok> = None;
        let parsed = self.job.parse(token_source(tokens, &mut Held::default(), &mut refused));
        parsed.map(self.finish).map_err(|error| {
            let is_refused: bool = error.kind() == ErrorKind::UnexpectedToken;
            (error, refused.filter(|_| is_refused))
        })
    }

    /// Parses all of `tokens`, and goes on after each syntax error: by an `error` alternative, or by a few insertions and
    /// deletions. It ends early only at too deep a stack, or at a failed action whose result nothing can stand in for.
    #[cfg(feature = "alloc")]
    pub fn recover<I, Shape>(self, tokens: I) -> Recovered<T, E>
    where
        I: IntoIterator<Item: IntoToken<Tok, E, G::Conversion, Shape>>,
    {
        self.recover_with_refused(tokens).0
    }

    /// As [`recover`](Self::recover). If an unexpected token ends the parse under `#[recover(no_repair)]`, that is the last
    /// error, and this gives the token back.
    #[cfg(feature = "alloc")]
    pub fn recover_with_refused<I, Shape>(self, tokens: I) -> (Recovered<T, E>, Option<Tok>)
    where
        I: IntoIterator<Item: IntoToken<Tok, E, G::Conversion, Shape>>,
    {
        let mut refused: Option<Tok> = None;
        let (value, errors, _) = self.job.recover(token_source(tokens, &mut Held::default(), &mut refused));
        (Recovered { value: value.map(self.finish), errors }, refused)
    }

    /// The lossless tree of `text`, given its `tokens`, each with its range. The gaps between them are skipped text.
    ///
    /// An error of the lexer is an [`InvalidToken`](ErrorKind::InvalidToken). So is a token whose range is not in `text`, or
    /// starts before the last one ends. No action runs.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn tree_of<X, Shape>(
        self,
        text: &'input str,
        tokens: impl IntoIterator<Item = (X, Range<usize>)>,
    ) -> Tree<'input>
    where
        X: IntoToken<Tok, E, G::Conversion, Shape>,
    {
        const { assert!(Tree::has_room_for(G::NAMES), "a tree can tell apart at most 8191 names of fields") };
        let Job { start, max_depth, hooks } = self.job;
        let terminal = |item: X| item.into_token().0.ok().map(|token| hooks.classify(&Token(token)));
        let tokens = tokens.into_iter().map(|(item, range)| (terminal(item), range));
        Tree::of_tokens::<_, N>(Compiled::<G>::VALUE, start, max_depth, text, tokens)
    }

    /// The tree that [`tree_of`](Self::tree_of) gives, as the types that `#[syntax]` makes.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn syntax_of<X, Shape>(
        self,
        text: &'input str,
        tokens: impl IntoIterator<Item = (X, Range<usize>)>,
    ) -> Syntax<'input, R>
    where
        X: IntoToken<Tok, E, G::Conversion, Shape>,
        R: Root<str>,
    {
        Syntax::new(self.tree_of(text, tokens))
    }

    /// The tokens that can come after `prefix`; none if it has an error. No action runs.
    pub fn expected_after<I, Shape>(self, prefix: I) -> Expected
    where
        I: IntoIterator<Item: IntoToken<Tok, E, G::Conversion, Shape>>,
    {
        self.job.expected_after(token_source(prefix, &mut Held::default(), ()))
    }

    /// Starts a parse that is given its tokens one by one.
    pub fn push(self) -> Push<'input, G, Tok, T, E, A, N> {
        Push::new(self.job, self.finish)
    }
}

impl<'input, G: Grammar<'input, K, E, A>, K, T, E, A, const N: usize, R> fmt::Debug
    for Parser<'input, G, K, T, E, A, N, R>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("stack", &N).field("max_depth", &self.job.max_depth).finish_non_exhaustive()
    }
}
