//! Tries edits on the machine, in many ways at once, over the input that lies ahead. It knows none of the grammar's types.

use super::notes::Notes;
use crate::lex::{Context, Cursor, Fault, Origin, Peek, Peeked};
use crate::machine::{Base, Graph, Stacks, Token};
use crate::parse::Nesting;
use crate::span::Span;
use crate::terminal::Names;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::Cell;
use lr_tables::{Pairing, TerminalIdx, has_bit};

/// The steps that each token pays for.
pub const STEPS_PER_TOKEN: usize = 500;

/// To lex this many bytes takes about one step.
const BYTES_PER_STEP: usize = 16;

/// What some edits have led to.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub stacks: Stacks,
    /// An index of the trial's positions.
    pub at: usize,
    pub accepted: bool,
}

/// The methods of a [`Source`](crate::parse::Source) that take nothing from it.
pub struct Input<'a> {
    pub peek: Peek<'a>,
    pub insert: &'a dyn Fn(Cursor, TerminalIdx) -> Cursor,
    pub delete: &'a dyn Fn(&Peeked) -> Cursor,
    pub text: &'a dyn Fn(Span) -> Vec<u8>,
    /// How far a token is indented, if it starts a line.
    pub indentation: &'a dyn Fn(Span) -> Option<usize>,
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
        match peeked.found {
            Err(Fault::Misaligned) => Some(Self::Misaligned),
            _ => peeked.is_unreadable().then_some(Self::Unreadable),
        }
    }
}

/// What was read at a position.
#[derive(Clone, Copy)]
pub struct Step {
    /// `None` if the grammar has no terminal for it.
    pub terminal: Option<TerminalIdx>,
    pub span: Span,
    /// How far it is indented, if it starts a line.
    pub indent: Option<usize>,
    /// Whether it is the token for the end of a line.
    pub ends_line: bool,
    /// Whether it is the end of a prefix, after which anything may be typed.
    is_open_end: bool,
    fault: Option<Passes>,
    /// The positions after it is taken, and after it is deleted.
    after: usize,
    without: usize,
}

#[derive(Clone, Copy)]
struct Position {
    cursor: Cursor,
    /// The terminal that was first read to get here.
    terminal: Option<TerminalIdx>,
    /// What comes next, if every parser reads the same here.
    settled: Option<Step>,
}

pub struct Trial<'a> {
    pub graph: &'a mut Graph,
    pub base: Base<'a>,
    pub input: Input<'a>,
    pub names: Names<'a>,
    /// What was open before each of the base's symbols. Empty if nothing can be.
    contexts: &'a [Context],
    /// The pairs that the base has open.
    pub nesting: &'a Nesting,
    /// How many of the origin's symbols come from the latest line.
    pub line_symbols: usize,
    /// Whether more may be typed, so that to get to the end of input is to succeed.
    pub is_prefix: bool,
    /// A bit for each terminal that a repair may insert.
    pub insertable: &'a [u8],
    pub passes: Passes,
    /// The steps at which the budget is spent.
    pub limit: usize,
    /// The parser before the offending token.
    pub origin: Attempt,
    positions: Vec<Position>,
    indices: BTreeMap<Cursor, usize>,
}

impl<'a> Trial<'a> {
    /// For an error that `stacks` meet after `cursor`.
    pub fn new(
        graph: &'a mut Graph,
        base: Base<'a>,
        input: Input<'a>,
        names: Names<'a>,
        notes: &'a Notes,
        stacks: Stacks,
        cursor: Cursor,
    ) -> Self {
        Self {
            graph,
            base,
            input,
            names,
            contexts: &notes.contexts,
            nesting: &notes.nesting,
            line_symbols: 0,
            is_prefix: false,
            insertable: names.insertable,
            passes: Passes::Nothing,
            limit: 0,
            origin: Attempt { stacks, at: 0, accepted: false },
            positions: alloc::vec![Position { cursor, terminal: None, settled: None }],
            indices: BTreeMap::from([(cursor, 0)]),
        }
    }

