//! A parser that is handed one terminal at a time, for `push`, `recover`, `expected_after` and `parse_prefix`.
//!
//! Its caller asks the machine first whether the terminal is taken, so that no action runs for one that will be refused.

use super::driver::{Driver, Exit, Watch};
use super::hooks::{Hooks, Language, When};
use super::source::Source;
use crate::error::Stop;
use crate::machine::{Base, Forking, Halt, Shortcuts, run};
use crate::span::Span;
use crate::stack::{Stack, StackMut};
use core::ops::ControlFlow::{Break, Continue};
use lr_tables::{Move, Rival, State, Tables, TerminalIdx, corrupt};

/// A parse between two tokens. `F` keeps its forks.
pub struct Stepper<'g, H: Hooks<'g>, F, const N: usize> {
    stack: Stack<H::Value, H::SpanSlot, N>,
    state: State,
    /// No entry under this depth has changed since [`Self::take_unchanged`] was last called.
    unchanged: usize,
    pub forks: F,
    pub hooks: H,
}

impl<'g, H: Hooks<'g, Value = (), SpanSlot = ()>, F: Forking, const N: usize> Stepper<'g, H, F, N> {
    /// One that has these `states`, from the start state up.
    pub fn with_states(states: &[State], max_depth: usize, hooks: H) -> Self {
        let Some((&state, under)) = states.split_last() else { corrupt() };
        Self { stack: Stack::with_states(max_depth, under), state, unchanged: usize::MAX, forks: F::default(), hooks }
    }
}

