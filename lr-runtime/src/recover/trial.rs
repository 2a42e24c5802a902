//! Runs the parser on its states alone, in many ways at once, over the input that lies ahead.

use super::ahead::{At, Peeked};
use super::stacks::{Stacks, Top};
use crate::error::has_bit;
use crate::source::Fault;
use crate::terminal::{Terminal, Vocabulary};
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

/// A stack, and how far it has read.
#[derive(Clone, Copy, Debug)]
pub struct Parser {
    pub top: Top,
    /// An index of the trial's positions.
    pub at: usize,
    pub accepted: bool,
}

/// Reads the token at a position, for a parser that accepts certain terminals.
pub type Peek<'a> = dyn FnMut(At, &dyn Fn(usize) -> bool) -> Peeked + 'a;

/// A place in the input. They form a tree, as a soft token can be read in several ways.
#[derive(Clone, Copy)]
struct Position {
    at: At,
    /// The terminal that was read to get here.
    terminal: Option<usize>,
    /// The latest position after this one, and the previous one with the same parent.
    child: Option<usize>,
    sibling: Option<usize>,
    /// Whether every parser reads the same token here.
    is_settled: bool,
}

/// All that a search needs, with none of the grammar's types.
pub struct Trial<'a> {
    pub stacks: Stacks<'a>,
    peek: &'a mut Peek<'a>,
    vocabulary: &'static Vocabulary,
    insertable: &'a [u8],
    /// The first is that of the offending token.
    positions: Vec<Position>,
    /// The work done so far.
    pub steps: usize,
}

impl<'a> Trial<'a> {
    pub fn new(
        stacks: Stacks<'a>,
        peek: &'a mut Peek<'a>,
        vocabulary: &'static Vocabulary,
        insertable: &'a [u8],
        at: At,
    ) -> Self {
        let start: Position = Position { at, terminal: None, child: None, sibling: None, is_settled: false };
        Self { stacks, peek, vocabulary, insertable, positions: alloc::vec![start], steps: 0 }
    }

    /// The terminal for the end of input.
    pub fn end(&self) -> usize {
        self.stacks.tables.terminals - 1
    }

    pub fn is_literal(&self, terminal: usize) -> bool {
        Terminal { vocabulary: self.vocabulary, index: terminal }.literal().is_some()
    }

    /// The terminal that `parser` last shifted or deleted.
    pub fn last_read(&self, parser: Parser) -> Option<usize> {
        self.positions[parser.at].terminal
    }

    /// The real parser less its top `count` symbols.
    pub fn parser(&self, count: usize) -> Option<Parser> {
        Some(Parser { top: self.stacks.popped(count)?, at: 0, accepted: false })
    }

    /// The next token's terminal, if the grammar has one for it, and the position after it.
    fn next(&mut self, parser: Parser) -> (Option<usize>, usize) {
        self.steps += 1;
        let Position { at, child, is_settled, .. } = self.positions[parser.at];
        if let (Some(child), true) = (child, is_settled) {
            return (self.positions[child].terminal, child);
        }
        let (terminal, after, is_settled): (Option<usize>, At, bool) = self.read(parser.top, at);
        let known: Option<usize> =
            core::iter::successors(child, |&index| self.positions[index].sibling).find(|&index| {
                (self.positions[index].terminal, self.positions[index].at.offset) == (terminal, after.offset)
            });
        if let Some(known) = known {
            return (terminal, known);
        }
        let new: usize = self.positions.len();
        self.positions.push(Position { at: after, terminal, child: None, sibling: child, is_settled: false });
        self.positions[parser.at] = Position { child: Some(new), is_settled, ..self.positions[parser.at] };
        (terminal, new)
    }

    /// The terminal at `at`, the place after it, and whether the stack had no say in that.
    /// What the lexer could not read is passed over; it is reported when the real parser gets there.
    fn read(&mut self, top: Top, mut at: At) -> (Option<usize>, At, bool) {
        let (stacks, asked): (RefCell<&mut Stacks<'a>>, Cell<bool>) =
            (RefCell::new(&mut self.stacks), Cell::new(false));
        let accepts = |terminal: usize| -> bool {
            asked.set(true);
            stacks.borrow_mut().accepts(top, terminal)
        };
        loop {
            let Peeked { found, after, .. } = (self.peek)(at, &accepts);
            match found {
                Ok(terminal) => return (Some(terminal), after, !asked.get()),
                Err(Fault::Unknown | Fault::TooDeep) => return (None, after, !asked.get()),
                Err(_) => (at, self.steps) = (after, self.steps + 1),
            }
        }
    }

    /// `parser` after its next token, if it accepts that.
    pub fn shift(&mut self, parser: Parser) -> Option<Parser> {
        let (terminal, after): (Option<usize>, usize) = self.next(parser);
        let (top, accepted): (Top, bool) =
            (self.stacks.feed(parser.top, terminal?, &mut self.steps)?, terminal == Some(self.end()));
        Some(Parser { top, at: if accepted { parser.at } else { after }, accepted })
    }

    /// `parser` past its next token, unless the input is over.
    pub fn delete(&mut self, parser: Parser) -> Option<Parser> {
        let (terminal, at): (Option<usize>, usize) = self.next(parser);
        (terminal != Some(self.end())).then_some(Parser { at, ..parser })
    }

    /// `parser` after a `terminal` that is not in the input.
    pub fn imagine(&mut self, parser: Parser, terminal: usize) -> Option<Parser> {
        Some(Parser { top: self.stacks.feed(parser.top, terminal, &mut self.steps)?, ..parser })
    }

    /// The same, if a repair may insert it.
    pub fn insert(&mut self, parser: Parser, terminal: usize) -> Option<Parser> {
        has_bit(self.insertable, terminal).then(|| self.imagine(parser, terminal)).flatten()
    }

    /// How many tokens `parser` can take, up to `most`, which accepting the input counts as.
    pub fn reach(&mut self, mut parser: Parser, most: usize) -> usize {
        let kept: usize = self.stacks.pushed();
        let mut count: usize = 0;
        while count < most && !parser.accepted {
            let Some(next) = self.shift(parser) else { break };
            (parser, count) = (next, count + 1);
        }
        self.stacks.truncate(kept);
        if parser.accepted { most } else { count }
    }
}
