//! Runs the parser on its states alone, in many ways at once, over the input that lies ahead.

use crate::machine::{Branches, Top};
use crate::source::{At, Fault, Peeked};
use crate::terminal::{Terminal, Vocabulary, has_bit};
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

/// A stack, and how far it has read.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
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
    pub branches: Branches<'a>,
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
        branches: Branches<'a>,
        peek: &'a mut Peek<'a>,
        vocabulary: &'static Vocabulary,
        insertable: &'a [u8],
        at: At,
    ) -> Self {
        let start: Position = Position { at, terminal: None, child: None, sibling: None, is_settled: false };
        Self { branches, peek, vocabulary, insertable, positions: alloc::vec![start], steps: 0 }
    }

    /// The terminal for the end of input.
    pub fn end(&self) -> usize {
        self.branches.trunk.tables.end()
    }

    pub fn is_literal(&self, terminal: usize) -> bool {
        Terminal { vocabulary: self.vocabulary, index: terminal }.literal().is_some()
    }

    /// The terminal that `reading` last shifted or deleted.
    pub fn last_read(&self, reading: Reading) -> Option<usize> {
        self.positions[reading.at].terminal
    }

    /// The real parser less its top `count` symbols.
    pub fn start(&self, count: usize) -> Option<Reading> {
        Some(Reading { top: self.branches.popped(count)?, at: 0, accepted: false })
    }

    /// The next token's terminal, if the grammar has one for it, and the position after it.
    fn next(&mut self, reading: Reading) -> (Option<usize>, usize) {
        self.steps += 1;
        let Position { at, child, is_settled, .. } = self.positions[reading.at];
        if let (Some(child), true) = (child, is_settled) {
            return (self.positions[child].terminal, child);
        }
        let (terminal, after, is_settled): (Option<usize>, At, bool) = self.read(reading.top, at);
        let known: Option<usize> =
            core::iter::successors(child, |&index| self.positions[index].sibling).find(|&index| {
                (self.positions[index].terminal, self.positions[index].at.offset) == (terminal, after.offset)
            });
        if let Some(known) = known {
            return (terminal, known);
        }
        let new: usize = self.positions.len();
        self.positions.push(Position { at: after, terminal, child: None, sibling: child, is_settled: false });
        self.positions[reading.at] = Position { child: Some(new), is_settled, ..self.positions[reading.at] };
        (terminal, new)
    }

    /// The terminal at `at`, the place after it, and whether the stack had no say in that.
    /// What the lexer could not read is passed over; it is reported when the real parser gets there.
    fn read(&mut self, top: Top, mut at: At) -> (Option<usize>, At, bool) {
        let branches = RefCell::new(&mut self.branches);
        let asked = Cell::new(false);
        let accepts = |terminal: usize| -> bool {
            asked.set(true);
            branches.borrow_mut().accepts(top, terminal)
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

    /// `reading` after its next token, if it accepts that.
    pub fn shift(&mut self, reading: Reading) -> Option<Reading> {
        let (terminal, after): (Option<usize>, usize) = self.next(reading);
        let top: Top = self.branches.feed(reading.top, terminal?, &mut self.steps)?;
        let accepted: bool = terminal == Some(self.end());
        Some(Reading { top, at: if accepted { reading.at } else { after }, accepted })
    }

    /// `reading` past its next token, unless the input is over.
    pub fn delete(&mut self, reading: Reading) -> Option<Reading> {
        let (terminal, at): (Option<usize>, usize) = self.next(reading);
        (terminal != Some(self.end())).then_some(Reading { at, ..reading })
    }

    /// `reading` after a `terminal` that is not in the input.
    pub fn assume(&mut self, reading: Reading, terminal: usize) -> Option<Reading> {
        Some(Reading { top: self.branches.feed(reading.top, terminal, &mut self.steps)?, ..reading })
    }

    /// The same, if a repair may insert it.
    pub fn insert(&mut self, reading: Reading, terminal: usize) -> Option<Reading> {
        has_bit(self.insertable, terminal).then(|| self.assume(reading, terminal)).flatten()
    }

    /// How many tokens `reading` can take, up to `most`, which accepting the input counts as.
    pub fn reach(&mut self, mut reading: Reading, most: usize) -> usize {
        let kept: usize = self.branches.pushed();
        let mut count: usize = 0;
        while count < most && !reading.accepted {
            let Some(next) = self.shift(reading) else { break };
            (reading, count) = (next, count + 1);
        }
        self.branches.truncate(kept);
        if reading.accepted { most } else { count }
    }
}
