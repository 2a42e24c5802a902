//! Notices when recovery makes no progress.

use crate::lex::Fault;
use crate::span::Span;
use lr_tables::TerminalIdx;

/// How many more errors there may be with no text read and the stack no lower.
const MOST_STALLS: usize = 3;

/// Why recovery ends on every input.
///
/// A plan may take only layout tokens, and even make them again, so it need not read any text. But between two errors one of
/// three things happens: the offset rises; or the stack gets lower than at any error at this offset; or `count` rises. The
/// first two are bounded by the input. When the third passes [`MOST_STALLS`], the next token of the text is deleted, or at
/// the end of input everything is closed.
#[derive(Default)]
pub struct Stall {
    offset: usize,
    lowest: Option<usize>,
    count: usize,
    /// What the last error at this offset found.
    pub refused: Option<(Result<TerminalIdx, Fault>, Span)>,
}

impl Stall {
    /// Hears of an error at `offset`, on a stack of this `depth`. Says whether there have been too many.
    pub fn is_stuck(&mut self, offset: usize, depth: usize) -> bool {
        if offset != self.offset {
            *self = Self { offset, ..Self::default() };
        }
        if self.lowest.is_none_or(|lowest| depth < lowest) {
            (self.lowest, self.count) = (Some(depth), 0);
        } else {
            self.count += 1;
        }
        self.count > MOST_STALLS
    }
}
