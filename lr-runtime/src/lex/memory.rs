//! What the lexer keeps from one token to the next.

use super::Piece;
use super::blocks::Block;
use super::captures::Captures;
use super::cursor::{Context, Gap};
use super::nest::Nest;
use super::trails::{Doubt, Failure, Probed, Trails};
use crate::heap::Queue;
use crate::span::Span;
use core::convert::Infallible;

/// A mode that has been entered and not left.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct OpenMode {
    pub mode: u8,
    /// What its `\k` stand for.
    pub captures: Captures,
}

/// The state of the lexer on one input.
pub struct Memory<const N: usize> {
    // With the lexer's offset, these two are its cursor.
    pub(super) context: Context,
    pub(super) gap: Gap,

    // What cursors point into. Each may be `max_depth` deep.
    pub(super) modes: Nest<OpenMode, N>,
    /// For each open brace, how many brackets are open around it.
    pub(super) braces: Nest<u32, N>,
    pub(super) blocks: Nest<Block, N>,
    pub(super) max_depth: usize,

    // What has been learnt of the text.
    pub(super) failed: Option<Trails<Failure>>,
    pub(super) probes: Option<Trails<Probed>>,
    /// Whether more text could have changed some token into one that its parser would take.
    pub could_continue: bool,

    // What is known of the token that was read last.
    /// The start of the last match that could change the mode, and the mode that it was read in.
    pub(super) switched: (usize, u8),
    /// What else it could be if the input went on.
    pub(super) doubt: Doubt,
    /// Whether it has a match that counts whatever follows.
    pub(super) has_sure_match: bool,
    /// The token after the gap, if it need not be lexed again. It means nothing while the gap is fresh.
    pub(super) after_gap: Option<Piece>,
    /// The leading space of the block that was last found to open.
    pub(super) measured: Span,
    /// Whether the end of input made the last layout token.
    pub(super) is_from_end: bool,
    /// The skips before what was last peeked, each with its number.
    skips: Queue<(usize, Span)>,
    /// Where the last skip ends that was taken from those.
    skipped: usize,

    /// More may be typed, so the end of input ends no line and closes no block. It is measured as a token would be.
    pub is_open_ended: bool,
}

impl<const N: usize> Memory<N> {
    /// The state at the start of an input, in which up to `max_depth` modes may be open at once, and as many blocks.
    #[inline(always)]
    pub fn new(max_depth: usize) -> Self {
        Self {
            context: Context::default(),
            gap: Gap::default(),
            modes: Nest::new(),
            braces: Nest::new(),
            blocks: Nest::new(),
            max_depth,
            failed: None,
            probes: None,
            could_continue: false,
            switched: (usize::MAX, 0),
            doubt: Doubt::default(),
            has_sure_match: false,
            after_gap: None,
            measured: Span::default(),
            is_from_end: false,
            skips: Queue::new(),
            skipped: 0,
            is_open_ended: false,
        }
    }

    /// Forgets the runs of the DFA, which hold only for the text as it is.
    #[inline]
    pub fn forget_trails(&mut self) {
        (self.failed, self.probes) = (None, None);
    }

    /// The leading space of the innermost block, if that is in the `window` which starts at `base`.
    #[inline]
    pub fn indent_in<'w>(&self, window: &'w [u8], base: usize) -> Option<&'w [u8]> {
        let space: Span = self.blocks.top(self.context.blocks)?.space;
        window.get(space.start.checked_sub(base)?..space.end - base)
    }

    /// How many bytes [`Self::keep_captures`] needs.
    #[inline]
    pub fn captured_length(&self) -> usize {
        let mut length: usize = 0;
        for OpenMode { captures, .. } in self.modes.iter(self.context.modes) {
            length += captures.length();
            if let Some(start) = captures.kept_at() {
                return start + length;
            }
        }
        length
    }

    /// Copies what the open modes have captured in the `window` that starts at `base` to `room`, after what is there already.
    #[inline]
    pub fn keep_captures(&mut self, window: &[u8], base: usize, room: &mut [u8]) {
        let (mut mark, mut end) = (self.context.modes, room.len());
        while let Some(OpenMode { captures, .. }) =
            self.modes.top_mut(mark).filter(|it| it.captures.kept_at().is_none())
        {
            end -= captures.length();
            captures.keep(window, base, room, end);
            mark = self.modes.pop(mark);
        }
    }

    /// Keeps a skip for [`Self::take_skip`], unless that has given it before.
    #[inline(always)]
    pub fn hold_skip(&mut self, which: usize, span: Span) -> Result<(), Infallible> {
        if span.end > self.skipped {
            self.skips.push_back((which, span));
        }
        Ok(())
    }

    /// The first skip that is held, with its number.
    #[inline(always)]
    pub fn take_skip(&mut self) -> Option<(usize, Span)> {
        self.skips.pop_front().inspect(|(_, span)| self.skipped = span.end)
    }

    /// Drops the skips that are held.
    #[inline]
    pub fn forget_skips(&mut self) {
        self.skips.truncate(0);
    }
}
