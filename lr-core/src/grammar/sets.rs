//! Nullable, FIRST and FOLLOW.

use super::{Grammar, Production};
use crate::support::{BitSet, Symbol, propagate};

/// The sets of each nonterminal. Their members are the numbers of terminals.
#[derive(Clone, Debug)]
pub struct Sets {
    /// Whether it derives the empty string.
    pub nullable: Vec<bool>,
    /// The terminals that can start it.
    pub first: Vec<BitSet>,
    /// The terminals that can come after it.
    pub follow: Vec<BitSet>,
}

impl Sets {
    /// Computes all three.
    pub fn new(grammar: &Grammar) -> Self {
        let count: usize = grammar.nonterminals.len();
        let empty = BitSet::new(grammar.terminals.len());
        let mut sets = Self { nullable: nullable(grammar), first: vec![empty.clone(); count], follow: Vec::new() };

        let mut starts_with: Vec<Vec<u32>> = vec![Vec::new(); count];
        for Production { lhs, rhs, .. } in &grammar.productions {
            for &symbol in rhs {
                match symbol {
                    Symbol::Terminal(id) => _ = sets.first[lhs.index()].insert(id.index()),
                    Symbol::Nonterminal(id) => starts_with[lhs.index()].push(id.0),
                }
                if !symbol.is_nullable(&sets.nullable) {
                    break;
                }
            }
        }
        propagate(&mut sets.first, &starts_with);

        let mut follow: Vec<BitSet> = vec![empty; count];
        // For each nonterminal, the rules that can end in it, whose FOLLOW is part of its own.
        let mut ends: Vec<Vec<u32>> = vec![Vec::new(); count];
        for start in &grammar.productions[..grammar.entries] {
            follow[start.lhs.index()].insert(grammar.end().index());
        }
        for Production { lhs, rhs, .. } in &grammar.productions {
            for (position, &symbol) in rhs.iter().enumerate() {
                if let Symbol::Nonterminal(id) = symbol
                    && sets.add_first(&rhs[position + 1..], &mut follow[id.index()])
                {
                    ends[id.index()].push(lhs.0);
                }
            }
        }
        propagate(&mut follow, &ends);
        Self { follow, ..sets }
    }

    /// Adds FIRST of `symbols` to `set`, and says whether they are all nullable.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut BitSet) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::Terminal(id) => set.insert(id.index()),
                Symbol::Nonterminal(id) => set.union(&self.first[id.index()]),
            };
            symbol.is_nullable(&self.nullable)
        })
    }
}

/// For each nonterminal, whether it derives the empty string.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    deriving(grammar.nonterminals.len(), &grammar.productions, false)
}

/// For each nonterminal, whether it derives a sentence: any if `terminals`, else the empty one. Linear in the grammar.
pub fn deriving(nonterminals: usize, productions: &[Production], terminals: bool) -> Vec<bool> {
    let mut waiting_for: Vec<usize> = vec![0; productions.len()];
    let mut uses: Vec<Vec<usize>> = vec![Vec::new(); nonterminals];
    let mut ready: Vec<usize> = Vec::new();
    for (index, production) in productions.iter().enumerate() {
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(_) if terminals => continue,
                Symbol::Terminal(_) => {}
                Symbol::Nonterminal(id) => uses[id.index()].push(index),
            }
            waiting_for[index] += 1;
        }
        if waiting_for[index] == 0 {
            ready.push(index);
        }
    }
    let mut derives: Vec<bool> = vec![false; nonterminals];
    while let Some(index) = ready.pop() {
        let lhs: usize = productions[index].lhs.index();
        derives[lhs] = true;
        for user in std::mem::take(&mut uses[lhs]) {
            waiting_for[user] -= 1;
            if waiting_for[user] == 0 {
                ready.push(user);
            }
        }
    }
    derives
}
