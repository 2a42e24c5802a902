//! Stacks of states alone, which share their lower entries with the parser's stack and with each other.

use super::shortcuts::Descent;
use super::{Halt, Machine, run};
use crate::tables::{ACCEPT, ERROR};
use alloc::vec::Vec;
use core::convert::Infallible;

/// One stack, known by its top.
#[derive(Clone, Copy, Debug)]
pub struct Top {
    /// The parser's own entries are numbered first.
    entry: usize,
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
}

/// Adds `number` to a hash.
pub fn mix(hash: u64, number: usize) -> u64 {
    (hash ^ hash >> 32 ^ number as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl<'a> Branches<'a> {
    pub fn new(trunk: Machine<'a, &'a dyn Fn(usize) -> usize>) -> Self {
        Self { trunk, entries: Vec::new() }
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
    }

    pub fn depth(&self, top: Top) -> usize {
        self.entry(top.entry).depth
    }

    /// Equal for equal stacks, and seldom otherwise.
    pub fn hash(&self, top: Top) -> u64 {
        mix(self.entry(top.entry).hash, top.state)
    }

    /// The parser's stack less its top `count` entries.
    pub fn popped(&self, count: usize) -> Option<Top> {
        let entry: usize = self.trunk.depth.checked_sub(count)?;
        Some(Top { entry, state: if count == 0 { self.trunk.state } else { (self.trunk.below)(entry + 1) } })
    }

    pub fn accepts(&mut self, top: Top, terminal: usize) -> bool {
        let kept: usize = self.pushed();
        let (_, cell): (Top, usize) = self.reduce(top.entry, top.state, Some(terminal), &mut 0);
        self.truncate(kept);
        cell != ERROR
    }

    /// The stack after `terminal` and the reductions that must follow it, if it is accepted. Adds to `steps`.
    pub fn feed(&mut self, top: Top, terminal: usize, steps: &mut usize) -> Option<Top> {
        let kept: usize = self.pushed();
        match self.reduce(top.entry, top.state, Some(terminal), steps) {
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
