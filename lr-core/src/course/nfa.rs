//! The NFA whose states are a grammar's items. It accepts the viable prefixes, and its subsets are the LR(0) states.

use crate::automaton::Item;
use crate::grammar::Grammar;
use crate::support::{ProductionId, Set, StateId, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// The items, and the moves between them.
#[derive(Debug)]
pub struct Nfa {
    /// By production and then by dot, so sorted. The first is where the first entry point starts.
    pub items: Vec<Item>,
    /// For each item, the edge over the symbol after its dot, then those on ε (`None`) to that symbol's productions.
    pub edges: Vec<Vec<(Option<Symbol>, usize)>>,
}

/// A state of the DFA that the subset construction makes.
#[derive(Debug)]
pub struct Subset {
    /// The NFA states that a move gave, or a start state.
    pub seed: Vec<usize>,
    /// Those, and all that ε leads to.
    pub members: Vec<usize>,
    /// Each symbol, and the subset that it leads to.
    pub moves: Vec<(Symbol, StateId)>,
    /// The subsets from this number on were unknown before these moves.
    pub first_new: StateId,
}

impl Nfa {
    /// The NFA of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let items = grammar.productions.iter().enumerate().flat_map(|(index, production)| {
            (0..=production.rhs.len() as u32).map(move |dot| Item { production: ProductionId::new(index), dot })
        });
        let mut nfa: Self = Self { items: items.collect(), edges: Vec::new() };
        nfa.edges = (0..nfa.items.len()).map(|from| nfa.edges_from(grammar, from)).collect();
        nfa
    }

    fn edges_from(&self, grammar: &Grammar, from: usize) -> Vec<(Option<Symbol>, usize)> {
        let Some(&next) = self.items[from].rest(grammar).first() else { return Vec::new() };
        let mut edges: Vec<(Option<Symbol>, usize)> = vec![(Some(next), from + 1)];
        if let Symbol::Nonterminal(id) = next {
            let productions = grammar.nonterminals[id.index()].productions.iter();
            edges.extend(productions.map(|&production| (None, self.index(Item { production, dot: 0 }))));
        }
        edges
    }

    /// The subset construction. It finds the LR(0) states, in the order of their numbers.
    pub fn subsets(&self, grammar: &Grammar) -> Vec<Subset> {
        // ε leads only to items that no move gives, so different seeds have different closures.
        let mut seeds: Set<Vec<usize>> = (0..grammar.entries).map(|entry| vec![self.start(entry)]).collect();
        let mut subsets: Vec<Subset> = Vec::new();
        while let Some(seed) = seeds.get_index(subsets.len()).cloned() {
            let members: Vec<usize> = self.closure(&seed);
            let mut moves: BTreeMap<Symbol, Vec<usize>> = BTreeMap::new();
            for &member in &members {
                if let Some(&(Some(symbol), to)) = self.edges[member].first() {
                    moves.entry(symbol).or_default().push(to);
                }
            }
            let first_new = StateId::new(seeds.len());
            let moves = moves.into_iter().map(|(symbol, seed)| (symbol, StateId::new(seeds.insert_full(seed).0)));
            subsets.push(Subset { seed, members, moves: moves.collect(), first_new });
        }
        subsets
    }

    /// The state in which entry point number `entry` starts.
    pub fn start(&self, entry: usize) -> usize {
        self.index(Item { production: ProductionId::new(entry), dot: 0 })
    }

    /// The position of `item` in `items`.
    fn index(&self, item: Item) -> usize {
        self.items.partition_point(|&other| other < item)
    }

    /// `from` and all that ε leads to from there, rising.
    fn closure(&self, from: &[usize]) -> Vec<usize> {
        let mut reached: BTreeSet<usize> = from.iter().copied().collect();
        let mut work: Vec<usize> = from.to_vec();
        while let Some(item) = work.pop() {
            let empty = self.edges[item].iter().filter(|(symbol, _)| symbol.is_none());
            work.extend(empty.map(|&(_, to)| to).filter(|&to| reached.insert(to)));
        }
        reached.into_iter().collect()
    }
}
