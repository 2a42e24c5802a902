//! Feeds a terminal to one top entry by the plain LR loop, as far as that meets no fork and no node with several entries.

use super::{Entry, EntryId, Graph, Symbol, Token};
use crate::machine::base::{Base, Halt, run};
use crate::machine::shortcuts::Descent;
use core::ops::ControlFlow::{Break, Continue};
use lr_tables::{Move, Reduction, State, TerminalIdx, corrupt};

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

    /// The top symbol after the reductions before `terminal`, and where they stop; if that is the same for all the stacks.
    #[inline(always)]
    pub(super) fn try_alone(&mut self, base: &Base<'_>, top: EntryId, terminal: TerminalIdx) -> Option<(Symbol, Halt)> {
        let top: Entry = self.entry(base, top);
        let reduced: Option<(Symbol, Halt)> =
            self.reduce_alone(base, top.symbol, top.state(), top.next, Some(terminal));
        reduced.filter(|(_, halt)| halt.action != Move::ERROR || !base.tables.is_fork(halt.state, terminal))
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
        let stop = run(base.tables, state, next, terminal, |hook, state| {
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
        });
        descent.finish();
        self.steps += 1;
        Some((top, stop.continue_value()?))
    }
}