    /// All the work that its graph has done.
    pub fn steps(&self) -> usize {
        self.graph.steps
    }

    /// The terminal for the end of input.
    pub fn end(&self) -> TerminalIdx {
        self.base.tables.end()
    }

    /// The other terminals, in order of their first use.
    pub fn terminals(&self) -> impl Iterator<Item = TerminalIdx> + use<'a> {
        let names: Names<'a> = self.names;
        (0..self.end().0).map(move |position| names.nth(position))
    }

    /// Those of them that a repair may insert.
    pub fn insertable(&self) -> impl Iterator<Item = TerminalIdx> + use<'a> {
        let insertable: &'a [u8] = self.insertable;
        self.terminals().filter(move |terminal| has_bit(insertable, terminal.0))
    }

    /// What the token of `step` opens or closes.
    pub fn pairing(&self, step: Step) -> Pairing {
        step.terminal.map_or(Pairing::default(), |terminal| self.names.pairing(terminal))
    }

    /// The terminal that `attempt` last shifted or deleted.
    pub fn last_read(&self, attempt: Attempt) -> Option<TerminalIdx> {
        self.positions[attempt.at].terminal
    }

    pub fn cursor(&self, attempt: Attempt) -> Cursor {
        self.positions[attempt.at].cursor
    }

    /// How many symbols `attempt` has.
    pub fn depth(&self, attempt: Attempt) -> usize {
        self.graph.depth(attempt.stacks)
    }

    /// Equal for equal stacks, and seldom otherwise.
    pub fn hash(&self, attempt: Attempt) -> u64 {
        self.graph.hash(self.base, attempt.stacks)
    }

    /// The origin less its top `count` symbols, and less what they opened.
    pub fn popped(&mut self, count: usize) -> Option<Attempt> {
        let attempt = Attempt { stacks: self.graph.pop(self.base, self.origin.stacks, count)?, ..self.origin };
        Some(match self.contexts.get(self.depth(attempt)) {
            Some(&context) if count > 0 => self.within(attempt, context),
            _ => attempt,
        })
    }

    /// `attempt` at the same place in the input, but with `context` open.
    pub fn within(&mut self, attempt: Attempt, context: Context) -> Attempt {
        let mut cursor: Cursor = self.cursor(attempt);
        cursor.context = context;
        self.moved(attempt, cursor)
    }

    /// The stacks of `attempt`, at another cursor.
    pub fn moved(&mut self, attempt: Attempt, cursor: Cursor) -> Attempt {
        if cursor == self.cursor(attempt) { attempt } else { Attempt { at: self.index(cursor, None), ..attempt } }
    }

    /// The index of the position at `cursor`, which is added if it is new.
    fn index(&mut self, cursor: Cursor, terminal: Option<TerminalIdx>) -> usize {
        *self.indices.entry(cursor).or_insert_with(|| {
            self.positions.push(Position { cursor, terminal, settled: None });
            self.positions.len() - 1
        })
    }

    /// What `attempt` finds next. If its stacks do not all find the same, it keeps those that do.
    pub fn next(&mut self, attempt: &mut Attempt) -> Step {
        loop {
            self.graph.steps += 1;
            let step: Step = self.positions[attempt.at].settled.unwrap_or_else(|| self.read(attempt));
            if step.is_open_end || step.fault.is_none_or(|needed| needed > self.passes) {
                return step;
            }
            attempt.at = step.without;
        }
    }

    /// Asks the input what is next, and remembers the answer if the stacks had no say in it.
    fn read(&mut self, attempt: &mut Attempt) -> Step {
        let cursor: Cursor = self.cursor(*attempt);
        let asked = Cell::new(false);
        let peek: Peek<'_> = &mut |at, accepts| {
            (self.input.peek)(at, &|terminal| {
                asked.set(true);
                accepts(terminal)
            })
        };
        let mut first: Option<(Stacks, Peeked)> = None;
        let mut others: Vec<(Stacks, Peeked)> = Vec::new();
        self.graph.lex(self.base, attempt.stacks, cursor, peek, &mut |stacks, next| {
            others.extend(first.replace((stacks, next)))
        });
        let goes_on = |&(stacks, next): &(Stacks, Peeked)| {
            next.found.is_ok_and(|it| self.graph.any_accepts(self.base, stacks, it))
        };
        let Some((stacks, next)) = others.into_iter().find(goes_on).or(first) else { lr_tables::corrupt() };
        attempt.stacks = stacks;
        self.graph.steps += next.after.offset.saturating_sub(cursor.offset) / BYTES_PER_STEP;
        let terminal: Option<TerminalIdx> = next.found.ok();
        let after: usize = self.index(next.after, terminal);
        let deleted: Cursor = (self.input.delete)(&next);
        let without: usize = if deleted == next.after { after } else { self.index(deleted, terminal) };
        let (span, is_open_end) = (next.span, self.is_prefix && next.is_last(self.end()));
        let ends_line: bool = next.origin == Origin::Line
            || !span.is_empty() && terminal.and_then(|it| self.names.literal(it)) == Some("\n");
        let indent: Option<usize> = (self.input.indentation)(span);
        let step =
            Step { terminal, span, indent, ends_line, is_open_end, fault: Passes::needed_for(&next), after, without };
        if !asked.get() {
            self.positions[attempt.at].settled = Some(step);
        }
        step
    }

    /// `attempt` after its next token, if it accepts that.
    pub fn shift(&mut self, mut attempt: Attempt) -> Option<Attempt> {
        let Step { terminal, after, is_open_end, .. } = self.next(&mut attempt);
        if is_open_end {
            return Some(Attempt { accepted: true, ..attempt });
        }
        let attempt: Attempt = self.assume(attempt, terminal?)?;
        Some(if attempt.accepted { attempt } else { Attempt { at: after, ..attempt } })
    }

    /// `attempt` as if its next token were not there, unless the input is over.
    pub fn delete(&mut self, mut attempt: Attempt) -> Option<Attempt> {
        let Step { terminal, without, is_open_end, .. } = self.next(&mut attempt);
        (terminal != Some(self.end()) && !is_open_end).then_some(Attempt { at: without, ..attempt })
    }

    /// `attempt` past its next token, which still opens or closes what it would, so that a string is skipped as a string.
    /// Without repair, only a token of the grammar can be skipped.
    pub fn skip(&mut self, mut attempt: Attempt) -> Option<Attempt> {
        let Step { terminal, after, .. } = self.next(&mut attempt);
        terminal
            .map_or(self.names.repairs, |terminal| terminal != self.end())
            .then_some(Attempt { at: after, ..attempt })
    }

    /// `attempt` after a `terminal` that is not in the input.
    pub fn assume(&mut self, attempt: Attempt, terminal: TerminalIdx) -> Option<Attempt> {
        let token = Token { terminal, span: Span::default(), last_end: 0 };
        let stacks: Stacks = self.graph.feed(&self.base, attempt.stacks, token).ok()??;
        Some(Attempt { stacks, accepted: terminal == self.end(), ..attempt })
    }

    /// [`Self::assume`], if a repair may insert `terminal`. It opens or closes what it would in the text.
    pub fn insert(&mut self, attempt: Attempt, terminal: TerminalIdx) -> Option<Attempt> {
        let attempt: Attempt = has_bit(self.insertable, terminal.0).then(|| self.assume(attempt, terminal))??;
        Some(self.moved(attempt, (self.input.insert)(self.cursor(attempt), terminal)))
    }

    /// How many tokens `attempt` can take, up to `most`, which accepting the input counts as.
    pub fn reach(&mut self, mut attempt: Attempt, most: usize) -> usize {
        let size = self.graph.size();
        let mut count: usize = 0;
        while count < most && !attempt.accepted {
            let Some(next) = self.shift(attempt) else { break };
            (attempt, count) = (next, count + 1);
        }
        self.graph.truncate(size);
        if attempt.accepted { most } else { count }
    }
}
