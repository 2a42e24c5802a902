//! A parser that is handed one terminal at a time, for `push`, `recover` and `expected_after`.
//!
//! Its caller asks [`Stepper::accepts`] first, so that no action runs for a token that will be refused.

use crate::grammar::{Grammar, Stop, reduce_plain};
use crate::span::Span;
use crate::stack::{Cursor, Stack, States};
use crate::tables::{ACCEPT, ERROR, Tables, corrupt};
use crate::terminal::Vocabulary;
use core::marker::PhantomData;

pub struct Stepper<'input, G: Grammar<'input, K, E, A>, K, E, A, const N: usize> {
    stack: Stack<G::Value, G::Place, N>,
    state: usize,
    /// No entry under this depth has changed since it was last raised.
    pub untouched: usize,
    pub args: A,
    marker: PhantomData<fn(&'input (), K) -> E>,
}

impl<'input, G: Grammar<'input, K, E, A>, K, E, A, const N: usize> Stepper<'input, G, K, E, A, N> {
    pub fn new(start: usize, max_depth: usize, args: A) -> Self {
        Self { stack: Stack::new(max_depth), state: start, untouched: 0, args, marker: PhantomData }
    }

    /// The top state, and those under it.
    #[cfg(feature = "alloc")]
    pub fn states(&self) -> (usize, States<'_, G::Value, G::Place>) {
        (self.state, self.stack.states())
    }

    /// Whether `terminal` would be shifted or accepted, after all reductions.
    pub fn accepts(&self, terminal: usize) -> bool {
        let states: States<'_, G::Value, G::Place> = self.stack.states();
        G::TABLES.accepts(self.state, states.depth(), |at| states.below(at), terminal)
    }

    /// Makes the reductions that are the only move.
    #[cfg(feature = "alloc")]
    pub fn settle(&mut self) -> Result<(), Stop<E>> {
        self.reduce(self.state, None).map(drop)
    }

    /// Shifts `terminal`, which it must accept, with the value that `value` makes once the reductions before it have run.
    pub fn shift(
        &mut self,
        terminal: usize,
        span: Span,
        value: impl FnOnce(&mut A) -> Result<G::Value, E>,
    ) -> Result<(), Stop<E>> {
        let cell: usize = self.reduce(self.state, Some(terminal))?;
        let value: G::Value = value(&mut self.args).map_err(|error| Stop::Action(error, span))?;
        let mut cursor: Cursor<'_, G::Value, G::Place> = self.stack.cursor();
        cursor.push(self.state, value, span)?;
        cursor.park();
        self.reduce(G::TABLES.after_shift(cell), None).map(drop)
    }

    /// Takes the end of input, which it must accept, and returns the value of the entry point.
    pub fn finish(&mut self) -> Result<G::Value, Stop<E>> {
        self.reduce(self.state, Some(G::TABLES.terminals - 1))?;
        Ok(self.stack.cursor().reduce(1).take(0))
    }

    /// Drops the top `count` symbols, and returns their span if the grammar keeps spans.
    #[cfg(feature = "alloc")]
    pub fn pop(&mut self, count: usize) -> Option<Span> {
        let depth: usize = self.stack.states().depth().checked_sub(count).filter(|_| count > 0)?;
        (self.state, self.untouched) = (self.stack.states().below(depth), self.untouched.min(depth));
        let mut cursor: Cursor<'_, G::Value, G::Place> = self.stack.cursor();
        let mut symbols: crate::stack::Reduction<'_, '_, G::Value, G::Place> = cursor.reduce(count);
        let span: Span = symbols.span(0, count);
        (0..count).for_each(|index| drop(symbols.take(index)));
        cursor.park();
        Some(span).filter(|span| span.start < span.end)
    }

    /// Goes on from `cell` until `terminal` is to be shifted, or without one until the parser must look ahead.
    /// Returns the cell at which it stopped.
    #[inline(never)]
    fn reduce(&mut self, mut cell: usize, terminal: Option<usize>) -> Result<usize, Stop<E>> {
        let tables: &Tables<'_> = G::TABLES;
        let mut cursor: Cursor<'_, G::Value, G::Place> = self.stack.cursor();
        loop {
            if cell >= tables.first_state {
                self.state = cell;
                let Some(next) = terminal.or(tables.is_eager(cell).then_some(0)) else { break };
                cell = tables.action(cell, next);
            }
            match cell {
                ERROR => corrupt(),
                _ if cell == ACCEPT || cell >= tables.first_fused => break,
                hook => cell = G::reduce(hook, self.state, &mut cursor, &mut self.args)?,
            }
            self.untouched = self.untouched.min(cursor.depth());
        }
        cursor.park();
        Ok(cell)
    }
}

/// The grammar `G` with no values and no actions.
pub struct Dry<G>(G);

impl<'input, G: Grammar<'input, K, E, A>, K, E, A> Grammar<'input, K, E, A> for Dry<G> {
    type Value = ();
    type Place = ();
    type Conversion = G::Conversion;
    const TABLES: &'static Tables<'static> = G::TABLES;
    const VOCABULARY: &'static Vocabulary = G::VOCABULARY;

    fn shift(_: usize, _: K, _: &mut A) -> Result<(), E> {
        Ok(())
    }

    fn reduce(hook: usize, state: usize, stack: &mut Cursor<'_, (), ()>, _: &mut A) -> Result<usize, Stop<E>> {
        reduce_plain(G::TABLES, hook, state, stack, ())
    }
}
