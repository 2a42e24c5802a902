//! A parser that is handed one terminal at a time, for `push`, `recover` and `expected_after`.
//!
//! Its caller asks [`Stepper::accepts`] first, so that no action runs for a token that will be refused. If there are
//! forks, it then [offers](Stepper::offer) the terminal, and shifts it only once that says so.

#[cfg(feature = "alloc")]
mod forks;

#[cfg(feature = "alloc")]
use crate::fork::{Fed, Fork};
#[cfg(feature = "alloc")]
use crate::forking::IfForks;
use crate::grammar::{Grammar, Stop, When, reduce_plain};
use crate::machine::{Halt, Machine, MaybeShortcuts, Shortcuts, run_from};
use crate::span::Span;
use crate::stack::{Cursor, Stack};
use crate::tables::{ERROR, Tables, corrupt};
use crate::terminal::Vocabulary;
use core::marker::PhantomData;

/// `S` is `()` where the parser must stay `Sync`, which shortcuts are not.
pub struct Stepper<'input, G: Grammar<'input, K, E, A>, K, E, A, const N: usize, S = Shortcuts> {
    stack: Stack<G::Value, G::SpanSlot, N>,
    state: usize,
    shortcuts: S,
    #[cfg(feature = "alloc")]
    pub fork: IfForks<G::Forking, Fork>,
    /// No entry under this depth has changed since a caller last raised it.
    pub unchanged: usize,
    pub args: A,
    marker: PhantomData<fn(&'input (), K) -> E>,
}

impl<'input, G: Grammar<'input, K, E, A>, K, E, A, const N: usize, S: MaybeShortcuts>
    Stepper<'input, G, K, E, A, N, S>
{
    pub fn new(start: usize, max_depth: usize, args: A) -> Self {
        Self {
            stack: Stack::new(max_depth),
            state: start,
            shortcuts: S::default(),
            #[cfg(feature = "alloc")]
            fork: IfForks::new(),
            unchanged: 0,
            args,
            marker: PhantomData,
        }
    }

    /// The machine on its states.
    pub fn machine(&self) -> Machine<'_, impl Fn(usize) -> usize> {
        self.stack.states().machine(G::tables(), self.state, self.shortcuts.get())
    }

    /// Whether `terminal` would be shifted or accepted, after all reductions.
    pub fn accepts(&self, terminal: usize) -> bool {
        #[cfg(feature = "alloc")]
        if let Some(fork) = self.fork.get() {
            return fork.accepts(&self.machine(), terminal);
        }
        self.machine().accepts(terminal)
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
        self.look_at(Some(span.start));
        let cell: usize = self.reduce(self.state, Some(terminal))?;
        let mut cursor: Cursor<'_, G::Value, G::SpanSlot> = self.stack.cursor();
        cursor.push_with(self.state, span, || value(&mut self.args).map_err(|error| Stop::Action(error, span)))?;
        cursor.park();
        self.reduce(G::tables().after_shift(cell), None).map(drop)
    }

    /// Makes the reductions that the table has for `terminal`, even if it then refuses it. Says whether it takes it.
    ///
    /// It is for a grammar without repair, and stops at a fork. `start` is that of the next token of the input.
    #[cfg(feature = "alloc")]
    pub fn advance(&mut self, terminal: usize, start: Option<usize>) -> Result<bool, Stop<E>> {
        self.look_at(start);
        Ok(self.reduce(self.state, Some(terminal))? != ERROR)
    }

    /// Where the top symbol ends, if the grammar keeps spans.
    #[cfg(feature = "alloc")]
    pub fn last_end(&self) -> usize {
        self.stack.states().depth().checked_sub(1).map_or(0, |top| self.stack.states().span(top).end)
    }

    /// Takes the end of input, which it must accept, and returns the value of the entry point.
    pub fn finish(&mut self) -> Result<G::Value, Stop<E>> {
        self.look_at(None);
        self.reduce(self.state, Some(G::tables().end()))?;
        Ok(self.stack.cursor().reduce(1).abandon().take(0, |value| value))
    }

