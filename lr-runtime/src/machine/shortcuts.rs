//! Remembers where long runs of reductions down the parser's stack end.
//!
//! A token that is tried on a right-recursive list reduces all of it. If the token is then not taken the list stays, and
//! without shortcuts each later try would walk down it again.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::RefCell;

/// A run is remembered each time that it passes a multiple of this many entries.
const STRIDE: usize = 32;

/// A reduction that has just made one of the parser's entries the top. What follows depends only on the states under it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Landing {
    entry: usize,
    /// The goto column of the reduction.
    column: usize,
    terminal: Option<usize>,
}

/// From a landing to the last one of its run.
#[derive(Default)]
pub struct Shortcuts(RefCell<BTreeMap<Landing, Landing>>);

impl super::MaybeShortcuts for Shortcuts {
    fn get(&self) -> Option<&Shortcuts> {
        Some(self)
    }

    #[inline(always)]
    fn keep(&mut self, depth: impl Fn() -> usize) {
        if !self.0.get_mut().is_empty() {
            self.truncate(depth());
        }
    }
}

impl Shortcuts {
    #[cold]
    fn end_of(&self, from: Landing) -> Option<Landing> {
        self.0.borrow().get(&from).copied()
    }

    #[cold]
    fn add(&self, passed: Vec<Landing>, end: Landing) {
        self.0.borrow_mut().extend(passed.into_iter().map(|from| (from, end)));
    }

    #[cold]
    fn truncate(&mut self, depth: usize) {
        let known: &mut BTreeMap<Landing, Landing> = self.0.get_mut();
        while known.last_key_value().is_some_and(|(from, _)| from.entry > depth) {
            known.pop_last();
        }
    }
}

/// One run of reductions, which takes the shortcuts that are known and leaves new ones.
///
/// Its address is never taken, so the optimiser removes all of it where there are no shortcuts.
pub struct Descent<'a> {
    shortcuts: Option<&'a Shortcuts>,
    /// The latest landing. Its entry is 0 before the first.
    last: Landing,
    /// The landings to remember.
    passed: Vec<Landing>,
}

impl<'a> Descent<'a> {
    #[inline(always)]
    pub fn new(shortcuts: Option<&'a Shortcuts>, terminal: Option<usize>) -> Self {
        Self { shortcuts, last: Landing { entry: 0, column: 0, terminal }, passed: Vec::new() }
    }

    /// Hears of a landing, and returns the entry and column to go on from.
    #[inline(always)]
    pub fn land(&mut self, entry: usize, column: usize) -> (usize, usize) {
        let passes_stride: bool = entry / STRIDE < self.last.entry / STRIDE;
        self.last = Landing { entry, column, ..self.last };
        if let Some(shortcuts) = self.shortcuts.filter(|_| passes_stride) {
            match shortcuts.end_of(self.last) {
                Some(end) => self.last = end,
                None => self.passed = with(core::mem::take(&mut self.passed), self.last),
            }
        }
        (self.last.entry, self.last.column)
    }

    #[inline(always)]
    pub fn finish(self) {
        if let Some(shortcuts) = self.shortcuts.filter(|_| !self.passed.is_empty()) {
            shortcuts.add(self.passed, self.last);
        }
    }
}

#[cold]
#[inline(never)]
fn with(mut passed: Vec<Landing>, next: Landing) -> Vec<Landing> {
    passed.push(next);
    passed
}
