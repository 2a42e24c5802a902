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
