//! Runs the parser on its states alone, in many ways at once, over the input that lies ahead.

use crate::machine::{Branches, Top};
use crate::source::{At, Context, Fault, Peeked};
use crate::terminal::{Terminal, Vocabulary, has_bit};
use alloc::collections::BTreeMap;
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

/// The methods of [`Ahead`](crate::source::Ahead) that take nothing from it.
pub trait Input {
    fn peek(&mut self, at: At, accepts: &dyn Fn(usize) -> bool) -> Peeked;
    fn insert(&mut self, at: At, terminal: usize) -> At;
}

/// The faults that a plan passes over, to be reported when the real parser gets there. Any other is a token that nothing
/// accepts. Each level includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Passes {
    Nothing,
    Misaligned,
    Unreadable,
}

impl Passes {
    /// The least level that passes `peeked`, if any does.
    pub fn needed_for(peeked: &Peeked) -> Option<Self> {
        let is_misaligned: bool = matches!(peeked.found, Err(Fault::Misaligned));
        peeked.is_unreadable().then_some(Self::Unreadable).or(is_misaligned.then_some(Self::Misaligned))
    }
}

/// What was read at a position.
#[derive(Clone, Copy)]
struct Step {
    /// `None` if the grammar has no terminal for it.
    terminal: Option<usize>,
    fault: Option<Passes>,
    /// The positions after it is taken, and after it is deleted.
    after: usize,
    without: usize,
}

/// A place in the input, with what is open there.
#[derive(Clone, Copy)]
struct Position {
    at: At,
    /// The terminal that was first read to get here.
    terminal: Option<usize>,
    /// What comes next, if every parser reads the same here.
    settled: Option<Step>,
}

/// All that a search needs, with none of the grammar's types.
pub struct Trial<'a> {
    pub branches: Branches<'a>,
    input: &'a mut dyn Input,
    vocabulary: &'static Vocabulary,
    insertable: &'a [u8],
    /// The first is that of the offending token.
    positions: Vec<Position>,
    indices: BTreeMap<At, usize>,
    /// What was open before each of the parser's symbols. Empty if nothing can be.
    pub contexts: &'a [Context],
    pub passes: Passes,
    /// Whether repair is allowed. If not, only a token of the grammar can be skipped.
    pub repairs: bool,
    /// The work done so far.
    pub steps: usize,
}

impl<'a> Trial<'a> {
    pub fn new(
        branches: Branches<'a>,
        input: &'a mut dyn Input,
        vocabulary: &'static Vocabulary,
        insertable: &'a [u8],
        at: At,
    ) -> Self {
        Self {
            branches,
            input,
            vocabulary,
            insertable,
            positions: alloc::vec![Position { at, terminal: None, settled: None }],
            indices: BTreeMap::from([(at, 0)]),
            contexts: &[],
            passes: Passes::Nothing,
            repairs: true,
            steps: 0,
        }
    }

    /// The terminal for the end of input.
    pub fn end(&self) -> usize {
        self.branches.trunk.tables.end()
    }

    /// The other terminals, in order of their first use.
    pub fn terminals(&self) -> impl Iterator<Item = usize> + use<> {
        let vocabulary: &'static Vocabulary = self.vocabulary;
        (0..self.end()).map(move |position| vocabulary.nth(position))
    }

    pub fn is_literal(&self, terminal: usize) -> bool {
        Terminal { vocabulary: self.vocabulary, index: terminal }.literal().is_some()
    }

    /// The terminal that `reading` last shifted or deleted.
    pub fn last_read(&self, reading: Reading) -> Option<usize> {
        self.positions[reading.at].terminal
    }

    /// The real parser less its top `count` symbols, and less what they opened.
    pub fn start(&mut self, count: usize) -> Option<Reading> {
        let top: Top = self.branches.popped(count)?;
        let reading: Reading = Reading { top, at: 0, accepted: false };
        Some(self.contexts.get(self.branches.depth(top)).map_or(reading, |&context| self.within(reading, context)))
    }

