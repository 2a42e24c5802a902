//! Walks the automaton backwards from a conflict. The *edge* is the set of states that the parser may have been in at the
//! left end of the symbols known so far; keeping a set spares the search a branch for each.

use super::corners::Corners;
use crate::automaton::{Item, State};
use crate::support::{BitSet, Map, NonterminalId, Set, StateId, Symbol};
use crate::table::Built;
use std::collections::VecDeque;
use std::rc::Rc;

/// The number of a set of states.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Edge(u32);

/// An item that waits for a nonterminal.
#[derive(Clone, Copy)]
pub struct Parent {
    pub item: Item,
    /// The states that have it.
    pub edge: Edge,
    /// Whether its next symbol only starts with the nonterminal, which leaves a climb between the two.
    pub distant: bool,
}

pub struct Edges<'a> {
    built: &'a Built,
    /// For each state, those that lead to it along a transition that the table has kept.
    predecessors: Vec<Vec<u32>>,
    /// For each state, the last step of a shortest way to it.
    arrivals: Vec<Option<(StateId, Symbol)>>,
    sets: Set<Vec<StateId>>,
    /// The answers that the methods of these names have given.
    before: Map<Edge, Edge>,
    parents: Map<(Edge, u32, bool), Rc<[Parent]>>,
    /// The states looked at so far, which count towards the budget.
    pub work: usize,
}

impl<'a> Edges<'a> {
    pub fn new(built: &'a Built, entries: usize) -> Self {
        let mut predecessors: Vec<Vec<u32>> = vec![Vec::new(); built.table.rows.len()];
        let mut arrivals: Vec<Option<(StateId, Symbol)>> = vec![None; predecessors.len()];
        let mut queue: VecDeque<StateId> = (0..entries).map(StateId::new).collect();
        while let Some(from) = queue.pop_front() {
            let mut step = |symbol: Symbol, to: StateId| {
                let known: &mut Vec<u32> = &mut predecessors.as_mut_slice()[to.index()];
                if known.is_empty() {
                    arrivals[to.index()] = Some((from, symbol));
                    queue.push_back(to);
                }
                known.push(from.0);
            };
            built.table.rows[from.index()].gotos.iter().for_each(|&(id, to)| step(Symbol::Nonterminal(id), to));
            built.table.rows[from.index()].shifts.iter().for_each(|&(id, to)| step(Symbol::Terminal(id), to));
        }
        let (sets, before, parents) = Default::default();
        Self { built, predecessors, arrivals, sets, before, parents, work: 0 }
    }

    /// The shortest symbols that lead to `state`.
    pub fn prefix(&self, state: StateId) -> Vec<Symbol> {
        let steps = std::iter::successors(self.arrivals[state.index()], |(from, _)| self.arrivals[from.index()]);
        let mut prefix: Vec<Symbol> = steps.map(|(_, symbol)| symbol).collect();
        prefix.reverse();
        prefix
    }

    /// The start state from which the [`prefix`](Self::prefix) of `state` leads to it.
    pub fn entry(&self, mut state: StateId) -> StateId {
        while let Some((from, _)) = self.arrivals[state.index()] {
            state = from;
        }
        state
    }

    /// The symbol that leads to `state`, and the states from which it does. A start state has none.
    pub fn sources(&self, state: StateId) -> Option<(Symbol, &[u32])> {
        self.arrivals[state.index()].map(|(_, symbol)| (symbol, &self.predecessors[state.index()][..]))
    }

    /// The number of the edge with these `states`, which are sorted.
    pub fn number(&mut self, states: Vec<StateId>) -> Edge {
        Edge(self.sets.insert_full(states).0 as u32)
    }

    pub fn states(&self, edge: Edge) -> &[StateId] {
        &self.sets[edge.0 as usize]
    }

    /// The edge one symbol further left.
    pub fn before(&mut self, edge: Edge) -> Edge {
        if let Some(&known) = self.before.get(&edge) {
            return known;
        }
        let mut states = BitSet::new(self.predecessors.len());
        for &state in &self.sets[edge.0 as usize] {
            self.work += self.predecessors[state.index()].len();
            self.predecessors[state.index()].iter().for_each(|&from| _ = states.insert(from as usize));
        }
        let before: Edge = self.number(states.iter().map(StateId::new).collect());
        *self.before.entry(edge).or_insert(before)
    }

    /// The items at `edge` whose next symbol is `child`; or, if `distant`, the kernel items whose next can start with it.
    pub fn parents(&mut self, corners: &Corners<'_>, edge: Edge, child: u32, distant: bool) -> Rc<[Parent]> {
        if let Some(known) = self.parents.get(&(edge, child, distant)) {
            return known.clone();
        }
        let mut found: Map<Item, Vec<StateId>> = Map::default();
        for &number in &self.sets[edge.0 as usize] {
            let state: &State = &self.built.automaton.states[number.index()];
            let direct: Option<StateId> = state.target(Symbol::Nonterminal(NonterminalId(child))).filter(|_| !distant);
            let moved = direct.iter().flat_map(|to| &self.built.automaton.states[to.index()].kernel);
            let is_above = |item: &&Item| -> bool {
                let next: Option<&u32> = corners.rhs[item.production.index()].get(item.dot as usize);
                distant && item.dot > 0 && next.is_some_and(|&next| corners.starts_with(next, child))
            };
            for item in moved.map(|&item| item.before()).chain(state.kernel.iter().filter(is_above).copied()) {
                found.entry(item).or_default().push(number);
                self.work += 1;
            }
        }
        found.sort_unstable_keys();
        let parents =
            found.into_iter().map(|(item, states)| Parent { item, edge: self.number(states), distant }).collect();
        self.parents.entry((edge, child, distant)).or_insert(parents).clone()
    }
}
