//! The predictive parsing table of an LL(1) parser (Dragon Book, algorithm 4.31).

use lr_core::__private::{BitSet, Grammar, NonterminalId, ProductionId, Sets, TerminalId};
use std::collections::BTreeMap;

/// For each nonterminal of the file, the cells that are not empty. Several productions in one are a conflict.
#[derive(Debug)]
pub struct Predictions {
    /// Indexed by [`NonterminalId`].
    pub rows: Vec<BTreeMap<TerminalId, Vec<ProductionId>>>,
}

impl Predictions {
    /// Fills the table.
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let mut table: Self = Self { rows: vec![BTreeMap::new(); grammar.nonterminals.len() - grammar.entries] };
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

    /// The cells with several productions, in order.
    pub fn conflicts(&self) -> impl Iterator<Item = (NonterminalId, TerminalId, &[ProductionId])> {
        self.rows.iter().enumerate().flat_map(|(index, row)| {
            let cells = row.iter().filter(|(_, productions)| productions.len() > 1);
            cells.map(move |(&terminal, productions)| (NonterminalId::new(index), terminal, &productions[..]))
        })
    }
}
