//! What recovery keeps of the tokens that were taken, in case there is an error. The driver keeps it up to date too.

use crate::lex::{Context, Cursor};
use crate::parse::{Nesting, Seen, Watch, indentation};
use alloc::vec::Vec;
use lr_tables::TerminalIdx;

/// How many of the latest terminals are kept.
const RECENT: usize = 1 << 10;

pub struct Notes {
    /// Where the next token is read.
    pub at: Cursor,
    pub nesting: Nesting,
    /// What was open before each symbol on the stack, if the lexer keeps such things.
    pub contexts: Vec<Context>,
    /// How many tokens were taken from the input, and the terminals of the latest.
    pub count: usize,
    recent: [u16; RECENT],
    /// The symbols from this depth up come from the latest line.
    pub line_depth: usize,
    /// How many entries of the stack are as they were at the last shift.
    fresh: usize,
    /// How many are as they were at the last [`Self::take_unchanged`].
    unchanged: usize,
    /// A suspect line that starts before this offset does not stop the driver.
    pub trusts_until: usize,
    asks_first: bool,
}

impl Notes {
    pub fn new(asks_first: bool, trusts_until: usize) -> Self {
        Self {
            at: Cursor::default(),
            nesting: Nesting::default(),
            contexts: Vec::new(),
            count: 0,
            recent: [0; RECENT],
            line_depth: 0,
            fresh: 0,
            unchanged: 0,
            trusts_until,
            asks_first,
        }
    }

    /// The terminals that were taken since there had been `count`, as far as they are kept.
    pub fn since(&self, count: usize) -> impl Iterator<Item = TerminalIdx> {
        let numbers = count.max(self.count.saturating_sub(RECENT))..self.count;
        numbers.map(|number| TerminalIdx(self.recent[number % RECENT].into()))
    }

    /// Forgets what it knows of entries that have changed, and says how many have not since this was last asked.
    pub fn take_unchanged(&mut self, depth: usize) -> usize {
        self.contexts.truncate(self.fresh);
        self.nesting.keep(depth);
        self.line_depth = self.line_depth.min(self.fresh);
        core::mem::replace(&mut self.unchanged, usize::MAX).min(self.fresh)
    }

    /// Hears of a terminal that is shifted, whether or not the input has it.
    #[inline(always)]
    pub fn push(&mut self, next: Seen<'_>) {
        if next.has_context {
            self.contexts.truncate(self.fresh);
            while self.contexts.len() <= next.depth {
                self.contexts.push(self.at.context);
            }
        }
        self.line_depth = self.line_depth.min(self.fresh);
        self.unchanged = self.unchanged.min(self.fresh);
        self.fresh = next.depth + 1;
        self.nesting.take(next.pairing, next.span, next.depth);
    }
}

impl Watch for Notes {
    const RESUMES: bool = true;

    #[inline(always)]
    fn cursor(&mut self) -> Option<&mut Cursor> {
        Some(&mut self.at)
    }

    #[inline(always)]
    fn keep(&mut self, unchanged: usize) {
        self.fresh = self.fresh.min(unchanged);
    }

    #[inline(always)]
    fn asks_first(&self) -> bool {
        self.asks_first
    }

    #[inline(always)]
    fn allows(&mut self, next: Seen<'_>, is_bound: bool) -> bool {
        if let Some(indent) = indentation(next.text, next.span) {
            self.nesting.keep(next.depth);
            if self.nesting.suspects(indent, next.pairing) && next.span.start >= self.trusts_until && !is_bound {
                return false;
            }
            self.nesting.start_line(indent, next.pairing, next.span.start);
            self.line_depth = usize::MAX;
        }
        true
    }

    #[inline(always)]
    fn shifts(&mut self, next: Seen<'_>) {
        self.recent[self.count % RECENT] = next.terminal.0 as u16;
        self.count += 1;
        self.push(next);
    }
}
