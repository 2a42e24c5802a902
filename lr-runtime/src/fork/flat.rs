//! A quick way through the commonest fork: one whose rivals come to no other fork, and do not meet before one is left.
//!
//! Each reading is then a plain stack, which takes a fraction of the work that the graph does.

use super::is_fork;
use super::rivals::Rivals;
use crate::machine::{Halt, Machine, run, run_from};
use crate::tables::{ACCEPT, ERROR, Tables, corrupt};
use alloc::vec::Vec;

/// The reductions that each token pays for. If more are needed the graph takes over, since its work is bounded.
const STEPS_PER_TOKEN: usize = 128;

/// One reading.
#[derive(Default)]
struct Reading {
    rival: usize,
    /// How many of the parser's entries it has kept.
    kept: usize,
    /// The state under each entry above those.
    pushed: Vec<usize>,
    state: usize,
}

/// The readings of one fork. Their vectors are kept for the next.
#[derive(Default)]
pub struct Flat {
    /// Those that are alive come first.
    readings: Vec<Reading>,
    alive: usize,
    steps: usize,
}

/// What came of a terminal.
pub enum Progress {
    /// Several readings take it.
    Open,
    /// Only that of this rival does.
    Won(usize),
    /// It takes the graph to say.
    Unknown,
}

impl Flat {
    /// Starts a reading for each rival of the fork that `parser` is at before `terminal`.
    #[inline(always)]
    pub fn start(&mut self, parser: &Machine<'_, impl Fn(usize) -> usize>, rivals: Rivals<'_>, terminal: usize) {
        self.alive = 0;
        self.steps = 0;
        for (rival, _) in rivals.all(parser.state, terminal) {
            if self.alive == self.readings.len() {
                self.readings.push(Reading::default());
            }
            let reading: &mut Reading = &mut self.readings[self.alive];
            reading.pushed.clear();
            (reading.rival, reading.kept, reading.state) = (rival, parser.depth, parser.state);
            self.alive += 1;
        }
    }

    /// Gives `terminal` to every reading. If it `is_first`, each starts with its own rival.
    #[inline(always)]
    pub fn feed(
        &mut self,
        parser: &Machine<'_, impl Fn(usize) -> usize>,
        rivals: Rivals<'_>,
        terminal: usize,
        is_first: bool,
    ) -> Progress {
        self.steps += STEPS_PER_TOKEN;
        for index in (0..self.alive).rev() {
            let reading: &mut Reading = &mut self.readings[index];
            let cell: usize =
                if is_first { rivals.cell(reading.rival) } else { parser.tables.action(reading.state, terminal) };
            match reading.feed(parser, cell, terminal, &mut self.steps) {
                Some(true) => {}
                Some(false) => {
                    self.alive -= 1;
                    self.readings.swap(index, self.alive);
                }
                None => return Progress::Unknown,
            }
        }
        match &self.readings[..self.alive] {
            [only] => Progress::Won(only.rival),
            [one, other, ..]
                if terminal != parser.tables.end() && !one.may_have_met(other, parser, rivals, terminal) =>
            {
                Progress::Open
            }
            _ => Progress::Unknown,
        }
    }

    /// The machine of each reading that is alive.
    #[inline(always)]
    pub fn machines<'a>(
        &'a self,
        parser: &'a Machine<'a, impl Fn(usize) -> usize>,
    ) -> impl Iterator<Item = Machine<'a, impl Fn(usize) -> usize>> {
        self.readings[..self.alive].iter().map(move |reading| Machine {
            tables: parser.tables,
            state: reading.state,
            depth: reading.depth(),
            below: move |entry: usize| reading.below(parser, entry),
            shortcuts: None,
        })
    }
}

impl Reading {
    #[inline(always)]
    fn depth(&self) -> usize {
        self.kept + self.pushed.len()
    }

    /// The state under an entry, or over the last.
    #[inline(always)]
    fn below(&self, parser: &Machine<'_, impl Fn(usize) -> usize>, entry: usize) -> usize {
        match entry.checked_sub(self.kept + 1) {
            Some(index) => self.pushed.get(index).copied().unwrap_or(self.state),
            None => (parser.below)(entry),
        }
    }

    /// Makes the move `cell`, and all that follow it up to the next token. Says whether `terminal` is taken, unless it
    /// comes to a fork or runs out of `steps`.
    #[inline(always)]
    fn feed(
        &mut self,
        parser: &Machine<'_, impl Fn(usize) -> usize>,
        cell: usize,
        terminal: usize,
        steps: &mut usize,
    ) -> Option<bool> {
        let tables: &Tables<'_> = parser.tables;
        let mut halt = Halt { state: self.state, cell };
        if tables.is_hook(cell) {
            halt =
                run_from(tables, halt, Some(terminal), |hook, state| self.reduce(parser, hook, state, steps)).ok()?;
        }
        self.state = halt.state;
        if halt.cell == ERROR {
            return (!is_fork(tables, halt.state, terminal)).then_some(false);
        } else if halt.cell != ACCEPT {
            self.pushed.push(halt.state);
            let after: usize = tables.after_shift(halt.cell);
            self.state = run(tables, after, None, |hook, state| self.reduce(parser, hook, state, steps)).ok()?.state;
        }
        Some(true)
    }

    /// Reduces by `hook` in `state`, and returns the goto, if there are `steps` left.
    #[inline(always)]
    fn reduce(
        &mut self,
        parser: &Machine<'_, impl Fn(usize) -> usize>,
        hook: usize,
        state: usize,
        steps: &mut usize,
    ) -> Result<usize, ()> {
        *steps = steps.checked_sub(1).ok_or(())?;
        let (length, column): (usize, usize) = parser.tables.hook(hook);
        let Some(depth @ 1..) = (self.depth() + 1).checked_sub(length) else { corrupt() };
        if length == 0 {
            self.pushed.push(state);
        }
        self.kept = self.kept.min(depth);
        self.pushed.truncate(depth - self.kept);
        Ok(parser.tables.goto(self.below(parser, depth), column))
    }

    /// Whether the two stacks are the same, or first differ in states that had the same rule on top before `terminal`.
    #[inline(always)]
    fn may_have_met(
        &self,
        other: &Self,
        parser: &Machine<'_, impl Fn(usize) -> usize>,
        rivals: Rivals<'_>,
        terminal: usize,
    ) -> bool {
        let entries = self.kept.min(other.kept) + 1..self.depth().min(other.depth()) + 2;
        let mut pairs = entries.map(|entry| [self.below(parser, entry), other.below(parser, entry)]);
        match pairs.find(|[own, rival]| own != rival).map(|pair| pair.map(|state| rivals.symbol(state, terminal))) {
            Some([own, rival]) => own == rival && own != 0,
            None => self.depth() == other.depth(),
        }
    }
}
