//! The predictive parsing table of an LL(1) parser (Dragon Book, algorithm 4.31).

use crate::grammar::{Grammar, Sets};
use crate::support::{BitSet, ProductionId, TerminalId};
use std::collections::BTreeMap;

/// For each nonterminal of the file, the cells that are not empty. Several productions in one are a conflict.
#[derive(Debug)]
pub struct Predictions {
    /// Indexed by nonterminal.
    pub rows: Vec<BTreeMap<TerminalId, Vec<ProductionId>>>,
}

impl Predictions {
    /// Fills the table.
    pub fn new(grammar: &Grammar) -> Self {
        let sets = Sets::new(grammar);
        let mut table: Self = Self { rows: vec![BTreeMap::new(); grammar.written_rules().len()] };
        for (index, production) in grammar.productions.iter().enumerate().skip(grammar.entries) {
            let mut predicts: BitSet = BitSet::new(grammar.terminals.len());
            if sets.add_first(&production.rhs, &mut predicts) {
                predicts.union(&sets.follow[production.lhs.index()]);
            }
            for terminal in predicts.iter().map(TerminalId::new) {
                table.rows[production.lhs.index()].entry(terminal).or_default().push(ProductionId::new(index));
            }
        }
        table
    }

    /// The column and the productions of each cell that has several, in order.
    pub fn conflicts(&self) -> impl Iterator<Item = (&TerminalId, &Vec<ProductionId>)> {
        self.rows.iter().flatten().filter(|(_, productions)| productions.len() > 1)
    }
}
