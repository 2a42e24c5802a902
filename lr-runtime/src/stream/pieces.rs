//! Makes windows of the pieces of a stream. `Stream` is a thin face on it.
//!
//! A window lies in the caller's piece if all the text that the parser needs does. Otherwise it is in a buffer, to which
//! more and more of the piece is added until that holds. No window is longer than the limit, so a token that passes the limit
//! is an error however the input is cut.

use super::buffer::Buffer;
use super::hooks::StreamHooks;
use super::paused::{Parsed, Paused};
use crate::error::{Error, ErrorKind};
use crate::lex;
use crate::parse::{Failed, Input, Job, Language};
use crate::span::Span;
use crate::terminal::Names;
use core::convert::Infallible;
use lr_tables::corrupt;

/// The most bytes that are added to a window at once. They stay in the cache from their check to their parse.
const LONGEST_STEP: usize = u16::MAX as usize;

/// How many bytes are added first, where a few may be enough. Each later step is twice as long.
const FIRST_STEP: usize = 64;

/// Text that is no longer needed stays in the buffer until there is this much of it.
const SLACK: usize = 1 << 10;

enum Stage<'g, V> {
    Open,
    /// The entry rule has this value. The bytes up to the offset were fed before the piece that showed that.
    Complete(V, usize),
    /// This is the error, unless an action has failed or panicked.
    Failed(Option<Error<Infallible, Names<'g>>>),
}

/// A parse between two pieces, whose buffer lives for `'b`.
pub struct Pieces<'b, 'g, H: StreamHooks<'g>, const N: usize> {
    paused: Paused<'g, H, N>,
    stage: Stage<'g, H::Value>,
    /// The window, unless that is in a piece.
    buffer: Buffer<&'b mut [u8]>,
    /// Where the window ends.
    pub fed: usize,
    /// Where its last whole character ends. If the input must be UTF-8, the window is up to there.
    checked: usize,
    /// The most bytes in a window.
    pub limit: usize,
}

/// What the caller has just fed.
#[derive(Clone, Copy)]
struct Piece<'p> {
    bytes: &'p [u8],
    /// Where it starts in the stream.
    start: usize,
    has_window: bool,
}

impl Piece<'_> {
    const NONE: Self = Self { bytes: &[], start: 0, has_window: false };

    /// The window from `base` up to `end`, which is here or in the `buffer`.
    #[inline(always)]
    fn window<'w>(self, buffer: &'w Buffer<&mut [u8]>, base: usize, end: usize) -> &'w [u8]
    where
        Self: 'w,
    {
        if self.has_window { &self.bytes[base - self.start..end - self.start] } else { &buffer.bytes()[..end - base] }
    }
}

