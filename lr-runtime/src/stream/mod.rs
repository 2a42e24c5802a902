//! A parser that is given its text in pieces.
//!
//! `pieces` makes windows of them, and `paused` runs the driver on each window. No allocator is needed.

mod buffer;
mod counter;
mod hooks;
mod paused;
mod pieces;
mod positions;

pub use hooks::StreamHooks;
pub use pieces::Pieces;

use crate::error::Error;
use crate::grammar::{Actions, Grammar, Lexicon};
use crate::parse::{Job, Text};
use core::convert::Infallible;
use core::fmt;
use lr_tables::{TerminalIdx, corrupt};

/// How many bytes a stream may keep unless it is told otherwise.
pub const MAX_KEPT: usize = if usize::BITS > 22 { 1 << (22 % usize::BITS) } else { usize::MAX };

/// A grammar that reads text. Unless something borrows from that, it has the actions of its tokens for text of any lifetime.
#[expect(missing_docs)]
pub trait Streaming<'input, E, A>: Lexicon + Grammar<'input, Text<'input, <Self as Lexicon>::Input>, E, A> {
    /// A type with the name of a token whose text may be kept, or `()`.
    type Borrower;

    fn shift_text(_terminal: usize, _token: Text<'_, Self::Input>, _args: &mut A) -> Result<Self::Value, E> {
        corrupt()
    }

    #[inline(always)]
    fn skip_text(_which: usize, _token: Text<'_, Self::Input>, _args: &mut A) -> Result<(), E> {
        Ok(())
    }
}

/// The [`Streaming::Borrower`] of a grammar that has none.
#[diagnostic::on_unimplemented(
    message = "this grammar cannot be a stream, as it keeps the text of the token `{Self}`",
    label = "a stream has each piece of text only while it is fed",
    note = "give that token an action that makes a value of its own, as in `Name: String = text @ \"…\" => text.to_owned()`",
    note = "neither that value, nor the grammar's parameters and error, may have the lifetime `'input`"
)]
pub trait NoBorrower {}

#[diagnostic::do_not_recommend]
impl NoBorrower for () {}

/// The actions of a grammar that reads text.
type OfText<'input, G, E, A> = Actions<'input, G, Text<'input, <G as Lexicon>::Input>, E, A>;

impl<'input, G: Streaming<'input, E, A>, E, A> StreamHooks<'static> for OfText<'input, G, E, A> {
    #[inline(always)]
    fn shift_text(&mut self, terminal: TerminalIdx, text: Text<'_, G::Input>) -> Result<G::Value, E> {
        G::shift_text(terminal.0, text, &mut self.0)
    }

    #[inline(always)]
    fn skip_text(&mut self, which: usize, text: Text<'_, G::Input>) -> Result<(), E> {
        G::skip_text(which, text, &mut self.0)
    }
}

/// A parse in progress that takes its text in pieces. [`Parser::stream`](crate::Parser::stream) starts one.
///
/// ```
/// lr_macros::grammar! {
///     grammar Sum;
///     tokens { skip " ", Digits: usize = text @ r"[0-9]+" => text.len() }
///     pub sum: usize { Digits, a:sum "+" b:Digits => a + b }
/// }
///
/// let mut stream: lr_runtime::Stream<'static, Sum, usize> = Sum::sum().stream();
/// stream.feed(b"12 + 3")?;
/// stream.feed(b"45")?;
/// assert_eq!(stream.finish()?, 5);
/// # Ok::<(), lr_runtime::Error>(())
/// ```
///
/// `'buffer` is the lifetime of the buffer of [`stream_in`](crate::Parser::stream_in). `G` is the grammar, `T` the entry
/// point's type, `E` the grammar's `type Error`, `A` the tuple of its parameters, and `N` the number of inline stack entries.
#[must_use = "`finish` gives the result"]
pub struct Stream<'buffer, G: Streaming<'buffer, E, A>, T, E = Infallible, A = (), const N: usize = 64> {
    pieces: Pieces<'buffer, 'static, OfText<'buffer, G, E, A>, N>,
    finish: fn(G::Value) -> T,
}

impl<'buffer, G: Streaming<'buffer, E, A>, T, E, A, const N: usize> Stream<'buffer, G, T, E, A, N> {
    #[inline]
    pub(crate) fn new(
        job: Job<OfText<'buffer, G, E, A>, N>,
        finish: fn(G::Value) -> T,
        buffer: &'buffer mut [u8],
        limit: usize,
    ) -> Self {
        Self { pieces: Pieces::new(job, buffer, limit), finish }
    }

    /// Fails with [`TooLong`](crate::ErrorKind::TooLong) if a token, or the text of an open fork, needs more than `bytes`.
    ///
    /// The default is 4 MiB, or the length of the buffer of [`stream_in`](crate::Parser::stream_in).
    #[inline]
    pub fn max_kept(mut self, bytes: usize) -> Self {
        self.pieces.limit = bytes;
        self
    }

    /// Takes the next piece, which may be cut anywhere, and runs every action that is certain by now.
    ///
    /// # Errors
    /// The first error ends the parse, and every later call fails too. It knows its [`position`](Error::position).
    #[inline]
    pub fn feed(&mut self, bytes: &[u8]) -> Result<(), Error<E>> {
        self.pieces.feed::<false>(bytes).map(drop)
    }

    /// As [`feed`](Self::feed), but it stops once the entry rule is complete and nothing could continue it.
    ///
    /// It then says how many of these bytes it used, and [`finish`](Self::finish) gives the value.
    ///
    /// # Errors
    /// As for [`feed`](Self::feed).
    #[inline]
    pub fn feed_prefix(&mut self, bytes: &[u8]) -> Result<Option<usize>, Error<E>> {
        self.pieces.feed::<true>(bytes)
    }

    /// The bytes of earlier pieces that come after the entry rule, once [`feed_prefix`](Self::feed_prefix) has stopped.
    ///
    /// There are some only if it had to read past the last token to find its end. With `1.` and then `.`, only the second
    /// piece shows that the number is `1`. So that call uses none of its bytes, and this has the first `.`.
    pub fn unused(&self) -> &[u8] {
        self.pieces.unused()
    }

    /// Ends the input.
    ///
    /// # Errors
    /// As for [`parse`](crate::Parser::parse) on all the bytes that were used.
    #[inline]
    pub fn finish(self) -> Result<T, Error<E>> {
        self.pieces.finish().map(self.finish)
    }
}

impl<'buffer, G: Streaming<'buffer, E, A>, T, E, A, const N: usize> fmt::Debug for Stream<'buffer, G, T, E, A, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("fed", &self.pieces.fed).finish_non_exhaustive()
    }
}
