//! Stacks of states alone, which share their lower entries with the parser's stack and with each other.

use super::shortcuts::Descent;
use super::{Halt, Machine, run};
use crate::tables::{ACCEPT, ERROR};
use alloc::vec::Vec;
use core::convert::Infallible;

/// In place of a state: a branch stands for several stacks.
const SEVERAL: usize = ERROR;

/// How many steps of the [`Readings`] take about as long as one here.
const READING_STEPS: usize = 3;

/// The stacks that a branch stands for once it has passed a fork.
#[derive(Clone, Copy)]
pub struct Several {
    /// The number by which [`Readings`] knows them.
    pub level: usize,
    /// How many entries one of them has.
    pub depth: usize,
    pub hash: u64,
}

/// Follows branches through forks. What takes a `name` keeps its result until that name is truncated.
pub trait Readings {
    fn is_fork(&self, state: usize, terminal: usize) -> bool;
    /// Feeds a stack: the parser's lowest `entries`, more entries over the `states`, and the state `top`.
    fn part(&mut self, entries: usize, states: &[usize], top: usize, terminal: usize, name: usize) -> Option<Several>;
    fn feed(&mut self, level: usize, terminal: usize, name: usize) -> Option<Several>;
    fn describe(&self, level: usize) -> Several;
    /// Frees the results from this name on.
    fn truncate(&mut self, name: usize);
    /// The work done so far.
    fn steps(&self) -> usize;
}

/// One stack, known by its top.
#[derive(Clone, Copy, Debug)]
pub struct Top {
    /// The parser's own entries are numbered first.
    entry: usize,
    /// [`SEVERAL`] if it has passed a fork. Its entry then has a level of the [`Readings`] in place of a state.
    state: usize,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    below: usize,
    parent: usize,
    depth: usize,
    /// Of all the states down to the parser's stack, and of where they join it.
    hash: u64,
}

/// The parser's stack, and the entries that tries have pushed on it.
pub struct Branches<'a> {
    pub trunk: Machine<'a, &'a dyn Fn(usize) -> usize>,
    entries: Vec<Entry>,
    readings: Option<&'a mut dyn Readings>,
    /// If the parser is in a fork: how many levels its spine has, which are the first entries, and the depth of the lowest.
    spine: Option<(usize, usize)>,
}