impl<'g, H: Hooks<'g>, F: Forking, const N: usize> Stepper<'g, H, F, N> {
    pub fn new(start: State, max_depth: usize, hooks: H) -> Self {
        Self { stack: Stack::new(max_depth), state: start, unchanged: usize::MAX, forks: F::default(), hooks }
    }

    #[inline(always)]
    pub fn tables(&self) -> &'g Tables<'g> {
        self.hooks.language().tables()
    }

    /// How many symbols it has.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.stack.states().depth()
    }

    /// Its states, for the machine.
    #[inline(always)]
    pub fn base<'a>(&'a self, shortcuts: Option<&'a Shortcuts>) -> Base<'a> {
        Base { tables: self.tables(), top: self.state, states: self.stack.states(), shortcuts }
    }

    /// Its states for the machine, with its forks and its hooks.
    #[inline(always)]
    pub fn parts<'a>(&'a mut self, shortcuts: Option<&'a Shortcuts>) -> (Base<'a>, &'a mut F, &'a H) {
        let base = Base { tables: self.tables(), top: self.state, states: self.stack.states(), shortcuts };
        (base, &mut self.forks, &self.hooks)
    }

    /// Whether it would shift or accept `terminal`, or if a fork is open, whether some reading would.
    #[inline]
    pub fn accepts(&self, shortcuts: Option<&Shortcuts>, terminal: TerminalIdx) -> bool {
        let base: Base<'_> = self.base(shortcuts);
        if self.forks.is_open() { self.forks.any_accepts(base, terminal) } else { F::accepts(base, terminal) }
    }

    /// Tells `found` of each state in which it would do so.
    pub fn takers(&self, shortcuts: Option<&Shortcuts>, terminal: TerminalIdx, found: &dyn Fn(State)) {
        self.forks.all_takers(self.base(shortcuts), terminal, found);
    }

    /// Makes the reductions that are the only move at the start.
    pub fn begin(&mut self) -> Result<(), Stop<H::Error>> {
        self.run(self.state.enter(), None, None).map(drop)
    }

    /// Makes the reductions before `terminal`, and returns the action after them. That is an error at a fork which is not
    /// settled. The next token of the input has this `start`, unless it is the end.
    #[inline]
    pub fn reduce(&mut self, terminal: TerminalIdx, start: Option<usize>) -> Result<Move, Stop<H::Error>> {
        self.run(self.state.enter(), Some(terminal), start)
    }

    /// Takes the `action` that [`Self::reduce`] gave, which shifts, and makes the reductions that must follow it.
    #[inline]
    pub fn shift(
        &mut self,
        action: Move,
        span: Span,
        value: impl FnOnce(&mut H) -> Result<H::Value, H::Error>,
    ) -> Result<(), Stop<H::Error>> {
        if !self.tables().shifts(action) {
            corrupt();
        }
        let mut stack: StackMut<'_, H::Value, H::SpanSlot> = self.stack.open();
        let pushed =
            stack.push_with(self.state, span, || value(&mut self.hooks).map_err(|error| Stop::Action(error, span)));
        stack.park();
        pushed?;
        self.run(self.tables().after_shift(action), None, Some(span.start)).map(drop)
    }

    /// Lets the driver parse on from `source`, for as long as `watch` allows.
    #[inline(never)]
    pub fn drive<S: Source<'g, H>>(
        &mut self,
        source: &mut S,
        shortcuts: &mut Shortcuts,
        watch: &mut impl Watch,
    ) -> Exit<H::Error> {
        let shortcuts: Option<&mut Shortcuts> = source.asks().then_some(shortcuts);
        let Self { stack, state, forks, hooks, .. } = self;
        let mut driver = Driver { hooks, source, stack: stack.open(), state: *state, forks, shortcuts, watch };
        let Break(exit) = driver.run(state.enter());
        let has_failed: bool = matches!(exit, Exit::Stopped(..) | Exit::StoppedBefore(..));
        *state = if has_failed { driver.stack.uncovered() } else { driver.state };
        // Otherwise the stack was last marked before a shift, and the watch has heard of all that came after.
        if !matches!(exit, Exit::Paused | Exit::Stopped(..)) {
            self.unchanged = driver.stack.unchanged();
        }
        driver.stack.park();
        exit
    }

    /// The value of the entry point, once [`Self::reduce`] has accepted.
    pub fn finish(&mut self) -> H::Value {
        self.with_stack(|stack, _| stack.pop())
    }

    /// Drops the top `count` symbols, which are at least one, and returns their span if the grammar keeps spans.
    pub fn pop(&mut self, count: usize) -> Span {
        let depth: usize = self.depth().wrapping_sub(count);
        self.state = self.stack.states().below(depth);
        self.unchanged = self.unchanged.min(depth);
        self.with_stack(|stack, _| stack.discard(count))
    }

    /// Where the top symbol ends, if the grammar keeps spans.
    pub fn last_end(&mut self) -> usize {
        self.with_stack(|stack, _| stack.depth().checked_sub(1).map_or(0, |top| stack.span(top).end))
    }

    /// Takes the next span that the reading which has just won reads in two ways.
    pub fn tie(&mut self) -> Option<Span> {
        self.with_stack(|stack, forks| forks.tie(|entry| stack.span(entry)))
    }

    /// How many entries are as they were when this was last asked, or when they were shifted since.
    #[inline]
    pub fn take_unchanged(&mut self) -> usize {
        let depth: usize = self.depth();
        core::mem::replace(&mut self.unchanged, usize::MAX).min(depth)
    }

    fn with_stack<T>(&mut self, work: impl FnOnce(&mut StackMut<'_, H::Value, H::SpanSlot>, &mut F) -> T) -> T {
        let mut stack: StackMut<'_, H::Value, H::SpanSlot> = self.stack.open();
        let result: T = work(&mut stack, &mut self.forks);
        stack.park();
        result
    }

    /// The machine's [`run`], with the hooks, and with the rivals that a fork has chosen.
    #[inline(never)]
    fn run(
        &mut self,
        mut next: Move,
        terminal: Option<TerminalIdx>,
        start: Option<usize>,
    ) -> Result<Move, Stop<H::Error>> {
        let tables: &Tables<'_> = self.tables();
        let mut stack: StackMut<'_, H::Value, H::SpanSlot> = self.stack.open();
        stack.look_at(start);
        loop {
            Halt { state: self.state, action: next } = match run(
                tables,
                self.state,
                next,
                terminal,
                #[inline(always)]
                |hook, state| self.hooks.reduce(When::Unknown, hook, state, &mut stack).map_or_else(Break, Continue),
            ) {
                Continue(halt) => halt,
                Break(stop) => {
                    (self.state, self.unchanged) = (stack.uncovered(), self.unchanged.min(stack.unchanged()));
                    stack.park();
                    return Err(stop);
                }
            };
            let rival: Option<Rival> = if next == Move::ERROR { self.forks.choice() } else { None };
            next = rival.map_or(next, |rival| tables.forks.action(rival));
            if tables.hook(next).is_none() {
                break;
            }
        }
        self.unchanged = self.unchanged.min(stack.unchanged());
        stack.park();
        Ok(next)
    }
}
