//! The indented blocks that are open, and what the leading space of a line does to them.

use super::cursor::Fit;
use super::{Lexer, Patterns, space};
use crate::span::Span;

/// Only repair makes a block that is not `Written`.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Written,
    /// The parser knows of it, but the text does not indent it. The next line that is no deeper closes it.
    Inserted,
    /// The text indents it, but the parser does not know of it. No token closes it.
    Hidden,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Block {
    /// The leading space of its first line.
    pub(super) space: Span,
    kind: Kind,
}

/// The whole input, which no token opens.
const OUTERMOST: Block = Block { space: Span { start: 0, end: 0 }, kind: Kind::Written };

/// The next thing that a line does.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Nothing,
    Open,
    Close,
    Misaligned,
}

fn extends(line: &[u8], space: &[u8]) -> bool {
    line.len() > space.len() && line.starts_with(space)
}

impl<'m, L: Patterns + 'm, const N: usize> Lexer<'_, 'm, L, N> {
    /// Opens a block, and says whether there was room.
    #[inline]
    pub(super) fn open_block(self, space: Span, kind: Kind) -> bool {
        let (space, memory) = (self.in_stream(space), self.memory);
        let opened =
            memory.blocks.push(memory.context.blocks, Block { space, kind }, memory.max_depth, self.keeps_cursors);
        memory.context.blocks = opened.unwrap_or(memory.context.blocks);
        opened.is_some()
    }

    #[inline(always)]
    pub(super) fn close_block(&mut self) {
        self.memory.context.blocks = self.memory.blocks.pop(self.memory.context.blocks);
    }

    #[inline(always)]
    fn innermost(&self) -> Block {
        self.memory.blocks.top(self.memory.context.blocks).unwrap_or(OUTERMOST)
    }

    /// The leading space of the first line of `block`.
    #[inline(always)]
    fn indent_of(&self, block: Block) -> &[u8] {
        if L::IS_WINDOW && block.space.start < self.base() {
            &self.window().indent[..block.space.len()]
        } else {
            &self.bytes()[self.in_window(block.space)]
        }
    }

    /// What a line with this leading `space` does next. Changes that make no token are made here.
    #[inline(always)]
    pub(super) fn measure(&mut self, space: Span) -> Change {
        let line: &[u8] = &self.bytes()[space];
        let fit: Fit = self.memory.gap.fit;
        loop {
            let block: Block = self.innermost();
            let open: &[u8] = self.indent_of(block);
            if block.kind != Kind::Inserted && line == open {
                return Change::Nothing;
            } else if extends(line, open) {
                if fit == Fit::Exact && space::foreign(line).is_some() {
                    return Change::Misaligned;
                }
                let is_hidden: bool = fit != Fit::Exact && self.apart().open_block(space, Kind::Hidden);
                return if is_hidden { Change::Nothing } else { Change::Open };
            }
            let spaces =
                || self.memory.blocks.iter(self.memory.context.blocks).skip(1).map(|block| self.indent_of(block));
            let lines_up: bool = line.is_empty() || spaces().find(|it| it.len() <= line.len()) == Some(line);
            if block.kind != Kind::Inserted && !lines_up {
                let is_between: bool = extends(line, spaces().next().unwrap_or_default());
                match fit {
                    Fit::Exact => return Change::Misaligned,
                    Fit::Inner if is_between => return Change::Nothing,
                    Fit::InnerFromHere if is_between => {
                        self.close_block();
                        self.apart().open_block(space, block.kind);
                        return Change::Nothing;
                    }
                    _ => {}
                }
            }
            if block.kind != Kind::Hidden {
                return Change::Close;
            }
            self.close_block();
        }
    }

    /// What the line with this leading `space` is indented with, other than spaces and tabs.
    #[inline(always)]
    pub fn foreign_space(&self, space: Span) -> Option<char> {
        if self.has_layout() { space::foreign(&self.bytes()[space]) } else { None }
    }

    /// Hears that the parser opens a block where the text has none.
    pub(super) fn insert_indent(&mut self) {
        let space: Span = self.innermost().space;
        self.apart().open_block(space, Kind::Inserted);
    }

    /// Hears that the parser closes a block which the text has not closed.
    pub(super) fn insert_dedent(&mut self) {
        while let Some(block) = self.memory.blocks.top(self.memory.context.blocks) {
            self.close_block();
            if block.kind == Kind::Written {
                self.apart().open_block(block.space, Kind::Hidden);
            }
            if block.kind != Kind::Hidden {
                return;
            }
        }
    }
}
