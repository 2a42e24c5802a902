//! The viable prefixes of a grammar as a regular expression, by state elimination.
//!
//! Two automata accept them: the LR(0) automaton, and the item NFA. Either may give the shorter expression.

use super::regex::Regex;
use crate::automaton::Automaton;
use crate::grammar::{Algorithm, Grammar};
use crate::support::Symbol;
use std::collections::BTreeMap;

/// The most symbols that an expression may have.
pub const MAX_REGEX_SYMBOLS: usize = 1000;

/// The most symbols that may be copied on the way to one expression.
const MAX_WORK: usize = 1_000_000;

/// The viable prefixes of entry point number `entry`, unless the expression is too large.
pub fn prefix_regex(grammar: &Grammar, entry: usize) -> Option<String> {
    let graphs = [Graph::of_states(grammar, entry), Graph::of_rules(grammar, entry)].into_iter().flatten();
    graphs.filter_map(Graph::eliminate).map(|regex| regex.text(grammar)).min_by_key(String::len)
}

/// An automaton with expressions on its edges. After its states come a source and a sink.
struct Graph {
    states: usize,
    /// Each edge with its size, by the states that it goes from and to.
    edges: BTreeMap<(usize, usize), (Regex, usize)>,
    work: usize,
}

/// How many edges of one kind a state has, and how many symbols are on them.
#[derive(Clone, Copy, Default)]
struct Load {
    edges: usize,
    symbols: usize,
}

impl Graph {
    fn new(states: usize, start: usize) -> Option<Self> {
        let edges: BTreeMap<(usize, usize), (Regex, usize)> = BTreeMap::from([((states, start), (Regex::EMPTY, 0))]);
        (states <= MAX_REGEX_SYMBOLS).then_some(Self { states, edges, work: 0 })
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
                (dot < MAX_REGEX_SYMBOLS).then_some(())?;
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
        (size <= MAX_REGEX_SYMBOLS && self.work <= MAX_WORK).then_some(())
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
        let mut entering: Vec<Load> = vec![Load::default(); self.states + 2];
        let mut leaving: Vec<Load> = entering.clone();
        let mut loops: Vec<Load> = entering.clone();
        for (&(from, to), &(_, size)) in &self.edges {
            let loads: &mut [&mut Load] =
                if from == to { &mut [&mut loops[from]] } else { &mut [&mut entering[to], &mut leaving[from]] };
            loads.iter_mut().for_each(|load| **load = Load { edges: load.edges + 1, symbols: load.symbols + size });
        }
        (0..left.len()).min_by_key(|&index| {
            let [ins, outs, around]: [Load; 3] = [&entering, &leaving, &loops].map(|loads| loads[left[index]]);
            let more = |count: usize| -> usize { count.saturating_sub(1) };
            ins.symbols * more(outs.edges)
                + outs.symbols * more(ins.edges)
                + around.symbols * more(ins.edges * outs.edges)
        })
    }
}
