//! Whether two tables make the same parser.

use super::names::Names;
use super::plan::Plan;
use lr_core::__private::{Action, Built, Diagnostic, Grammar, Item, NonterminalId, Row, StateId, Symbol, TerminalId};
use std::collections::{HashMap, HashSet};

/// Whether two tables of one grammar have the same cells and conflicts.
pub fn is_equal(left: &Built, right: &Built) -> bool {
    let is_same = |(left, right): (&Row, &Row)| -> bool {
        (&left.shifts, &left.reductions, &left.errors, &left.gotos, left.accepts)
            == (&right.shifts, &right.reductions, &right.errors, &right.gotos, right.accepts)
    };
    left.table.rows.len() == right.table.rows.len()
        && left.counts(false) == right.counts(false)
        && left.table.rows.iter().zip(&right.table.rows).all(is_same)
}

/// Walks the original's table and the copy's side by side, and gives an error for the first cell that differs.
pub fn difference(
    (grammar, built): (&Grammar, &Built),
    (copy, rebuilt): (&Grammar, &Built),
    names: &Names,
    plan: &Plan,
) -> Option<Diagnostic> {
    let terminals: Vec<(TerminalId, TerminalId)> = terminal_pairs(grammar, copy, names);
    let mut rules: Vec<NonterminalId> = plan.rules.clone();
    for (position, id) in plan.rules.iter().enumerate() {
        rules[id.index()] = NonterminalId::new(position);
    }
    let mut work: Vec<(StateId, StateId)> = Vec::new();
    for (entry, start) in grammar.productions[..grammar.entries].iter().enumerate() {
        let Symbol::Nonterminal(id) = start.rhs[0] else { continue };
        let other = copy.productions[..copy.entries]
            .iter()
            .position(|start| start.rhs == [Symbol::Nonterminal(rules[id.index()])]);
        work.extend(other.map(|other| (StateId::new(entry), StateId::new(other))));
    }
    let mut seen: HashSet<(StateId, StateId)> = work.iter().copied().collect();
    while let Some((left, right)) = work.pop() {
        let mut visit = |pair: (StateId, StateId)| work.extend(seen.insert(pair).then_some(pair));
        for &(terminal, other) in &terminals {
            let own: Vec<Action> = built.table.rivals(grammar, left, terminal);
            let copied: Vec<Action> = rebuilt.table.rivals(copy, right, other);
            let is_kept = |action: &Action| -> bool {
                copied.iter().any(|copied| match (*action, *copied) {
                    (Action::Shift(to), Action::Shift(other)) => {
                        visit((to, other));
                        true
                    }
                    (Action::Reduce(id), Action::Reduce(other)) => plan.productions[other.index() - copy.entries] == id,
                    pair => pair == (Action::Accept, Action::Accept),
                })
            };
            if own.len() != copied.len() || !own.iter().all(is_kept) {
                return Some(unlike(grammar, built, left, terminal));
            }
        }
        for &(id, to) in &built.table.rows[left.index()].gotos {
            if let Some(other) = rebuilt.table.goto(right, rules[id.index()]) {
                visit((to, other));
            }
        }
    }
    None
}

/// Each terminal that the copy has, in both numberings.
fn terminal_pairs(grammar: &Grammar, copy: &Grammar, names: &Names) -> Vec<(TerminalId, TerminalId)> {
    let ids: HashMap<&str, usize> = copy.terminals.iter().map(|terminal| &*terminal.name).zip(0..).collect();
    let pairs = names.terminals.iter().enumerate().filter_map(|(index, name)| Some((index, *ids.get(&**name)?)));
    let pairs = pairs.map(|(index, other)| (TerminalId::new(index), TerminalId::new(other)));
    pairs.chain([(grammar.end(), copy.end())]).collect()
}

fn unlike(grammar: &Grammar, built: &Built, state: StateId, terminal: TerminalId) -> Diagnostic {
    let kernel: &[Item] = &built.automaton.states[state.index()].kernel;
    let item: &Item = kernel.iter().find(|item| item.rest(grammar).is_empty()).unwrap_or(&kernel[0]);
    let token: &str = grammar.token(terminal);
    let message: String = format!("`grammar!` cannot settle the conflict on `{token}` here as this file does");
    Diagnostic::error(grammar.production(item.production).place, message)
        .note("it keeps a rule's alternatives together, and gives each its last token's precedence and the end of input none")
        .help("write the file in that way, or remove the conflict")
}
