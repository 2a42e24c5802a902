//! Moves several readings through the input together. Each has its own cursor, so it lexes as it would alone.
//!
//! Tokens are fed in the order in which they start. So readings that come to the same token are merged before any goes
//! past it, and the last to fail are those that got farthest.

use super::base::Base;
use super::forking::Progress;
use super::graph::{Graph, Spent, Stacks, Token};
use crate::lex::{Cursor, Fault, Origin, Peek, Peeked};
use crate::span::Span;
use alloc::vec::Vec;
use lr_tables::TerminalIdx;

/// Some stacks that have read the text up to one cursor.
#[derive(Clone, Copy)]
pub struct Reading {
    pub stacks: Stacks,
    pub cursor: Cursor,
    /// Where its last token ends.
    last_end: usize,
}

impl Reading {
    pub fn new(stacks: Stacks, cursor: Cursor) -> Self {
        Self { stacks, cursor, last_end: 0 }
    }
}

/// The readings that are alive.
#[derive(Default)]
pub struct Readings {
    /// Those that have yet to lex their next token. After they have all failed, the last ones that did.
    waiting: Vec<Reading>,
    /// The others, each with that token.
    lexed: Vec<(Reading, Peeked)>,
    /// Whether some of those tokens are unfinished. They keep their places, as the order decides which failure is shown.
    is_starved: bool,
    failed: Vec<(Reading, Peeked)>,
    /// The token that was fed last.
    last_span: Span,
}

/// The order of feeding. A layout token comes before the text that starts at the same offset.
fn turn(token: &Peeked) -> (usize, bool) {
    (token.span.start, token.origin == Origin::Input)
}

impl Readings {
    /// Starts again with one.
    pub fn start(&mut self, reading: Reading) {
        self.waiting.clear();
        self.lexed.clear();
        self.waiting.push(reading);
    }

    /// Those that have taken all the tokens so far; or after they have failed, those that got farthest.
    pub fn waiting(&self) -> impl Iterator<Item = Reading> {
        self.waiting.iter().copied()
    }

    /// After they have all failed: the token at fault, and the reading that found it.
    pub fn failure(&self) -> (Reading, Peeked) {
        self.failed[0]
    }

    /// The stacks of one that is alive.
    pub fn first(&self) -> Option<Stacks> {
        self.waiting().chain(self.lexed.iter().map(|&(reading, _)| reading)).next().map(|reading| reading.stacks)
    }

    /// The span of the token that was fed last.
    pub fn last_span(&self) -> Span {
        self.last_span
    }

    /// Lets every reading lex its next token, and feeds those tokens that start first.
    pub fn step(&mut self, graph: &mut Graph, base: Base<'_>, peek: Peek<'_>) -> Progress {
        if self.is_starved {
            for (reading, token) in core::mem::take(&mut self.lexed) {
                match token.found {
                    Err(Fault::Unfinished) => self.lex(graph, base, Reading { cursor: token.after, ..reading }, peek),
                    _ => self.lexed.push((reading, token)),
                }
            }
        }
        while let Some(reading) = self.waiting.pop() {
            self.lex(graph, base, reading, peek);
        }
        self.is_starved = self.lexed.iter().any(|(_, token)| matches!(token.found, Err(Fault::Unfinished)));
        if self.is_starved {
            return Progress::Starved;
        }
        let now: Option<(usize, bool)> = self.lexed.iter().map(|(_, token)| turn(token)).min();
        let end: TerminalIdx = base.tables.end();
        self.failed.clear();
        while let Some(index) = self.lexed.iter().position(|(_, token)| Some(turn(token)) == now) {
            let (mut reading, token) = self.lexed.swap_remove(index);
            graph.steps += self.lexed.len();
            self.lexed.retain(|(other, its)| {
                let is_same: bool = (its.found, its.span) == (token.found, token.span);
                let is_twin: bool = is_same && (its.after == token.after || token.found == Ok(end));
                if is_twin {
                    reading.stacks = graph.union(base, reading.stacks, other.stacks);
                }
                !is_twin
            });
            self.last_span = token.span;
            let feed = |terminal: TerminalIdx| -> Result<Option<Stacks>, Spent> {
                graph.feed(&base, reading.stacks, Token { terminal, span: token.span, last_end: reading.last_end })
            };
            match token.found.map_or(Ok(None), feed) {
                Ok(Some(stacks)) => {
                    self.waiting.push(Reading { stacks, cursor: token.after, last_end: token.span.end })
                }
                Ok(None) => self.failed.push((reading, token)),
                Err(Spent) => return Progress::Spent(token.span),
            }
            if token.found == Ok(end) && !self.waiting.is_empty() {
                return Progress::Settled;
            }
        }
        match (self.waiting.len() + self.lexed.len(), self.first()) {
            (_, None) => self.fail(),
            (1, Some(stacks)) if graph.is_single(stacks) => Progress::Settled,
            (1, Some(stacks)) if self.lexed.is_empty() => {
                let token = Token { terminal: end, span: self.last_span, last_end: self.last_span.end };
                let Some(met) = graph.meet(base, stacks, token) else { return Progress::Open };
                self.waiting[0].stacks = met;
                Progress::Settled
            }
            _ => Progress::Open,
        }
    }

    #[inline]
    fn lex(&mut self, graph: &mut Graph, base: Base<'_>, reading: Reading, peek: Peek<'_>) {
        let found = &mut |stacks: Stacks, token: Peeked| self.lexed.push((Reading { stacks, ..reading }, token));
        graph.lex(base, reading.stacks, reading.cursor, peek, found);
    }

    /// Keeps the readings that failed last. Of their tokens, which start at one place, the longest is at fault.
    fn fail(&mut self) -> Progress {
        let longest: Option<usize> = (0..self.failed.len()).max_by_key(|&index| self.failed[index].1.span.end);
        self.failed.swap(0, longest.unwrap_or(0));
        self.waiting.extend(self.failed.iter().map(|&(reading, _)| reading));
        Progress::Failed
    }

    /// Lets the graph free what only readings that have failed could reach.
    pub fn collect(&mut self, graph: &mut Graph) {
        if graph.is_worth_collecting() {
            let alive = self.waiting.iter_mut().chain(self.lexed.iter_mut().map(|(reading, _)| reading));
            graph.collect(alive.map(|reading| &mut reading.stacks).collect());
        }
    }
}
