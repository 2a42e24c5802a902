//! The indented blocks that are open, and what the leading space of a line does to them.

use super::nest::Nest;
use crate::span::Span;

/// Only repair makes a block that is not `Written`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(super) enum Kind {
    Written,
    /// The parser knows of it, but the text does not indent it. The next line that is no deeper closes it.
    Inserted,
    /// The text indents it, but the parser does not know of it. No token closes it.
    Hidden,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Block {
    /// The leading space of its first line.
    space: Span,
    kind: Kind,
}

/// The whole input, which no token opens.
const OUTERMOST: Block = Block { space: Span { start: 0, end: 0 }, kind: Kind::Written };

/// Where a line belongs if its space falls between that of two open blocks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub enum Fit {
    /// Nowhere: it is an error.
    #[default]
    Exact,
    /// In the inner block.
    Inner,
    /// In the inner block, whose later lines are to line up with it.
    InnerFromHere,
    /// In the outer block.
    Outer,
}

/// The next thing that a line does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Nothing,
    Open,
    Close,
    Misaligned,
}

/// The open blocks. `N` of them need no allocator.
#[derive(Debug)]
pub(super) struct Blocks<const N: usize>(pub Nest<Block, N>);

fn extends(line: &[u8], space: &[u8]) -> bool {
    line.len() > space.len() && line.starts_with(space)
}

impl<const N: usize> Blocks<N> {
    #[inline]
    pub fn new(max_depth: usize) -> Self {
        Self(Nest::new(max_depth, OUTERMOST))
    }

    /// Opens a block, and says whether there was room.
    #[inline]
    pub fn open(&mut self, space: Span, kind: Kind) -> bool {
        self.0.push(Block { space, kind })
    }

    #[inline]
    pub fn close(&mut self) {
        self.0.pop();
    }

    #[inline]
    fn innermost(&self) -> Block {
        self.0.top().unwrap_or(OUTERMOST)
    }

    /// What a line with this leading `space` does next. Changes that make no token are made here.
    #[inline]
    pub fn measure(&mut self, input: &[u8], space: Span, fit: Fit) -> Change {
        let line: &[u8] = &input[space];
        loop {
            let block: Block = self.innermost();
            let open: &[u8] = &input[block.space];
            if block.kind != Kind::Inserted && line == open {
                return Change::Nothing;
            }
            if extends(line, open) {
                let is_hidden: bool = fit != Fit::Exact && self.open(space, Kind::Hidden);
                return if is_hidden { Change::Nothing } else { Change::Open };
            }
            if block.kind != Kind::Inserted && !self.has(input, line) {
                let is_between: bool = extends(line, &input[self.0.iter().nth(1).unwrap_or(OUTERMOST).space]);
                match fit {
                    Fit::Exact => return Change::Misaligned,
                    Fit::Inner if is_between => return Change::Nothing,
                    Fit::InnerFromHere if is_between => {
                        self.close();
                        self.open(space, block.kind);
                        return Change::Nothing;
                    }
                    _ => {}
                }
            }
            if block.kind != Kind::Hidden {
                return Change::Close;
            }
            self.close();
        }
    }

    /// Whether some open block has the leading space `line`.
    fn has(&self, input: &[u8], line: &[u8]) -> bool {
        let spaces = self.0.iter().map(|block| &input[block.space]);
        line.is_empty() || spaces.take_while(|space| space.len() >= line.len()).any(|space| space == line)
    }

    /// Hears that the parser opens a block where the text has none.
    #[cfg(feature = "alloc")]
    pub fn insert_opening(&mut self) {
        self.open(self.innermost().space, Kind::Inserted);
    }

    /// Hears that the parser closes a block which the text has not closed.
    #[cfg(feature = "alloc")]
    pub fn insert_closing(&mut self) {
        while let Some(block) = self.0.top() {
            self.close();
            if block.kind == Kind::Written {
                self.open(block.space, Kind::Hidden);
            }
            if block.kind != Kind::Hidden {
                return;
            }
        }
    }
}