    /// Drops the top `count` symbols, and returns their span if the grammar keeps spans.
    #[cfg(feature = "alloc")]
    pub fn pop(&mut self, count: usize) -> Option<Span> {
        let depth: usize = self.stack.states().depth().checked_sub(count).filter(|_| count > 0)?;
        self.state = self.stack.states().below(depth);
        let mut cursor: Cursor<'_, G::Value, G::SpanSlot> = self.stack.cursor();
        let span: Span = cursor.reduce(count).abandon().discard();
        cursor.park();
        Some(span).filter(|span| span.start < span.end || !G::repairs())
    }

    /// See [`Cursor::look_at`].
    fn look_at(&mut self, start: Option<usize>) {
        let mut cursor: Cursor<'_, G::Value, G::SpanSlot> = self.stack.cursor();
        cursor.look_at(start);
        cursor.park();
    }

    /// [`run_from`], with the grammar's hooks. Returns the cell at which it stopped, which is an error at an open fork.
    #[inline(never)]
    fn reduce(&mut self, cell: usize, terminal: Option<usize>) -> Result<usize, Stop<E>> {
        let mut cursor: Cursor<'_, G::Value, G::SpanSlot> = self.stack.cursor();
        let mut halt = Halt { state: cell, cell };
        loop {
            let reduce = |hook: usize, state: usize| G::reduce(When::Unknown, hook, state, &mut cursor, &mut self.args);
            halt = run_from(G::tables(), halt, terminal, reduce)?;
            #[cfg(feature = "alloc")]
            if let Some(fork) = self.fork.get_mut().filter(|_| halt.cell == ERROR) {
                halt.cell = fork.choice(G::tables()).unwrap_or(ERROR);
                if G::tables().is_hook(halt.cell) {
                    continue;
                }
                break;
            }
            if halt.cell != ERROR || !G::repairs() {
                break;
            }
            corrupt();
        }
        let Halt { state, cell } = halt;
        let unchanged: usize = cursor.unchanged();
        cursor.park();
        self.shortcuts.keep(|| unchanged);
        self.unchanged = self.unchanged.min(unchanged);
        self.state = state;
        Ok(cell)
    }
}

impl<'input, G: Grammar<'input, K, E, A>, K, E, A, const N: usize> Stepper<'input, Dry<G>, K, E, A, N> {
    /// Moves past `terminal`, which it must accept. Readings that meet are no error.
    pub fn pass(&mut self, terminal: usize, span: Span) -> Result<(), Stop<E>> {
        #[cfg(feature = "alloc")]
        if self.fork.get().is_some() {
            return match self.offer(terminal, span)? {
                Fed::Open => Ok(()),
                Fed::Settled => self.shift_offered(|_, _| Ok(())),
                Fed::Spent | Fed::Refused => Err(Stop::TooDeep),
            };
        }
        self.shift(terminal, span, |_| Ok(()))
    }
}

/// The grammar `G` with no values and no actions.
pub struct Dry<G>(G);

impl<'input, G: Grammar<'input, K, E, A>, K, E, A> Grammar<'input, K, E, A> for Dry<G> {
    type Value = ();
    type SpanSlot = ();
    type Conversion = G::Conversion;
    type Forking = G::Forking;

    fn tables() -> &'static Tables<'static> {
        G::tables()
    }

    fn vocabulary() -> &'static Vocabulary {
        G::vocabulary()
    }

    fn shift(_: usize, _: K, _: &mut A) -> Result<(), E> {
        Ok(())
    }

    fn reduce(_: When, hook: usize, state: usize, stack: &mut Cursor<'_, (), ()>, _: &mut A) -> Result<usize, Stop<E>> {
        reduce_plain(G::tables(), hook, state, stack, || ())
    }
}