impl<'b, 'g, H: StreamHooks<'g>, const N: usize> Pieces<'b, 'g, H, N> {
    /// Starts `job`. Windows of up to `limit` bytes that do not fit the `buffer` go on the heap.
    #[inline]
    pub fn new(job: Job<H, N>, buffer: &'b mut [u8], limit: usize) -> Self {
        Self { paused: Paused::new(job), stage: Stage::Open, buffer: Buffer::new(buffer), fed: 0, checked: 0, limit }
    }

    /// Parses `bytes`. If it `STOPS` once the entry rule is complete, it then says how many of them it used.
    ///
    /// # Errors
    /// The first error ends the parse.
    pub fn feed<const STOPS: bool>(&mut self, bytes: &[u8]) -> Result<Option<usize>, Failed<'g, H>> {
        let mut piece = Piece { bytes, start: self.fed, has_window: false };
        match self.stage {
            Stage::Open => self.stage = Stage::Failed(None),
            Stage::Complete(..) if STOPS || bytes.is_empty() => return Ok(Some(0)),
            Stage::Complete(..) => {
                return Err(self.refuse(ErrorKind::UnexpectedToken, "the input has already ended", self.fed));
            }
            Stage::Failed(_) => return Err(self.failure()),
        }
        match self.take::<STOPS>(&mut piece) {
            Ok(Some(value)) => {
                self.stage = Stage::Complete(value, piece.start);
                Ok(Some(self.paused.cursor.offset.saturating_sub(piece.start)))
            }
            Ok(None) => {
                self.stage = Stage::Open;
                Ok(None)
            }
            Err(error) => Err(self.fail(error, piece)),
        }
    }

    /// The bytes after the complete entry rule that came before the last piece.
    pub fn unused(&self) -> &[u8] {
        let Stage::Complete(_, end) = self.stage else { return &[] };
        let [start, end] = [self.paused.cursor.offset, end].map(|at| at.saturating_sub(self.paused.base));
        self.buffer.bytes().get(start..end).unwrap_or_default()
    }

    /// Ends the input.
    ///
    /// # Errors
    /// As for a parse of all that was fed.
    pub fn finish(mut self) -> Result<H::Value, Failed<'g, H>> {
        let parsed: Parsed<'g, H> = match self.stage {
            Stage::Open if self.checked < self.fed => Err(self.not_utf8(self.fed - self.checked)),
            Stage::Open => self.parse::<false>(Piece::NONE, false),
            Stage::Complete(value, _) => return Ok(value),
            Stage::Failed(_) => return Err(self.failure()),
        };
        parsed.map(|value| value.unwrap_or_else(|| corrupt())).map_err(|error| self.fail(error, Piece::NONE))
    }

    /// Moves the window over all of `piece`, and leaves it in the buffer; or until the parse is complete.
    #[inline(always)]
    fn take<const STOPS: bool>(&mut self, piece: &mut Piece<'_>) -> Parsed<'g, H> {
        let Some(end) = self.fed.checked_add(piece.bytes.len()).filter(|&end| end < usize::MAX) else {
            return Err(self.refuse(ErrorKind::TooLong, "the input is longer than a span can count", self.fed));
        };
        let mut step: usize = FIRST_STEP;
        loop {
            self.slide(piece, step.min(end - self.fed))?;
            // A prefix may use little of a long piece, so it checks that as it goes.
            if piece.has_window && !(STOPS && self.paused.is_text()) {
                step = LONGEST_STEP;
            }
            let count: usize = step.min(end - self.fed).min(self.limit.saturating_sub(self.fed - self.paused.base));
            let more: &[u8] = &piece.bytes[self.fed - piece.start..][..count];
            if count == 0 && self.fed < end || !piece.has_window && self.buffer.push(more, self.limit).is_none() {
                return Err(self.too_long());
            }
            self.fed += count;
            if let Some(value) = self.parse_more::<STOPS>(*piece)? {
                return Ok(Some(value));
            } else if self.fed == end {
                break;
            }
            step = LONGEST_STEP.min(step.saturating_mul(2));
        }
        if piece.has_window {
            self.slide(piece, 0)?;
            let rest: &[u8] = &piece.bytes[self.paused.base - piece.start..self.fed - piece.start];
            self.buffer.push(rest, self.limit).ok_or_else(|| self.too_long())?;
        }
        Ok(None)
    }

    /// Drops the text that is no longer needed, if the window can then lie in `piece`, or must make room for `more` bytes.
    #[inline(always)]
    fn slide(&mut self, piece: &mut Piece<'_>, more: usize) -> Result<(), Failed<'g, H>> {
        let base: usize = self.paused.base;
        let window: &[u8] = piece.window(&self.buffer, base, self.checked);
        let needed: usize = self.paused.needed(window);
        // A short piece is cheaper to copy than to set out the text before it.
        let fits_piece: bool = needed >= piece.start && (piece.has_window || piece.bytes.len() > FIRST_STEP);
        let is_due: bool = needed - base > SLACK.max(self.fed - needed) || self.fed - base + more > self.limit;
        if needed > base && (fits_piece || is_due) {
            self.paused.drop_to(needed, window, self.limit).ok_or_else(|| {
                self.refuse(ErrorKind::TooLong, "too much of the text before this must be remembered", needed)
            })?;
            self.buffer.drop_front(needed - base);
        }
        if fits_piece {
            piece.has_window = true;
            self.buffer.drop_front(usize::MAX);
        }
        Ok(())
    }

    /// Checks the bytes that the window has gained, and parses on unless they only make the unfinished token longer.
    #[inline(always)]
    fn parse_more<const STOPS: bool>(&mut self, piece: Piece<'_>) -> Parsed<'g, H> {
        let more: &[u8] = &piece.window(&self.buffer, self.paused.base, self.fed)[self.checked - self.paused.base..];
        let (valid, invalid): (usize, Option<usize>) = match self.paused.is_text().then(|| str::from_utf8(more)) {
            Some(Err(error)) => (error.valid_up_to(), error.error_len()),
            _ => (more.len(), None),
        };
        self.checked += valid;
        let mut waits: lex::Waits = self.paused.suspended.waits.get();
        if waits.outlast(self.paused.lexer(), &more[..valid]) {
            self.paused.suspended.waits.set(waits);
        } else if let Some(value) = self.parse::<STOPS>(piece, true)? {
            return Ok(Some(value));
        }
        invalid.map_or(Ok(None), |length| Err(self.not_utf8(length)))
    }

    #[inline(always)]
    fn parse<const STOPS: bool>(&mut self, piece: Piece<'_>, goes_on: bool) -> Parsed<'g, H> {
        let window: &[u8] = piece.window(&self.buffer, self.paused.base, self.checked);
        // SAFETY: for a `str`, `parse_more` has checked these bytes, and `needed` lets them start only at a character.
        let text: &Input<'g, H> = unsafe { lex::Input::from_bytes(window) };
        self.paused.parse::<STOPS>(text, goes_on)
    }

    fn refuse(&self, kind: ErrorKind, reason: &'static str, start: usize) -> Failed<'g, H> {
        Error::because(self.paused.hooks.language().names(), kind, Span { start, end: self.fed.max(start) }, reason)
    }

    #[cold]
    fn too_long(&self) -> Failed<'g, H> {
        let is_fork: bool = self.paused.suspended.put_back.get().is_some();
        let reason: &str =
            if is_fork { "this has several readings for too long" } else { "this is too long to keep until it ends" };
        self.refuse(ErrorKind::TooLong, reason, self.paused.unread())
    }

    /// The error for so many bytes after the last whole character.
    #[cold]
    fn not_utf8(&self, length: usize) -> Failed<'g, H> {
        let span = Span { start: self.checked, end: self.checked + length };
        Error::because(self.paused.hooks.language().names(), ErrorKind::InvalidToken, span, "this is not UTF-8")
    }

    /// Ends the parse with `error`, and gives that its line and column.
    #[cold]
    fn fail(&mut self, mut error: Failed<'g, H>, piece: Piece<'_>) -> Failed<'g, H> {
        let window: &[u8] = piece.window(&self.buffer, self.paused.base, self.fed);
        if let Some(position) = self.paused.position(error.shown_span().start, window) {
            error.place(position);
        }
        self.stage = Stage::Failed(error.without_action());
        error
    }

    /// The error that has ended the parse.
    #[cold]
    fn failure(&self) -> Failed<'g, H> {
        let Stage::Failed(error) = &self.stage else { corrupt() };
        let again: Option<Failed<'g, H>> = error.as_ref().and_then(Error::without_action);
        again.unwrap_or_else(|| self.refuse(ErrorKind::Action, "an earlier action has failed", self.fed))
    }
}
