//! Lets the branches that repair tries go through forks.

use super::graph::{Graph, Ground};
use super::{Fork, is_fork};
use crate::machine::{Readings, Several};
use alloc::vec::Vec;
use core::cell::RefMut;

/// The levels that tries add to a fork's graph. They are freed when it is dropped.
pub struct Tries<'a> {
    graph: RefMut<'a, Graph>,
    ground: Ground<'a>,
    /// For each branch that is a level, the name that it was given, and how many levels there were before it.
    marks: Vec<(usize, usize)>,
    /// The graph's levels and steps before any try.
    levels: usize,
    steps: usize,
}

impl<'a> Tries<'a> {
    pub fn new(fork: &'a Fork, ground: Ground<'a>) -> Self {
        let mut graph: RefMut<'a, Graph> = fork.graph.borrow_mut();
        if !fork.is_open {
            graph.start(ground);
        }
        Self { ground, marks: Vec::new(), levels: graph.levels(), steps: graph.steps, graph }
    }

    /// Feeds `terminal` to `level`. If that works it is the branch `name`, and else only so many `levels` are kept.
    fn feed_from(&mut self, levels: usize, level: usize, terminal: usize, name: usize) -> Option<Several> {
        let Ok(Some(level)) = self.graph.feed(self.ground, level, terminal) else {
            self.graph.truncate(levels);
            return None;
        };
        self.marks.push((name, levels));
        Some(self.describe(level))
    }
}

impl Readings for Tries<'_> {
    fn is_fork(&self, state: usize, terminal: usize) -> bool {
        is_fork(self.ground.tables, state, terminal)
    }

    fn part(&mut self, entries: usize, states: &[usize], top: usize, terminal: usize, name: usize) -> Option<Several> {
        let level: usize = self.graph.add_stack(entries, states, top);
        self.feed_from(level, level, terminal, name)
    }

    fn feed(&mut self, level: usize, terminal: usize, name: usize) -> Option<Several> {
        self.feed_from(self.graph.levels(), level, terminal, name)
    }

    fn describe(&self, level: usize) -> Several {
        let (depth, hash): (usize, u64) = self.graph.measure(level);
        Several { level, depth, hash }
    }

    fn truncate(&mut self, name: usize) {
        while let Some((_, levels)) = self.marks.pop_if(|(named, _)| *named >= name) {
            self.graph.truncate(levels);
        }
    }

    fn steps(&self) -> usize {
        self.graph.steps
    }
}

impl Drop for Tries<'_> {
    fn drop(&mut self) {
        self.graph.truncate(self.levels);
        // Repair has a budget of its own.
        self.graph.steps = self.steps;
    }
}
