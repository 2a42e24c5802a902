//! The viable prefixes of a grammar as a regular expression, by state elimination.
//!
//! Two automata accept them: the LR(0) automaton, and the item NFA. Either may give the shorter expression.

mod regex;

pub use regex::Regex;

use lr_core::__private::{Algorithm, Automaton, Grammar, Symbol};
use std::collections::BTreeMap;

/// The most symbols that an expression may have.
pub const MAX_SYMBOLS: usize = 1000;

/// The most symbols that may be copied on the way to one expression.
const MAX_WORK: usize = 1_000_000;

/// The viable prefixes of entry point number `entry`, unless the expression is too large.
pub fn expression(grammar: &Grammar, entry: usize) -> Option<Regex> {
    let graphs = [Graph::of_states(grammar, entry), Graph::of_rules(grammar, entry)].into_iter().flatten();
    graphs.filter_map(Graph::eliminate).min_by_key(|regex| regex.text(grammar).len())
}

/// An automaton with expressions on its edges. After its states come a source and a sink.
struct Graph {
    states: usize,
    /// Each edge with its size, by the states that it goes from and to.
    edges: BTreeMap<(usize, usize), (Regex, usize)>,
    work: usize,
}

impl Graph {
    fn new(states: usize, start: usize) -> Option<Self> {
        let edges: BTreeMap<(usize, usize), (Regex, usize)> = BTreeMap::from([((states, start), (Regex::EMPTY, 0))]);
        (states <= MAX_SYMBOLS).then_some(Self { states, edges, work: 0 })
    }

    fn sink(&self) -> usize {
        self.states + 1
    }

    /// The LR(0) automaton, with every state accepting.
    fn of_states(grammar: &Grammar, entry: usize) -> Option<Self> {
        let automaton: Automaton = Automaton::new(grammar, Algorithm::Lr0).ok()?;
        let mut graph: Self = Self::new(automaton.states.len(), entry)?;
        for (from, state) in automaton.states.iter().enumerate() {
            graph.add(from, graph.sink(), Regex::EMPTY)?;
            for (symbol, to) in state.transitions() {
                graph.add(from, to.index(), Regex::Symbol(symbol))?;
            }
        }
        Some(graph)
    }

    /// The item NFA with a state for each nonterminal: `A → α B β` leads over `α` to `B`, and accepts its own prefixes.
    fn of_rules(grammar: &Grammar, entry: usize) -> Option<Self> {
        let mut graph: Self = Self::new(grammar.nonterminals.len(), grammar.productions[entry].lhs.index())?;
        for production in &grammar.productions {
            let symbols: Vec<Regex> = production.rhs.iter().map(|&symbol| Regex::Symbol(symbol)).collect();
            let mut prefixes: Regex = Regex::EMPTY;
            for (dot, symbol) in production.rhs.iter().enumerate().rev() {
                (dot < MAX_SYMBOLS).then_some(())?;
                prefixes = Regex::sequence([&symbols[dot], &prefixes]).optional();
                if let Symbol::Nonterminal(next) = symbol {
                    graph.add(production.lhs.index(), next.index(), Regex::sequence(&symbols[..dot]))?;
                }
            }
            graph.add(production.lhs.index(), graph.sink(), prefixes)?;
        }
        Some(graph)
    }

    /// Adds `label` as a choice to an edge, unless that passes a limit.
    fn add(&mut self, from: usize, to: usize, mut label: Regex) -> Option<()> {
        if let Some((known, _)) = self.edges.remove(&(from, to)) {
            label = known.or(label);
        }
        let size: usize = label.size();
        self.work += size + 1;
        self.edges.insert((from, to), (label, size));
        (size <= MAX_SYMBOLS && self.work <= MAX_WORK).then_some(())
    }

    fn eliminate(mut self) -> Option<Regex> {
        let mut left: Vec<usize> = (0..self.states).rev().collect();
        while let Some(index) = self.cheapest(&left) {
            let state: usize = left.remove(index);
            let around: Regex = self.edges.remove(&(state, state)).map_or(Regex::EMPTY, |(label, _)| label.star());
            let ends: Vec<(usize, usize)> =
                self.edges.keys().copied().filter(|&(from, to)| from == state || to == state).collect();
            let edges = ends.into_iter().filter_map(|ends| self.edges.remove_entry(&ends));
            let (entering, leaving): (Vec<_>, Vec<_>) = edges.partition(|((_, to), _)| *to == state);
            for ((from, _), (before, _)) in &entering {
                for ((_, to), (after, _)) in &leaving {
                    self.add(*from, *to, Regex::sequence([before, &around, after]))?;
                }
            }
        }
        self.edges.remove(&(self.states, self.sink())).map(|(label, _)| label)
    }

    /// The position in `left` of the state whose elimination copies the fewest symbols.
    fn cheapest(&self, left: &[usize]) -> Option<usize> {
        // For each state, the number and the total size of the edges that enter it, that leave it, and that loop.
        let mut sums: Vec<[(usize, usize); 3]> = vec![[(0, 0); 3]; self.states + 2];
        for (&(from, to), &(_, size)) in &self.edges {
            let kinds: &[(usize, usize)] = if from == to { &[(from, 2)] } else { &[(to, 0), (from, 1)] };
            for &(state, kind) in kinds {
                sums[state][kind].0 += 1;
                sums[state][kind].1 += size;
            }
        }
        (0..left.len()).min_by_key(|&index| {
            let [(ins, entering), (outs, leaving), (_, around)] = sums[left[index]];
            let more = |count: usize| -> usize { count.saturating_sub(1) };
            entering * more(outs) + leaving * more(ins) + around * more(ins * outs)
        })
    }
}
