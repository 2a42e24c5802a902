//! The tokens that can start each labelled rule, so that a syntax error can call them all by its label.

use crate::grammar::{Draft, deriving};
use crate::support::{NonterminalId, Set, Symbol, TerminalId, sorted};

/// Each label with the terminals of `draft` that can start its rule. An inlined rule is in the draft, though unreachable.
pub fn starts(draft: &Draft, labels: Vec<(NonterminalId, String)>) -> Vec<(String, Vec<usize>)> {
    let nullable: Vec<bool> = deriving(draft.nonterminals.len(), &draft.productions, false);
    let mut leading: Vec<Vec<Symbol>> = vec![Vec::new(); nullable.len()];
    for production in draft.productions.iter().filter(|_| !labels.is_empty()) {
        let can_vanish = |symbol: &&Symbol| -> bool { symbol.nonterminal().is_some_and(|id| nullable[id.index()]) };
        let empty: usize = production.rhs.iter().take_while(can_vanish).count();
        leading[production.lhs.index()].extend(production.rhs.iter().take(empty + 1));
    }
    let first = |rule: NonterminalId| -> Vec<usize> {
        let mut seen: Set<Symbol> = Set::default();
        let mut work: Vec<Symbol> = vec![Symbol::Nonterminal(rule)];
        while let Some(symbol) = work.pop() {
            if let (true, Symbol::Nonterminal(id)) = (seen.insert(symbol), symbol) {
                work.extend(&leading[id.index()]);
            }
        }
        let terminals = seen.into_iter().filter_map(Symbol::terminal).map(TerminalId::index);
        sorted(terminals.filter(|&index| !draft.terminals[index].is_error))
    };
    let all: Set<(String, Vec<usize>)> = labels.into_iter().map(|(rule, label)| (label, first(rule))).collect();
    all.into_iter().collect()
}
