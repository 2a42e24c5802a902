//! Walks the automaton backwards from a conflict. The *edge* is the set of states that the parser may have been in at the
//! left end of the symbols known so far; keeping a set spares the search a branch for each.

use super::corners::Corners;
use crate::automaton::{Item, State};
use crate::support::{BitSet, Interner, NonterminalId, StateId, Symbol};
use crate::table::Built;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::rc::Rc;

/// Items that wait for a nonterminal, each with the part of an edge that has it.
pub type Parents = Rc<[(Item, u32)]>;

pub struct Edges<'a> {
    built: &'a Built,
    /// Only along transitions that the table has kept.
    predecessors: Vec<Vec<u32>>,
    /// For each state, the last step of a shortest way to it.
    arrivals: Vec<Option<(StateId, Symbol)>>,
    sets: Interner,
    before: HashMap<u32, u32>,
    parents: HashMap<(u32, u32, bool), Parents>,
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
        Self {
            built,
            predecessors,
            arrivals,
            sets: Interner::default(),
            before: HashMap::new(),
            parents: HashMap::new(),
            work: 0,
        }
    }

    /// The shortest symbols that lead to `state`.
    pub fn prefix(&self, state: StateId) -> Vec<Symbol> {
        let steps = std::iter::successors(self.arrivals[state.index()], |(from, _)| self.arrivals[from.index()]);
        let mut prefix: Vec<Symbol> = steps.map(|(_, symbol)| symbol).collect();
        prefix.reverse();
        prefix
    }

    /// The number of the edge with these `states`, which are sorted.
    pub fn number(&mut self, states: &[u32]) -> u32 {
        self.sets.intern(states).0 as u32
    }

    pub fn states(&self, edge: u32) -> &[u32] {
        self.sets.get(edge as usize)
    }

    /// The edge one symbol further left.
    pub fn before(&mut self, edge: u32) -> u32 {
        if let Some(&known) = self.before.get(&edge) {
            return known;
        }
        let mut states: BitSet = BitSet::new(self.predecessors.len());
        for &state in self.sets.get(edge as usize) {
            self.work += self.predecessors[state as usize].len();
            self.predecessors[state as usize].iter().for_each(|&from| _ = states.insert(from as usize));
        }
        let before: u32 = self.number(&states.iter().map(|state| state as u32).collect::<Vec<u32>>());
        *self.before.entry(edge).or_insert(before)
    }

    /// The items at `edge` whose next symbol is `child`; or, if `distant`, the kernel items whose next can start with it.
    pub fn parents(&mut self, corners: &Corners<'_>, edge: u32, child: u32, distant: bool) -> Parents {
        if let Some(known) = self.parents.get(&(edge, child, distant)) {
            return known.clone();
        }
        let mut found: BTreeMap<Item, Vec<u32>> = BTreeMap::new();
        for &number in self.sets.get(edge as usize) {
            let state: &State = &self.built.automaton.states[number as usize];
            let direct: Option<StateId> = state.target(Symbol::Nonterminal(NonterminalId(child))).filter(|_| !distant);
            let moved = direct.iter().flat_map(|to| &self.built.automaton.states[to.index()].kernel);
            let is_above = |item: &&Item| -> bool {
                let next: Option<&u32> = corners.rhs[item.production.index()].get(item.dot as usize);
                distant && item.dot > 0 && next.is_some_and(|&next| corners.starts_with(next, child))
            };
            for item in moved
                .map(|&item| Item { dot: item.dot - 1, ..item })
                .chain(state.kernel.iter().filter(is_above).copied())
            {
                found.entry(item).or_default().push(number);
                self.work += 1;
            }
        }
        let parents: Parents = found.into_iter().map(|(item, states)| (item, self.number(&states))).collect();
        self.parents.entry((edge, child, distant)).or_insert(parents).clone()
    }
}
