//! The items of a state with their lookaheads, as a textbook shows them.

use crate::automaton::{Automaton, Flow, Item, State};
use crate::grammar::{Algorithm, Grammar, Sets};
use crate::support::{BitSet, StateId};
use std::collections::VecDeque;

/// An item in a state.
#[derive(Clone, Debug)]
pub struct StateItem {
    /// The production and its dot.
    pub item: Item,
    /// Whether it is in the kernel, as opposed to added by closure.
    pub is_kernel: bool,
    /// None under LR(0). Under SLR(1) only a finished item has them: the FOLLOW set of its rule.
    pub lookaheads: Option<BitSet>,
}

/// The item sets of an automaton. Make it once, since it computes the lookaheads of every kernel.
pub struct Items<'a> {
    grammar: &'a Grammar,
    states: &'a [State],
    lookaheads: Lookaheads<'a>,
}

enum Lookaheads<'a> {
    None,
    Follow(Vec<BitSet>),
    /// With those of each state's kernel items.
    Exact(Flow<'a>, Vec<Vec<BitSet>>),
}

impl<'a> Items<'a> {
    /// Prepares the lookaheads that the automaton's algorithm has.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let states: &[State] = &automaton.states;
        let lookaheads: Lookaheads<'_> = match automaton.algorithm {
            Algorithm::Lr0 => Lookaheads::None,
            Algorithm::Slr => Lookaheads::Follow(Sets::new(grammar).follow),
            _ => {
                let flow: Flow<'_> = Flow::new(grammar, states);
                let kernels: Vec<Vec<BitSet>> = kernel_lookaheads(grammar, states, &flow);
                Lookaheads::Exact(flow, kernels)
            }
        };
        Self { grammar, states, lookaheads }
    }

    /// The kernel of `state`, and then its closure.
    pub fn of(&self, state: StateId) -> Vec<StateItem> {
        let kernel: &[Item] = &self.states[state.index()].kernel;
        let describe = |(index, item): (usize, Item)| -> StateItem {
            StateItem { item, is_kernel: index < kernel.len(), lookaheads: self.lookaheads(state, item) }
        };
        self.states[state.index()].items(self.grammar).into_iter().enumerate().map(describe).collect()
    }

    fn lookaheads(&self, state: StateId, item: Item) -> Option<BitSet> {
        match &self.lookaheads {
            Lookaheads::None => None,
            Lookaheads::Follow(follow) => (item.rest(self.grammar).is_empty())
                .then(|| follow[self.grammar.production(item.production).lhs.index()].clone()),
            Lookaheads::Exact(flow, kernels) => {
                Some(flow.lookaheads(flow.origin(state, item), &kernels[state.index()]))
            }
        }
    }
}

/// Passes lookaheads along the transitions, from the end of input in each start state, until none is new.
fn kernel_lookaheads(grammar: &Grammar, states: &[State], flow: &Flow<'_>) -> Vec<Vec<BitSet>> {
    let empty: BitSet = BitSet::new(grammar.terminals.len());
    let mut kernels: Vec<Vec<BitSet>> = states.iter().map(|state| vec![empty.clone(); state.kernel.len()]).collect();
    kernels[..grammar.entries].iter_mut().for_each(|kernel| _ = kernel[0].insert(grammar.end().index()));
    let mut work: VecDeque<StateId> = (0..states.len()).map(StateId::new).collect();
    let mut is_queued: Vec<bool> = vec![true; states.len()];
    while let Some(from) = work.pop_front() {
        is_queued[from.index()] = false;
        for (_, to) in states[from.index()].transitions() {
            for (position, &item) in states[to.index()].kernel.iter().enumerate() {
                let passed: BitSet = flow.lookaheads(flow.origin_before(from, item), &kernels[from.index()]);
                if kernels[to.index()][position].union(&passed) && !std::mem::replace(&mut is_queued[to.index()], true)
                {
                    work.push_back(to);
                }
            }
        }
    }
    kernels
}
