//! Forks: where a cell has several moves, the parser follows them all on states alone, until one reading is left.
//!
//! It then goes through the same tokens again with its hooks, and at each fork takes that reading's rival. So whoever
//! feeds a [`Fork`] keeps the tokens until it is settled.

mod branches;
mod flat;
mod graph;
mod replay;
mod rivals;

pub use branches::Tries;
pub use graph::Ground;
pub use replay::{Parting, Replay};

use crate::machine::{Halt, Machine};
use crate::span::Span;
use crate::tables::{ERROR, Tables};
use alloc::vec::Vec;
use core::cell::RefCell;
use graph::{Graph, MOST_STEPS, Spent, Tie};
use rivals::Rivals;

/// How many steps each token pays for. Up to [`MOST_STEPS`] more may be owed.
const STEPS_PER_TOKEN: usize = 1 << 10;

/// What came of a terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fed {
    /// No reading takes it, and nothing has changed.
    Refused,
    /// Several readings do.
    Open,
    /// One reading is left, and [`Fork::choice`] has its way.
    Settled,
    /// The work has passed its bound.
    Spent,
}

/// The readings since a fork, or the way of the one that won.
#[derive(Default)]
pub struct Fork {
    /// Sources ask what it accepts through a shared reference.
    graph: RefCell<Graph>,
    is_open: bool,
    /// The terminals that were fed since it opened.
    pub tokens: Vec<(usize, Span)>,
    /// The rival to take at each fork to come, last first.
    choices: Vec<usize>,
    ties: Vec<Tie>,
    /// How many of the graph's steps are paid for.
    paid: usize,
}

/// Whether the cell of `state` for `terminal` is a fork.
#[inline(always)]
fn is_fork(tables: &Tables<'_>, state: usize, terminal: usize) -> bool {
    Rivals::of(tables).is_some_and(|rivals| rivals.first(state, terminal).is_some())
}

impl Fork {
    /// Whether several readings are alive.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Whether some reading of `parser` would shift or accept `terminal`.
    #[inline]
    pub fn accepts(&self, parser: &Machine<'_, impl Fn(usize) -> usize>, terminal: usize) -> bool {
        if !self.is_open {
            let halt: Halt = parser.halt(terminal);
            if halt.cell != ERROR || !is_fork(parser.tables, halt.state, terminal) {
                return halt.cell != ERROR;
            }
        }
        self.any_accepts(parser.erased(), terminal)
    }

    fn any_accepts(&self, ground: Ground<'_>, terminal: usize) -> bool {
        let graph: &mut Graph = &mut self.graph.borrow_mut();
        if !self.is_open {
            graph.start(ground);
        }
        graph.accepts(ground, graph.levels() - 1, terminal)
    }

    /// Gives `terminal` to every reading. Unless it is open, the parser is at a fork for that terminal.
    pub fn feed(&mut self, ground: Ground<'_>, terminal: usize, span: Span) -> Fed {
        let graph: &mut Graph = self.graph.get_mut();
        if !self.is_open {
            graph.start(ground);
            self.tokens.clear();
            self.ties.clear();
        }
        let is_settled: Result<bool, Spent> = match graph.feed(ground, self.tokens.len(), terminal) {
            Ok(None) => return Fed::Refused,
            Ok(Some(_)) => graph.settle(ground, &mut self.choices, &mut self.ties),
            Err(Spent) => Err(Spent),
        };
        self.tokens.push((terminal, span));
        self.paid = graph.steps.min(self.paid + STEPS_PER_TOKEN);
        self.is_open = matches!(is_settled, Ok(false));
        match is_settled {
            Ok(is_settled) if graph.steps - self.paid <= MOST_STEPS => {
                [Fed::Open, Fed::Settled][usize::from(is_settled)]
            }
            _ => Fed::Spent,
        }
    }

    /// Notes a terminal that came to no fork, as if it had settled one.
    #[inline]
    pub fn pass(&mut self, terminal: usize, span: Span) {
        self.tokens.clear();
        self.tokens.push((terminal, span));
    }

    /// The move to make at the next fork, if that is settled.
    #[inline]
    pub fn choice(&mut self, tables: &Tables<'_>) -> Option<usize> {
        Some(Rivals::of(tables)?.cell(self.choices.pop()?))
    }

    /// Takes the spans that the reading which has just won reads in two ways. `entry` gives the span of one of the parser's.
    pub fn ties(&mut self, entry: impl Fn(usize) -> Span) -> impl Iterator<Item = Span> {
        let fed: &[(usize, Span)] = &self.tokens;
        self.ties.drain(..).map(move |Tie { entries, tokens }| {
            let at: usize = fed.get(tokens.start).map_or(0, |(_, span)| span.start);
            let spans = entries.map(&entry).chain(fed[tokens].iter().map(|&(_, span)| span));
            // A symbol that matched nothing starts after its end.
            let mut spans = spans.filter(|span| span.start <= span.end);
            let first: Span = spans.next().unwrap_or(Span { start: at, end: at });
            Span { start: first.start, end: spans.next_back().unwrap_or(first).end }
        })
    }

    /// See [`Graph::spine`].
    pub fn spine(&mut self) -> Option<(Vec<usize>, usize)> {
        self.is_open.then(|| self.graph.get_mut().spine())
    }

    /// Goes back to the readings after the first `tokens`.
    pub fn rewind(&mut self, tokens: usize) {
        self.graph.get_mut().truncate(tokens + 1);
        self.tokens.truncate(tokens);
        self.is_open = tokens > 0;
    }
}
