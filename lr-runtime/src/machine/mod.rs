//! The machine on states alone: it tries tokens on a stack that it shares with the parser, and runs no action.
//!
//! [`run`] is the one LR loop beside the driver's. [`Machine`] uses it to say whether a terminal can come next, which
//! needs no allocator. [`Branches`] keeps the stacks that come of such tries.

#[cfg(feature = "alloc")]
mod branches;
#[cfg_attr(not(feature = "alloc"), path = "no_shortcuts.rs")]
mod shortcuts;

#[cfg(feature = "alloc")]
pub use branches::{Branches, Readings, Several, Top, mix};
pub use shortcuts::Shortcuts;

use crate::tables::{ERROR, Tables, corrupt};
use shortcuts::Descent;

/// Where [`run`] stopped.
#[derive(Clone, Copy)]
pub struct Halt {
    /// The top state.
    pub state: usize,
    /// Its cell for the terminal, which is no reduction; or with no terminal, the state again.
    pub cell: usize,
}

/// Makes reductions from `cell` on: those before `terminal`, or without one those that need no lookahead.
///
/// `reduce` is given a hook and the top state, and returns the goto after it.
#[inline(always)]
pub fn run<X>(
    tables: &Tables<'_>,
    cell: usize,
    terminal: Option<usize>,
    reduce: impl FnMut(usize, usize) -> Result<usize, X>,
) -> Result<Halt, X> {
    run_from(tables, Halt { state: cell, cell }, terminal, reduce)
}

/// [`run`] from a `cell` that is to be taken in `state`.
#[inline(always)]
pub fn run_from<X>(
    tables: &Tables<'_>,
    Halt { mut state, mut cell }: Halt,
    terminal: Option<usize>,
    mut reduce: impl FnMut(usize, usize) -> Result<usize, X>,
) -> Result<Halt, X> {
    loop {
        if cell >= tables.first_state {
            state = cell;
            if let Some(next) = terminal.or(tables.is_eager(state).then_some(0)) {
                cell = tables.action(state, next);
            }
        }
        if !tables.is_hook(cell) {
            return Ok(Halt { state, cell });
        }
        cell = reduce(cell, state)?;
    }
}

/// [`Shortcuts`], or `()` for none.
pub trait MaybeShortcuts: Default {
    fn get(&self) -> Option<&Shortcuts> {
        None
    }

    /// Forgets all that depends on more than the lowest entries, which `depth` counts if it must.
    fn keep(&mut self, _depth: impl Fn() -> usize) {}
}

impl MaybeShortcuts for () {}

/// A view of a parser's stack.
#[derive(Clone, Copy)]
pub struct Machine<'a, B> {
    pub tables: &'a Tables<'a>,
    /// The top state.
    pub state: usize,
    /// How many entries there are. They are numbered from 1.
    pub depth: usize,
    /// Gives the state under an entry.
    pub below: B,
    /// Without them, each try may walk down the whole stack.
    pub shortcuts: Option<&'a Shortcuts>,
}

impl<B: Fn(usize) -> usize> Machine<'_, B> {
    /// Whether the parser would shift or accept `terminal`, after all reductions. It refuses at a fork.
    #[inline(always)]
    pub fn accepts(&self, terminal: usize) -> bool {
        self.halt(terminal).cell != ERROR
    }

    /// The same machine, with no type of its own.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn erased(&self) -> Machine<'_, &dyn Fn(usize) -> usize> {
        let Self { tables, state, depth, shortcuts, .. } = *self;
        Machine { tables, state, depth, below: &self.below, shortcuts }
    }

    /// Where the reductions before `terminal` would stop.
    #[inline(always)]
    pub fn halt(&self, terminal: usize) -> Halt {
        let mut descent = Descent::new(self.shortcuts, Some(terminal));
        let mut entry: usize = self.depth;
        let halt: Result<Halt, Halt> = run(self.tables, self.state, Some(terminal), |hook, state| {
            let Pop { count, mut column } = pop(self.tables, hook, state, terminal)?;
            let Some(kept) = entry.checked_sub(count) else { corrupt() };
            (entry, column) = descent.land(kept + 1, column);
            Ok(self.tables.goto((self.below)(entry), column))
        });
        descent.finish();
        halt.unwrap_or_else(|halt| halt)
    }
}

/// A reduction of at least one entry, and the goto column of its rule.
struct Pop {
    count: usize,
    column: usize,
}

/// The first reduction, from `hook` on, that takes the entry on top. If there is none, where they stop.
///
/// It is inlined, so that a grammar with no empty hooks has no code for them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pop(tables: &Tables<'_>, hook: usize, state: usize, terminal: usize) -> Result<Pop, Halt> {
    match tables.hook(hook) {
        (0, column) if tables.empty_hooks > 0 => pop_after_empty(tables, state, column, terminal),
        (count, column) => Ok(Pop { count, column }),
    }
}

/// Each call stands for an entry that an empty reduction pushes over `state`, so such entries need no allocator.
/// The recursion is no deeper than the table has states, as lr-core refuses a table that can loop.
fn pop_after_empty(tables: &Tables<'_>, state: usize, column: usize, terminal: usize) -> Result<Pop, Halt> {
    let halt: Result<Halt, Result<Pop, Halt>> =
        run(tables, tables.goto(state, column), Some(terminal), |hook, top| match pop(tables, hook, top, terminal) {
            Ok(Pop { count: 1, column }) => Ok(tables.goto(state, column)),
            deeper => Err(deeper.map(|Pop { count, column }| Pop { count: count - 1, column })),
        });
    halt.map_or_else(|deeper| deeper, Err)
}
