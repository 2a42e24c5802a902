//! Where a cell has several moves, the machine follows them all until one reading is left.
//!
//! The real parser then goes through the same input with its hooks, and at each fork takes that reading's rival. It lexes
//! text again, and gets the same tokens, since it is then the very parser that the reading stood for.

use super::base::{Base, Halt};
use super::forking::{Forking, Progress};
use super::graph::{self, Graph, MOST_STEPS, Stacks, Tie};
use super::readings::{Reading, Readings};
use crate::error::Takers;
use crate::lex::{Cursor, Peek, Peeked};
use crate::span::Span;
use alloc::vec::Vec;
use lr_tables::{Move, Rival, State, TerminalIdx};

/// How many steps each token pays for. Up to [`MOST_STEPS`] more may be owed.
const STEPS_PER_TOKEN: usize = 1 << 10;

/// The readings since a fork, or the choices of the one that won. Its memory is kept from one fork to the next.
#[derive(Default)]
pub struct Fork {
    pub(crate) graph: Graph,
    pub(crate) readings: Readings,
    is_open: bool,
    /// The rival to take at each fork to come, last first.
    choices: Vec<Rival>,
    /// The ties on the way, last first.
    ties: Vec<Tie>,
    /// How many of the graph's steps are paid for.
    paid: usize,
}

impl Fork {
    /// Closes the fork in favour of the first of `stacks`, or forgets the choices that are left if there are none.
    pub(crate) fn choose(&mut self, stacks: Option<Stacks>) {
        self.is_open = false;
        self.choices.clear();
        self.ties.clear();
        if let Some(stacks) = stacks {
            self.graph.choices(stacks, &mut self.choices, &mut self.ties);
        }
    }
}

impl Forking for Fork {
    const HAS_FORKS: bool = true;
    type SpanSlot = Span;
    type Slot<T: Default> = T;

    fn slot<T: Default>(slot: &mut T) -> Option<&mut T> {
        Some(slot)
    }

    #[inline(always)]
    fn accepts(base: Base<'_>, terminal: TerminalIdx) -> bool {
        let Halt { state, action } = base.halt(terminal);
        action != Move::ERROR || base.tables.is_fork(state, terminal) && graph::base_accepts(base, terminal, &|_| true)
    }

    fn takers(base: Base<'_>, terminal: TerminalIdx, found: &dyn Fn(State)) {
        match base.halt(terminal) {
            Halt { state, action } if action != Move::ERROR => found(state),
            Halt { state, .. } if base.tables.is_fork(state, terminal) => {
                graph::base_accepts(base, terminal, &|state| {
                    found(state);
                    false
                });
            }
            _ => {}
        }
    }

    fn each_reading(&self, base: Base<'_>, visit: &mut dyn FnMut(Cursor, Takers<'_>)) {
        for Reading { stacks, cursor, .. } in self.readings.waiting() {
            visit(cursor, &|terminal, found| self.graph.takers(base, stacks, terminal, found));
        }
    }

    fn is_open(&self) -> bool {
        self.is_open
    }

    fn any_accepts(&self, base: Base<'_>, terminal: TerminalIdx) -> bool {
        if !self.is_open {
            return Self::accepts(base, terminal);
        }
        self.readings.waiting().any(|reading| self.graph.any_accepts(base, reading.stacks, terminal))
    }

    fn step(&mut self, base: Base<'_>, peek: Peek<'_>) -> Progress {
        let is_first: bool = !core::mem::replace(&mut self.is_open, true);
        if is_first {
            self.readings.start(Reading::new(self.graph.start(base), Cursor::default()));
        }
        let steps: usize = self.graph.steps;
        let progress: Progress = self.readings.step(&mut self.graph, base, peek);
        if let Progress::Starved = progress {
            // How a stream is cut has no bearing on the bound.
            self.graph.steps = steps;
            return progress;
        }
        self.paid = self.graph.steps.min(self.paid + STEPS_PER_TOKEN);
        match progress {
            _ if self.graph.steps - self.paid > MOST_STEPS => return Progress::Spent(self.readings.last_span()),
            Progress::Failed if is_first => {
                self.is_open = false;
                return Progress::Refused;
            }
            Progress::Settled => self.choose(self.readings.first()),
            Progress::Open => self.readings.collect(&mut self.graph),
            _ => {}
        }
        progress
    }

    fn failure(&self) -> Peeked {
        self.readings.failure().1
    }

    #[inline(always)]
    fn has_choices(&self) -> bool {
        !self.choices.is_empty()
    }

    #[inline(always)]
    fn choice(&mut self) -> Option<Rival> {
        self.choices.pop()
    }

    #[inline(always)]
    fn tie(&mut self, entry: impl Fn(usize) -> Span) -> Option<Span> {
        let Tie { entries, tokens, at } = self.ties.pop()?;
        // A symbol that matched nothing starts after its end.
        let mut spans = entries.map(entry).chain([tokens]).filter(|span| span.start <= span.end);
        let first: Span = spans.next().unwrap_or(Span { start: at, end: at });
        Some(Span { start: first.start, end: spans.next_back().unwrap_or(first).end })
    }
}
