//! Stacks of states alone, which share their lower parts with the real one.

use super::shortcuts::{Landing, STRIDE, Shortcuts};
use crate::tables::{ACCEPT, ERROR, Tables};
use alloc::vec::Vec;
use core::cell::RefCell;

/// A stack. Entries are numbered from 1, the real ones first.
#[derive(Clone, Copy, Debug)]
pub struct Top {
    entry: usize,
    state: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    below: usize,
    parent: usize,
    depth: usize,
    /// Of all the states down to the real stack, and where they join it.
    hash: u64,
}

/// The real stack, and the entries that trials have pushed on it.
pub struct Stacks<'a> {
    pub tables: &'a Tables<'a>,
    below: &'a dyn Fn(usize) -> usize,
    real: Top,
    entries: Vec<Entry>,
    shortcuts: &'a RefCell<Shortcuts>,
}

pub fn mix(hash: u64, number: usize) -> u64 {
    (hash ^ hash >> 32 ^ number as u64).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl<'a> Stacks<'a> {
    /// The real stack has `depth` entries, with the states `below` them, and is in `state`.
    pub fn new(
        tables: &'a Tables<'a>,
        state: usize,
        depth: usize,
        below: &'a dyn Fn(usize) -> usize,
        shortcuts: &'a RefCell<Shortcuts>,
    ) -> Self {
        Self { tables, below, real: Top { entry: depth, state }, entries: Vec::new(), shortcuts }
    }

    #[inline]
    fn entry(&self, number: usize) -> Entry {
        match number.checked_sub(self.real.entry + 1) {
            Some(index) => self.entries[index],
            None if number == 0 => Entry { below: 0, parent: 0, depth: 0, hash: 0 },
            None => Entry { below: (self.below)(number - 1), parent: number - 1, depth: number, hash: mix(0, number) },
        }
    }

    fn push(&mut self, parent: usize, below: usize) -> usize {
        let Entry { depth, hash, .. } = self.entry(parent);
        self.entries.push(Entry { below, parent, depth: depth + 1, hash: mix(hash, below) });
        self.real.entry + self.entries.len()
    }

    /// How many entries trials have pushed.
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

    /// The real stack less its top `count` entries.
    pub fn popped(&self, count: usize) -> Option<Top> {
        let entry: usize = self.real.entry.checked_sub(count)?;
        Some(if count == 0 { self.real } else { Top { entry, state: (self.below)(entry) } })
    }

    /// Whether the real stack accepts `terminal`.
    pub fn real_accepts(&mut self, terminal: usize) -> bool {
        self.accepts(self.real, terminal)
    }

    pub fn accepts(&mut self, top: Top, terminal: usize) -> bool {
        let kept: usize = self.entries.len();
        let accepts: bool = self.feed(top, terminal, &mut 0).is_some();
        self.entries.truncate(kept);
        accepts
    }

    /// The stack after `terminal` and the reductions that must follow it, if it is accepted. Adds to `steps`.
    pub fn feed(&mut self, top: Top, terminal: usize, steps: &mut usize) -> Option<Top> {
        let (mut passed, mut last): (Vec<Landing>, Option<Landing>) = (Vec::new(), None);
        let shortcuts: &RefCell<Shortcuts> = self.shortcuts;
        let fed: Option<Top> = self.run(top, terminal, steps, |mut landing| {
            if last.is_some_and(|last| last.entry / STRIDE != landing.entry / STRIDE) {
                match shortcuts.borrow().get(landing) {
                    Some(end) => landing = end,
                    None => passed.push(landing),
                }
            }
            *last.insert(landing)
        });
        if let Some(last) = last {
            passed.into_iter().for_each(|from| shortcuts.borrow_mut().add(from, last));
        }
        fed
    }

    /// As `feed`. `land` hears of each reduction into the real stack, and says where to go on from.
    fn run(
        &mut self,
        top: Top,
        terminal: usize,
        steps: &mut usize,
        mut land: impl FnMut(Landing) -> Landing,
    ) -> Option<Top> {
        let (tables, kept): (&Tables<'_>, usize) = (self.tables, self.entries.len());
        let Top { mut entry, mut state } = top;
        let (mut cell, mut shifted): (usize, bool) = (state, false);
        loop {
            *steps += 1;
            if cell >= tables.first_state {
                state = cell;
                if shifted && !tables.is_eager(state) {
                    return Some(Top { entry, state });
                }
                cell = tables.action(state, terminal);
            }
            match cell {
                ERROR => {
                    self.entries.truncate(kept);
                    return None;
                }
                ACCEPT => return Some(Top { entry, state }),
                _ if cell >= tables.first_fused => {
                    (entry, cell, shifted) = (self.push(entry, state), tables.after_shift(cell), true)
                }
                hook => {
                    let (length, mut column): (usize, usize) = tables.hook(hook);
                    entry = if length == 0 {
                        self.push(entry, state)
                    } else {
                        (1..length).fold(entry, |upper, _| self.entry(upper).parent)
                    };
                    if entry <= self.real.entry {
                        Landing { entry, column, shifted, .. } = land(Landing { entry, column, terminal, shifted });
                    }
                    cell = tables.goto(self.entry(entry).below, column);
                }
            }
        }
    }
}
