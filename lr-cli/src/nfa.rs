//! The NFA whose states are a grammar's items. It accepts the viable prefixes, and its subsets are the LR(0) states.

use lr_core::__private::{Grammar, Item, ProductionId, Symbol};
use std::collections::BTreeSet;

/// The items, and the moves between them.
#[derive(Debug)]
pub struct Nfa {
    /// By production and then by dot, so sorted. The first is where the first entry point starts.
    pub items: Vec<Item>,
    /// For each item, the edge over the symbol after its dot, then those on ε (`None`) to that symbol's productions.
    pub edges: Vec<Vec<(Option<Symbol>, usize)>>,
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

    /// The position of `item` in `items`.
    pub fn index(&self, item: Item) -> usize {
        self.items.partition_point(|&other| other < item)
    }

    /// `from` and all that ε leads to from there, rising.
    pub fn closure(&self, from: &[usize]) -> Vec<usize> {
        let mut reached: BTreeSet<usize> = from.iter().copied().collect();
        let mut work: Vec<usize> = from.to_vec();
        while let Some(item) = work.pop() {
            let empty = self.edges[item].iter().filter(|(symbol, _)| symbol.is_none());
            work.extend(empty.map(|&(_, to)| to).filter(|&to| reached.insert(to)));
        }
        reached.into_iter().collect()
    }
}
