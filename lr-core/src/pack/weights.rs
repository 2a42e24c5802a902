//! Guesses how often each production is used, so that what is costly to speed up is done where it pays.
//!
//! The guess is that a rule takes its productions with few tokens most often, and that recursion goes a few levels deep. So
//! a rule that many others use, such as that of expressions, outweighs one statement among hundreds.

use crate::grammar::{Grammar, Production};

/// How many levels of recursion count.
const LEVELS: usize = 4;

/// For each production, its expected uses in one sentence.
pub fn weights(grammar: &Grammar) -> Vec<f64> {
    let mut uses: Vec<f64> = vec![0.0; grammar.nonterminals.len()];
    grammar.productions[..grammar.entries].iter().for_each(|start| uses[start.lhs.index()] = 1.0);
    let odds: Vec<f64> = grammar.productions.iter().map(odds).collect();
    let mut weights: Vec<f64> = vec![0.0; grammar.productions.len()];
    for rule in users_first(grammar).repeat(LEVELS) {
        let productions = &grammar.nonterminals[rule].productions;
        let total: f64 = productions.iter().map(|id| odds[id.index()]).sum();
        let new_uses: f64 = std::mem::take(&mut uses[rule]);
        for &id in productions {
            let share: f64 = new_uses * odds[id.index()] / total;
            weights[id.index()] += share;
            let used = grammar.production(id).rhs.iter().filter_map(|symbol| symbol.nonterminal());
            used.for_each(|used| uses[used.index()] += share);
        }
    }
    weights
}

/// How likely `production` is, beside one with no token.
fn odds(production: &Production) -> f64 {
    let tokens: usize = production.rhs.iter().filter(|symbol| symbol.nonterminal().is_none()).count();
    1.0 / (1 + tokens).pow(2) as f64
}

/// The rules in reverse postorder, which puts each before those that it uses, except where it recurses.
fn users_first(grammar: &Grammar) -> Vec<usize> {
    enum Visit {
        Enter(usize),
        Leave(usize),
    }
    let mut seen: Vec<bool> = vec![false; grammar.nonterminals.len()];
    let mut order: Vec<usize> = Vec::new();
    let mut work: Vec<Visit> =
        grammar.productions[..grammar.entries].iter().map(|start| Visit::Enter(start.lhs.index())).collect();
    while let Some(visit) = work.pop() {
        match visit {
            Visit::Enter(rule) if !seen[rule] => {
                seen[rule] = true;
                work.push(Visit::Leave(rule));
                let productions = grammar.nonterminals[rule].productions.iter().map(|&id| grammar.production(id));
                let used = productions.flat_map(|production| &production.rhs).filter_map(|symbol| symbol.nonterminal());
                work.extend(used.rev().map(|id| Visit::Enter(id.index())));
            }
            Visit::Enter(_) => {}
            Visit::Leave(rule) => order.push(rule),
        }
    }
    order.reverse();
    order
}
