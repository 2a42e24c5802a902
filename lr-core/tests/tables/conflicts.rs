//! Every example of a conflict, checked by a general parser that shares nothing with the search.

use crate::random::Random;
use lr_core::__private::conflict::{Conflict, Notation, Style, explain};
use lr_core::__private::*;
use std::collections::{BTreeSet, HashMap};

/// How many trees, up to two, derive `input` from `root`. A nonterminal in `input` stands for itself.
fn trees(grammar: &Grammar, root: Symbol, input: &[Symbol]) -> usize {
    let mut counts: HashMap<(Symbol, usize, usize), usize> = HashMap::new();
    let leaf = |symbol, start: usize, end: usize| usize::from(input[start..end] == [symbol]);
    for (start, end) in (0..=input.len()).flat_map(|length| (length..=input.len()).map(move |end| (end - length, end)))
    {
        // Counts over one stretch depend on each other through empty and unit rules, so they are raised until they stay.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, nonterminal) in grammar.nonterminals.iter().enumerate() {
                let count = |symbol, from, to| {
                    counts.get(&(symbol, from, to)).copied().unwrap_or_else(|| leaf(symbol, from, to))
                };
                let ways = |&production: &ProductionId| {
                    let mut reach: Vec<usize> = (0..=end).map(|at| usize::from(at == start)).collect();
                    for &symbol in &grammar.production(production).rhs {
                        let sum = |to| {
                            (start..=to)
                                .filter(|&from| reach[from] > 0)
                                .map(|from| reach[from] * count(symbol, from, to))
                                .sum::<usize>()
                        };
                        reach = (0..=end).map(|to| sum(to).min(2)).collect();
                    }
                    reach[end]
                };
                let symbol = Symbol::Nonterminal(NonterminalId::new(id));
                let total = (leaf(symbol, start, end) + nonterminal.productions.iter().map(ways).sum::<usize>()).min(2);
                changed |= counts.insert((symbol, start, end), total).unwrap_or(0) != total;
            }
        }
    }
    counts[&(root, 0, input.len())]
}

/// Whether some sentence of at most four tokens has two leftmost derivations of modest length.
fn has_short_ambiguity(grammar: &Grammar) -> bool {
    let mut work = vec![(grammar.productions[0].rhs.clone(), 0)];
    let mut seen = BTreeSet::new();
    while let Some((form, steps)) = work.pop() {
        match form.iter().enumerate().find_map(|(at, symbol)| Some((at, symbol.nonterminal()?))) {
            _ if steps > 7
                || form.len() > 6
                || form.iter().filter(|symbol| matches!(symbol, Symbol::Terminal(_))).count() > 4 => {}
            None if !seen.insert(form.clone()) => return true,
            None => {}
            Some((at, id)) => {
                let productions = grammar.nonterminals[id.index()].productions.iter().map(|&id| grammar.production(id));
                work.extend(
                    productions.map(|production| ([&form[..at], &production.rhs, &form[at + 1..]].concat(), steps + 1)),
                );
            }
        }
    }
    false
}

pub fn explained(grammar: &Grammar, built: &Built) -> Vec<Conflict> {
    let style =
        Style { notation: Notation::Rust, line: &|place| place.start, files: None, lexer: None, labels_rivals: false };
    explain(grammar, built, &style, usize::MAX).0
}

#[test]
fn examples_are_true_and_short_ambiguities_are_found() {
    let mut random = Random(4);
    let (mut claimed, mut short, mut shown) = (0, 0, 0);
    for round in 0..200 {
        let grammar = random.grammar(4, round % 3 == 0);
        let built = Built::new(&grammar, Algorithm::ALL[[3, 2, 3, 1, 3, 4, 3, 0][round % 8]]).unwrap();
        let conflicts = explained(&grammar, &built);
        let mut cells: Vec<_> = conflicts.iter().flat_map(|conflict| conflict.cells.clone()).collect();
        cells.sort();
        assert_eq!(cells, built.table.conflicts.iter().map(|cell| (cell.state, cell.terminal)).collect::<Vec<_>>());
        for Conflict { cells, prefix, ambiguity, diagnostic, .. } in &conflicts {
            let reached = prefix
                .iter()
                .try_fold(StateId(0), |state, &symbol| built.automaton.states[state.index()].target(symbol));
            assert_eq!(reached, Some(cells[0].0), "{diagnostic:?} {grammar:?}");
            match ambiguity {
                Some((root, symbols)) => assert_eq!(trees(&grammar, *root, symbols), 2, "{diagnostic:?} {grammar:?}"),
                None => assert!(!diagnostic.message.contains("ambiguous")),
            }
            claimed += usize::from(ambiguity.is_some());
        }
        if grammar.precedences.is_empty() && has_short_ambiguity(&grammar) {
            short += 1;
            shown += usize::from(conflicts.iter().any(|conflict| conflict.ambiguity.is_some()));
        }
    }
    println!("{claimed} ambiguities checked; shown for {shown} of {short} grammars with a short one");
    assert!(claimed > 200 && short > 40 && shown * 100 >= short * 95, "{claimed} {shown} {short}");
}
