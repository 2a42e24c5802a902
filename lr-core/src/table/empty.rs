//! Finds rules that take very many reductions to match nothing. With `a: b b`, `b: c c` and so on, each level doubles them.

use crate::grammar::{Grammar, Production, nullable};
use crate::support::{ProductionId, components};

/// The most reductions in which a rule may match nothing.
pub const MAX_EMPTY_REDUCTIONS: usize = 10_000;

/// The innermost production that can pass that limit. Going round a cycle is not counted: that is a loop.
pub fn costly_empty(grammar: &Grammar) -> Option<ProductionId> {
    let nullable: Vec<bool> = nullable(grammar);
    // The nonterminals of a production that can match nothing.
    let parts = |production: &Production| -> Option<Vec<u32>> {
        production.rhs.iter().map(|symbol| Some(symbol.nonterminal().filter(|id| nullable[id.index()])?.0)).collect()
    };
    let mut edges: Vec<Vec<u32>> = vec![Vec::new(); nullable.len()];
    for production in &grammar.productions[grammar.entries..] {
        edges[production.lhs.index()].extend(parts(production).unwrap_or_default());
    }
    let mut costs: Vec<usize> = vec![0; nullable.len()];
    for rule in components(&edges).1.into_iter().filter(|&rule| nullable[rule]) {
        let mut most: usize = 0;
        for &id in grammar.nonterminals[rule].productions.iter().filter(|&&id| !grammar.is_start(id)) {
            let Some(parts) = parts(grammar.production(id)) else { continue };
            most = most.max(1 + parts.iter().map(|&part| costs[part as usize]).sum::<usize>());
            if most > MAX_EMPTY_REDUCTIONS {
                return Some(id);
            }
        }
        costs[rule] = most;
    }
    None
}