/// Adds `number` to a hash.
pub fn mix(hash: u64, number: usize) -> u64 {
    (hash ^ hash >> 32 ^ number as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl<'a> Branches<'a> {
    pub fn new(trunk: Machine<'a, &'a dyn Fn(usize) -> usize>) -> Self {
        Self { trunk, entries: Vec::new(), readings: None, spine: None }
    }

    /// Lets branches go through forks. If the parser is in one, `spine` has its levels and the depth of the lowest.
    pub fn follow_forks(&mut self, readings: &'a mut dyn Readings, spine: Option<(&[usize], usize)>) {
        if let Some((levels, floor)) = spine {
            for (depth, &level) in (floor..).zip(levels) {
                self.push_several(Several { depth, ..readings.describe(level) });
            }
            self.spine = Some((levels.len(), floor));
        }
        self.readings = Some(readings);
    }

    fn push_several(&mut self, Several { level, depth, hash }: Several) -> Top {
        self.entries.push(Entry { below: level, parent: 0, depth, hash });
        Top { entry: self.trunk.depth + self.entries.len(), state: SEVERAL }
    }

    #[inline]
    fn entry(&self, number: usize) -> Entry {
        match number.checked_sub(self.trunk.depth + 1) {
            Some(index) => self.entries[index],
            None if number == 0 => Entry::default(),
            None => {
                Entry { below: (self.trunk.below)(number), parent: number - 1, depth: number, hash: mix(0, number) }
            }
        }
    }

    fn push(&mut self, parent: usize, below: usize) -> usize {
        let Entry { depth, hash, .. } = self.entry(parent);
        self.entries.push(Entry { below, parent, depth: depth + 1, hash: mix(hash, below) });
        self.trunk.depth + self.entries.len()
    }

    /// How many entries tries have pushed.
    pub fn pushed(&self) -> usize {
        self.entries.len()
    }

    /// Frees all but the first `pushed` of those.
    pub fn truncate(&mut self, pushed: usize) {
        self.entries.truncate(pushed);
        if let Some(readings) = &mut self.readings {
            readings.truncate(pushed);
        }
    }

    pub fn depth(&self, top: Top) -> usize {
        self.entry(top.entry).depth
    }

    /// Equal for equal stacks, and seldom otherwise.
    pub fn hash(&self, top: Top) -> u64 {
        mix(self.entry(top.entry).hash, top.state)
    }

    /// How many symbols the parser's stack has, or its spine if it is in a fork.
    pub fn symbols(&self) -> usize {
        self.spine.map_or(self.trunk.depth, |(levels, floor)| floor + levels - 1)
    }

    /// At each depth under this one, that stack is the parser's own.
    pub fn floor(&self) -> usize {
        self.spine.map_or(self.trunk.depth, |(_, floor)| floor)
    }

    /// That stack less its top `count` symbols.
    pub fn popped(&self, count: usize) -> Option<Top> {
        let entry: usize = self.symbols().checked_sub(count)?;
        if let Some(index) = self.spine.and_then(|(_, floor)| entry.checked_sub(floor)) {
            return Some(Top { entry: self.trunk.depth + 1 + index, state: SEVERAL });
        }
        Some(Top { entry, state: if count == 0 { self.trunk.state } else { (self.trunk.below)(entry + 1) } })
    }

    /// Whether the move of `top` for `terminal` is a reduction.
    pub fn reduces(&self, top: Top, terminal: usize) -> bool {
        top.state != SEVERAL && self.trunk.tables.is_hook(self.trunk.tables.action(top.state, terminal))
    }

    pub fn accepts(&mut self, top: Top, terminal: usize) -> bool {
        let kept: usize = self.pushed();
        let is_taken: bool = match self.readings {
            None => self.reduce(top.entry, top.state, Some(terminal), &mut 0).1 != ERROR,
            Some(_) => self.feed(top, terminal, &mut 0).is_some(),
        };
        self.truncate(kept);
        is_taken
    }

    /// The stack after `terminal` and the reductions that must follow it, if it is accepted. Adds to `steps`.
    pub fn feed(&mut self, top: Top, terminal: usize, steps: &mut usize) -> Option<Top> {
        let kept: usize = self.pushed();
        match self.reduce(top.entry, top.state, Some(terminal), steps) {
            (top, ERROR) if self.readings.is_some() => self.feed_readings(top, terminal, kept, steps),
            (_, ERROR) => {
                self.truncate(kept);
                None
            }
            (top, ACCEPT) => Some(top),
            (top, shift) => {
                let entry: usize = self.push(top.entry, top.state);
                Some(self.reduce(entry, self.trunk.tables.after_shift(shift), None, steps).0)
            }
        }
    }

    /// [`Self::feed`] for a branch that has no one move. Of the entries that were pushed before, only `kept` stay.
    #[cold]
    fn feed_readings(&mut self, top: Top, terminal: usize, kept: usize, steps: &mut usize) -> Option<Top> {
        let readings: &'a mut dyn Readings = self.readings.take()?;
        let before: usize = readings.steps();
        let several: Option<Several> = if top.state == SEVERAL {
            readings.feed(self.entry(top.entry).below, terminal, kept)
        } else if readings.is_fork(top.state, terminal) {
            let mut states: Vec<usize> = Vec::new();
            let mut entry: usize = top.entry;
            while entry > self.trunk.depth {
                states.push(self.entry(entry).below);
                entry = self.entry(entry).parent;
            }
            states.reverse();
            readings.part(entry, &states, top.state, terminal, kept)
        } else {
            None
        };
        *steps += (readings.steps() - before) / READING_STEPS;
        self.readings = Some(readings);
        self.entries.truncate(kept);
        Some(self.push_several(several?))
    }

    /// [`run`] on the stack whose top is `entry`. Returns the stack after it, and the cell at which it stopped.
    fn reduce(&mut self, mut entry: usize, cell: usize, terminal: Option<usize>, steps: &mut usize) -> (Top, usize) {
        let Machine { tables, shortcuts, depth, .. } = self.trunk;
        let mut descent = Descent::new(shortcuts, terminal);
        let Ok(Halt { state, cell }) = run::<Infallible>(tables, cell, terminal, |hook, state| {
            let (length, mut column): (usize, usize) = tables.hook(hook);
            entry = match length {
                0 => self.push(entry, state),
                _ => (1..length).fold(entry, |upper, _| self.entry(upper).parent),
            };
            if entry <= depth {
                (entry, column) = descent.land(entry, column);
            }
            *steps += 1;
            Ok(tables.goto(self.entry(entry).below, column))
        });
        descent.finish();
        *steps += 1;
        (Top { entry, state }, cell)
    }
}
