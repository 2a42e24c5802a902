//! Feeds a terminal by the plain LR loop, to each top entry alone, as far as that meets no node with several entries.

use super::derivation::Derivation;
use super::{Entry, EntryId, Graph, Stacks, Symbol, Token};
use crate::machine::base::{Base, Halt, run};
use crate::machine::shortcuts::Descent;
use core::mem::replace;
use core::ops::ControlFlow::{Break, Continue};
use lr_tables::{Hook, Move, Reduction, State, TerminalIdx, corrupt};

/// How many top entries are fed one by one. More are likely to meet.
const MOST_APART: usize = 4;

#[inline(always)]
fn is_fork(base: &Base<'_>, halt: Halt, terminal: TerminalIdx) -> bool {
    halt.action == Move::ERROR && base.tables.is_fork(halt.state, terminal)
}

/// What one top entry makes of a terminal.
pub enum Alone {
    /// It takes it, and this is the new top.
    Takes(EntryId),
    Refuses,
    /// The stacks under it may not all do the same.
    Forks,
}

impl Graph {
    /// Feeds `token` to the stacks under `top`, without its siblings. It may leave entries behind that nothing needs.
    #[inline]
    pub(super) fn feed_alone(&mut self, base: &Base<'_>, top: EntryId, token: Token) -> Alone {
        let (symbol, state, action) = match self.try_alone(base, top, token.terminal) {
            Some((symbol, Halt { state, action })) if action != Move::ERROR => (symbol, state, action),
            Some(_) => return Alone::Refuses,
            None => return Alone::Forks,
        };
        let below: EntryId = self.push(symbol, state.enter(), EntryId::NONE);
        if action == Move::ACCEPT {
            return Alone::Takes(below);
        }
        let shifted = Symbol { start: token.span.start, ..Symbol::on(below) };
        match self.reduce_alone(base, shifted, state, base.tables.after_shift(action), None) {
            Some((symbol, halt)) => Alone::Takes(self.push(symbol, halt.state.enter(), EntryId::NONE)),
            None => Alone::Forks,
        }
    }

    /// Feeds `token` to each of a few `stacks`, and by each rival of one fork, with the plain loop. That is right only if no
    /// two meet. They cannot have, if they end with different moves; otherwise this gives up, and has no answer.
    #[inline(never)]
    pub(super) fn feed_each(&mut self, base: &Base<'_>, stacks: Stacks, token: Token) -> Option<Option<Stacks>> {
        let mut fed: EntryId = EntryId::NONE;
        let mut next: EntryId = stacks.0;
        for _ in 0..MOST_APART {
            let top: Entry = self.entry(base, next);
            let (symbol, halt) = self.reduce_alone(base, top.symbol, top.state(), top.next, Some(token.terminal))?;
            fed = self.shift_beside(base, fed, symbol, halt, token)?;
            let mut is_kept: bool = false;
            for (rival, action) in base.tables.rivals(halt.state, token.terminal) {
                let derivation: Derivation = self.derivations.join(symbol.derivation, Derivation::of(rival));
                let (mut symbol, mut halt) = (Symbol { derivation, ..symbol }, Halt { action, ..halt });
                let hook: Option<Hook> = base.tables.hook(action);
                // Two rivals that both leave the symbol on the stack must share its entry.
                if hook.is_none_or(|hook| base.tables.reduction(hook).length == 0) && replace(&mut is_kept, true) {
                    return None;
                } else if hook.is_some() {
                    let reduced = self.reduce_alone(base, symbol, halt.state, action, Some(token.terminal));
                    (symbol, halt) = reduced.filter(|(_, halt)| !is_fork(base, *halt, token.terminal))?;
                }
                fed = self.shift_beside(base, fed, symbol, halt, token)?;
            }
            next = top.sibling;
            if next == EntryId::NONE {
                return Some((fed != EntryId::NONE).then_some(Stacks(fed)));
            }
        }
        None
    }

    /// The tops `others`, with one more if the action of `halt` shifts `token` over `symbol`. It gives up if that is not new.
    #[inline(always)]
    fn shift_beside(
        &mut self,
        base: &Base<'_>,
        others: EntryId,
        symbol: Symbol,
        halt: Halt,
        token: Token,
    ) -> Option<EntryId> {
        if halt.action == Move::ERROR {
            return Some(others);
        } else if halt.action == Move::ACCEPT {
            return None;
        }
        let next: Move = base.tables.after_shift(halt.action);
        if self.siblings(*base, others).any(|other| other.next == next) {
            return None;
        }
        let below: EntryId = self.push(symbol, halt.state.enter(), EntryId::NONE);
        Some(self.push(Symbol { start: token.span.start, ..Symbol::on(below) }, next, others))
    }

    /// The top symbol after the reductions before `terminal`, and where they stop; if that is the same for all the stacks.
    #[inline(always)]
    pub(super) fn try_alone(&mut self, base: &Base<'_>, top: EntryId, terminal: TerminalIdx) -> Option<(Symbol, Halt)> {
        let top: Entry = self.entry(base, top);
        let reduced: Option<(Symbol, Halt)> =
            self.reduce_alone(base, top.symbol, top.state(), top.next, Some(terminal));
        reduced.filter(|(_, halt)| !is_fork(base, *halt, terminal))
    }

    /// [`run`] with `top` as the top symbol. It gives up at a node with several entries.
    #[inline(always)]
    fn reduce_alone(
        &mut self,
        base: &Base<'_>,
        mut top: Symbol,
        state: State,
        next: Move,
        terminal: Option<TerminalIdx>,
    ) -> Option<(Symbol, Halt)> {
        let mut descent = Descent::new(base.shortcuts, terminal);
        let stop = run(
            base.tables,
            state,
            next,
            terminal,
            #[inline(always)]
            |hook, state| {
                self.steps += 1;
                let Reduction { length, column } = base.tables.reduction(hook);
                if length == 0 {
                    top = Symbol::on(self.push(top, state.enter(), EntryId::NONE));
                }
                let mut rest: usize = length.saturating_sub(1);
                while let Some(under @ &Entry { symbol, sibling, .. }) = self.own(top.below) {
                    if rest == 0 {
                        return Continue(base.tables.goto(under.state(), column));
                    } else if sibling != EntryId::NONE {
                        return Break(());
                    }
                    let derivation = self.derivations.join(symbol.derivation, top.derivation);
                    top = Symbol { below: symbol.below, derivation, start: symbol.start.min(top.start) };
                    rest -= 1;
                }
                let Some(from @ 1..) = (top.below.0 as usize).checked_sub(rest) else { corrupt() };
                let (from, column) = descent.reach(from, column);
                top.below = EntryId(from as u32);
                Continue(base.tables.goto(base.state(from), column))
            },
        );
        descent.finish();
        self.steps += 1;
        Some((top, stop.continue_value()?))
    }
}
