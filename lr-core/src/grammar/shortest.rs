//! The cheapest derivation of each nonterminal, from which sentences are generated.

use super::Grammar;
use crate::support::{ProductionId, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What the cheapest derivations cost. `None` stands for no derivation within the limit.
#[derive(Debug)]
pub struct Shortest {
    /// For each production, the cost of the cheapest derivation that starts with it.
    pub costs: Vec<Option<usize>>,
    /// For each nonterminal, the production of its cheapest derivation. Following these never leads round a cycle.
    pub best: Vec<Option<ProductionId>>,
}

impl Shortest {
    /// A derivation costs `step` for each production and `price` for each terminal, and may cost up to `limit`.
    /// A terminal with no price is never used. This is Knuth's generalisation of Dijkstra's algorithm.
    pub fn new(grammar: &Grammar, step: usize, price: &dyn Fn(TerminalId) -> Option<usize>, limit: usize) -> Self {
        let count: usize = grammar.productions.len();
        let mut sums: Vec<usize> = vec![step; count];
        // For each production, how many of its symbols have no cost yet.
        let mut waiting: Vec<usize> = vec![0; count];
        let mut uses: Vec<Vec<usize>> = vec![Vec::new(); grammar.nonterminals.len()];
        for (index, production) in grammar.productions.iter().enumerate() {
            for &symbol in &production.rhs {
                if let Symbol::Nonterminal(id) = symbol {
                    uses[id.index()].push(index);
                }
                match symbol.terminal().and_then(price) {
                    Some(cost) => sums[index] += cost,
                    None => waiting[index] += 1,
                }
            }
        }
        let mut ready: BinaryHeap<Reverse<(usize, usize)>> =
            (0..count).filter(|&index| waiting[index] == 0).map(|index| Reverse((sums[index], index))).collect();
        let mut found = Self { costs: vec![None; count], best: vec![None; uses.len()] };
        while let Some(Reverse((cost, index))) = ready.pop().filter(|Reverse((cost, _))| *cost <= limit) {
            found.costs[index] = Some(cost);
            let lhs: usize = grammar.productions[index].lhs.index();
            found.best[lhs].get_or_insert(ProductionId::new(index));
            for user in std::mem::take(&mut uses[lhs]) {
                sums[user] = sums[user].saturating_add(cost);
                waiting[user] -= 1;
                if waiting[user] == 0 {
                    ready.push(Reverse((sums[user], user)));
                }
            }
        }
        found
    }
}
