//! Remembers where long runs of reductions down the parser's stack end.
//!
//! A token that is tried on a right-recursive list reduces all of it. If the token is then not taken the list stays, and
//! without shortcuts each later try would walk down it again.

use crate::heap::{self, Queue};
use core::cell::RefCell;
use lr_tables::TerminalIdx;

/// A run is remembered each time that it passes a multiple of this many states.
const STRIDE: usize = 32;

/// A goto from one of the parser's states, during a run. What follows depends only on the states up to that one.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Goto {
    /// The number of the state.
    from: usize,
    column: usize,
    terminal: Option<TerminalIdx>,
}

/// From a goto to the last one of its run.
pub struct Shortcuts {
    /// Those of each stride.
    known: RefCell<Queue<Queue<(Goto, Goto)>>>,
    /// Nothing is remembered of this many states. They lie inline, where a parse must not allocate.
    inline: usize,
}

impl Shortcuts {
    /// None yet, for a stack that has this many entries `inline`.
    #[inline(always)]
    pub fn new(inline: usize) -> Self {
        Self { known: RefCell::new(Queue::new()), inline }
    }

    /// Forgets all that depends on more than the lowest entries, which `unchanged` counts if it must.
    #[inline(always)]
    pub fn keep(&mut self, unchanged: impl FnOnce() -> usize) {
        if !self.known.get_mut().is_empty() {
            self.truncate(unchanged());
        }
    }

    #[cold]
    fn truncate(&mut self, unchanged: usize) {
        let known: &mut Queue<Queue<(Goto, Goto)>> = self.known.get_mut();
        known.truncate(if unchanged > self.inline { unchanged / STRIDE + 1 } else { 0 });
        if let Some(last) = known.get_mut(unchanged / STRIDE) {
            last.retain(|(start, _)| start.from <= unchanged);
        }
    }

    /// The end of the run from `start` if that is known; and else `passed` with `start` added.
    #[cold]
    fn look_up(&self, start: Goto, mut passed: Queue<Goto>) -> (Goto, Queue<Goto>) {
        let known = self.known.borrow();
        match known.get(start.from / STRIDE).and_then(|stride| stride.iter().find(|(other, _)| *other == start)) {
            Some(&(_, end)) => (end, passed),
            None => {
                passed.push_back(start);
                (start, passed)
            }
        }
    }

    #[cold]
    fn add(&self, passed: Queue<Goto>, end: Goto) {
        let mut known = self.known.borrow_mut();
        for &start in passed.iter() {
            while known.len() <= start.from / STRIDE {
                known.push_back(Queue::new());
            }
            known[start.from / STRIDE].push_back((start, end));
        }
    }
}

/// One run of reductions, which takes the shortcuts that are known and leaves new ones.
///
/// Its address is never taken, so the optimiser removes all of it where there are no shortcuts.
pub struct Descent<'a> {
    shortcuts: Option<&'a Shortcuts>,
    /// The latest goto. It is from state 0 before the first.
    last: Goto,
    /// The gotos to remember.
    passed: Queue<Goto>,
}

impl<'a> Descent<'a> {
    #[inline(always)]
    pub fn new(shortcuts: Option<&'a Shortcuts>, terminal: Option<TerminalIdx>) -> Self {
        let shortcuts: Option<&Shortcuts> = if heap::EXISTS { shortcuts } else { None };
        Self { shortcuts, last: Goto { from: 0, column: 0, terminal }, passed: Queue::new() }
    }

    /// Hears of a goto `from` the state with that number. Returns the number and the column to go on with.
    #[inline(always)]
    pub fn reach(&mut self, from: usize, column: usize) -> (usize, usize) {
        let passes_stride: bool = from / STRIDE < self.last.from / STRIDE;
        self.last = Goto { from, column, ..self.last };
        if let Some(shortcuts) = self.shortcuts
            && passes_stride
            && from > shortcuts.inline
        {
            (self.last, self.passed) = shortcuts.look_up(self.last, core::mem::take(&mut self.passed));
        }
        (self.last.from, self.last.column)
    }

    #[inline(always)]
    pub fn finish(self) {
        if let Some(shortcuts) = self.shortcuts
            && !self.passed.is_empty()
        {
            shortcuts.add(self.passed, self.last);
        }
    }
}