    /// What is open where `reading` stands.
    pub fn context(&self, reading: Reading) -> Context {
        self.positions[reading.at].at.context
    }

    /// `reading` at the same place in the input, but with `context` open.
    pub fn within(&mut self, reading: Reading, context: Context) -> Reading {
        self.moved(reading, At { context, ..self.positions[reading.at].at })
    }

    /// The stack of `reading`, at another position.
    pub fn moved(&mut self, reading: Reading, at: At) -> Reading {
        if at == self.positions[reading.at].at { reading } else { Reading { at: self.index(at, None), ..reading } }
    }

    /// The index of the position `at`, which is added if it is new.
    fn index(&mut self, at: At, terminal: Option<usize>) -> usize {
        *self.indices.entry(at).or_insert_with(|| {
            self.positions.push(Position { at, terminal, settled: None });
            self.positions.len() - 1
        })
    }

    /// What `reading` finds next.
    fn next(&mut self, mut reading: Reading) -> Step {
        loop {
            self.steps += 1;
            let step: Step = self.positions[reading.at].settled.unwrap_or_else(|| self.read(reading));
            if step.fault.is_none_or(|needed| needed > self.passes) {
                return step;
            }
            reading.at = step.without;
        }
    }

    /// Asks the input what is next, and remembers the answer if the stack had no say in it.
    fn read(&mut self, reading: Reading) -> Step {
        let branches = RefCell::new(&mut self.branches);
        let asked = Cell::new(false);
        let accepts = |terminal: usize| -> bool {
            asked.set(true);
            branches.borrow_mut().accepts(reading.top, terminal)
        };
        let peeked: Peeked = self.input.peek(self.positions[reading.at].at, &accepts);
        let terminal: Option<usize> = peeked.found.ok();
        let after: usize = self.index(peeked.after, terminal);
        let without: usize = if peeked.without == peeked.after { after } else { self.index(peeked.without, terminal) };
        let step: Step = Step { terminal, fault: Passes::needed_for(&peeked), after, without };
        self.positions[reading.at].settled = Some(step).filter(|_| !asked.get());
        step
    }

    /// `reading` after its next token, if it accepts that.
    pub fn shift(&mut self, reading: Reading) -> Option<Reading> {
        let Step { terminal, after, .. } = self.next(reading);
        let top: Top = self.branches.feed(reading.top, terminal?, &mut self.steps)?;
        let accepted: bool = terminal == Some(self.end());
        Some(Reading { top, at: if accepted { reading.at } else { after }, accepted })
    }

    /// `reading` as if its next token were not there, unless the input is over.
    pub fn delete(&mut self, reading: Reading) -> Option<Reading> {
        let Step { terminal, without, .. } = self.next(reading);
        (terminal != Some(self.end())).then_some(Reading { at: without, ..reading })
    }

    /// The same, but the token still opens or closes what it would, so that a string is skipped as a string.
    pub fn skip(&mut self, reading: Reading) -> Option<Reading> {
        let Step { terminal, after, .. } = self.next(reading);
        terminal.map_or(self.repairs, |terminal| terminal != self.end()).then_some(Reading { at: after, ..reading })
    }

    /// `reading` after a `terminal` that is not in the input.
    pub fn assume(&mut self, reading: Reading, terminal: usize) -> Option<Reading> {
        Some(Reading { top: self.branches.feed(reading.top, terminal, &mut self.steps)?, ..reading })
    }

    /// The same, if a repair may insert it. It opens or closes what it would in the text.
    pub fn insert(&mut self, reading: Reading, terminal: usize) -> Option<Reading> {
        let reading: Reading = has_bit(self.insertable, terminal).then(|| self.assume(reading, terminal))??;
        let at: At = self.input.insert(self.positions[reading.at].at, terminal);
        Some(self.moved(reading, at))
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
