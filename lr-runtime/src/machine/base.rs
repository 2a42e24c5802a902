//! Tries a terminal on the real parser's stack, without copying or changing it.

use super::shortcuts::{Descent, Shortcuts};
use crate::stack::States;
use core::ops::ControlFlow::{self, Break, Continue};
use lr_tables::{Hook, Move, Reduction, State, Tables, TerminalIdx, corrupt};

/// Where a run of reductions stops.
#[derive(Clone, Copy)]
pub struct Halt {
    /// The top state.
    pub state: State,
    /// Its action for the terminal, which is no reduction; or with no terminal, the move that entered it.
    pub action: Move,
}

/// Makes the move `next` in `state`, and then the reductions before `terminal`, or without one those that need no lookahead.
///
/// `reduce` is given a hook and the top state, and returns the goto after it, unless it breaks the run off.
#[inline(always)]
pub fn run<X>(
    tables: &Tables<'_>,
    mut state: State,
    mut next: Move,
    terminal: Option<TerminalIdx>,
    mut reduce: impl FnMut(Hook, State) -> ControlFlow<X, Move>,
) -> ControlFlow<X, Halt> {
    loop {
        let hook: Option<Hook> = match (tables.state(next), terminal) {
            (Some(entered), Some(terminal)) => {
                (state, next) = (entered, tables.action(entered, terminal));
                tables.hook(next)
            }
            (Some(entered), None) => {
                state = entered;
                tables.eager(state)
            }
            (None, _) => tables.hook(next),
        };
        let Some(hook) = hook else { return Continue(Halt { state, action: next }) };
        next = reduce(hook, state)?;
    }
}

/// The states of a real parser. They are numbered from 1, which is the start state.
#[derive(Clone, Copy)]
pub struct Base<'a> {
    /// What it runs.
    pub tables: &'a Tables<'a>,
    /// The top state.
    pub top: State,
    /// Those under it.
    pub states: States<'a>,
    /// Without them, each try may walk down the whole stack.
    pub shortcuts: Option<&'a Shortcuts>,
}

impl Base<'_> {
    /// How many states there are.
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.states.depth() + 1
    }

    /// The state with this number.
    #[inline(always)]
    pub fn state(&self, number: usize) -> State {
        if number == self.height() { self.top } else { self.states.below(number.wrapping_sub(1)) }
    }

    /// Where the reductions before `terminal` would stop. A fork stops them as an error does.
    #[inline(always)]
    pub fn halt(&self, terminal: TerminalIdx) -> Halt {
        self.halt_within(terminal, usize::MAX)
    }

    /// [`Self::halt`], but it is an error too if they would take more than the top `most` symbols.
    #[inline(always)]
    pub fn halt_within(&self, terminal: TerminalIdx, most: usize) -> Halt {
        let mut descent = Descent::new(self.shortcuts, Some(terminal));
        let mut under: usize = self.states.depth();
        let stop = run(
            self.tables,
            self.top,
            self.top.enter(),
            Some(terminal),
            #[inline(always)]
            |hook, state| {
                let Reduction { length, mut column } = past_empty(self.tables, hook, state, terminal)?;
                let Some(kept) = under.checked_sub(length) else { corrupt() };
                if self.states.depth() - kept > most {
                    return Break(Halt { state, action: Move::ERROR });
                }
                (under, column) = descent.reach(kept + 1, column);
                Continue(self.tables.goto(self.states.below(under - 1), column))
            },
        );
        descent.finish();
        let (Break(halt) | Continue(halt)) = stop;
        halt
    }
}

/// The first reduction, from `hook` on, that takes `state` off the stack. It breaks off if they stop before that.
///
/// It is inlined, so that a grammar with no empty hooks has no code for them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn past_empty(tables: &Tables<'_>, hook: Hook, state: State, terminal: TerminalIdx) -> ControlFlow<Halt, Reduction> {
    match tables.reduction(hook) {
        Reduction { length: 0, column } if tables.has_empty_hooks => over_empty(tables, state, column, terminal),
        reduction => Continue(reduction),
    }
}

/// [`past_empty`], once an empty rule with this goto `column` lies on `state`.
///
/// Each call stands for one such entry, so they need no allocator. The recursion is no deeper than the table has states,
/// as lr-core refuses a table that can loop.
#[inline]
fn over_empty(tables: &Tables<'_>, state: State, column: usize, terminal: TerminalIdx) -> ControlFlow<Halt, Reduction> {
    let stop = run(tables, state, tables.goto(state, column), Some(terminal), |hook, top| {
        match past_empty(tables, hook, top, terminal) {
            Continue(Reduction { length: 1, column }) => Continue(tables.goto(state, column)),
            ended => Break(ended.map_continue(|deeper| Reduction { length: deeper.length - 1, ..deeper })),
        }
    });
    match stop {
        Continue(halt) => Break(halt),
        Break(ended) => ended,
    }
}
