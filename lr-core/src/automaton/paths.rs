//! The paths that viable prefixes take through an automaton.

use super::Automaton;
use crate::support::{StateId, Symbol};
use std::iter::successors;

impl Automaton {
    /// The start state of `entry`, and the state after each of `symbols` for as long as they are a viable prefix.
    pub fn path(&self, entry: usize, symbols: &[Symbol]) -> Vec<StateId> {
        let mut rest = symbols.iter();
        successors(Some(StateId::new(entry)), |state| self.states[state.index()].target(*rest.next()?)).collect()
    }

    /// For each state but the start states, the transition by which it was found.
    pub fn first_arrivals(&self) -> Vec<Option<(StateId, Symbol)>> {
        let mut arrivals: Vec<Option<(StateId, Symbol)>> = vec![None; self.states.len()];
        for (state, from) in self.states.iter().zip((0..).map(StateId)) {
            state.transitions().for_each(|(symbol, to)| _ = arrivals[to.index()].get_or_insert((from, symbol)));
        }
        arrivals
    }

    /// A shortest way to `state`. States are numbered breadth first, so the first that leads to one is the nearest.
    pub fn shortest_prefix(&self, state: StateId) -> Vec<Symbol> {
        let arrivals: Vec<Option<(StateId, Symbol)>> = self.first_arrivals();
        let way_back = successors(arrivals[state.index()], |(from, _)| arrivals[from.index()]);
        way_back.map(|(_, symbol)| symbol).collect::<Vec<Symbol>>().into_iter().rev().collect()
    }
}
