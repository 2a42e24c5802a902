//! The conflicts of a table as JSON: one entry for each set of productions that compete.

use lr_core::__private::{Built, Cell, Grammar, ProductionId, State, StateId, Symbol};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet, VecDeque};

/// The productions that can be reduced, those that go on, and whether there is a shift.
type Cause<'a> = (&'a [ProductionId], BTreeSet<ProductionId>, bool);

/// Every conflicted cell is in exactly one entry. Entries are in the order of their rules.
pub fn to_json(grammar: &Grammar, built: &Built) -> Vec<Value> {
    let mut causes: BTreeMap<Cause<'_>, Vec<&Cell>> = BTreeMap::new();
    for cell in &built.table.conflicts {
        let shifted: BTreeSet<ProductionId> = shifters(grammar, &built.automaton.states[cell.state.index()], cell);
        causes.entry((&cell.rivals.reductions, shifted, cell.rivals.shift)).or_default().push(cell);
    }
    let arrivals: Vec<Option<(StateId, Symbol)>> = arrivals(grammar, built);
    let mut entries: Vec<Value> = Vec::new();
    for ((reduced, shifted, shift), cells) in causes {
        let rules: BTreeSet<usize> = reduced.iter().chain(&shifted).map(|id| id.index()).collect();
        let steps = std::iter::successors(arrivals[cells[0].state.index()], |(from, _)| arrivals[from.index()]);
        let mut prefix: Vec<&str> = steps.map(|(_, symbol)| grammar.name(symbol)).collect();
        prefix.reverse();
        let cell =
            |cell: &&Cell| json!({"state": cell.state.0, "token": grammar.name(Symbol::Terminal(cell.terminal))});
        entries.push(json!({
            "kind": if shift { "shift/reduce" } else { "reduce/reduce" },
            "cells": cells.iter().map(cell).collect::<Vec<Value>>(),
            "rules": rules,
            "prefix": prefix,
            "ambiguity": null,
            "fixes": [],
        }));
    }
    entries
}

/// The productions that go on with the cell's terminal, or accept on it.
fn shifters(grammar: &Grammar, state: &State, cell: &Cell) -> BTreeSet<ProductionId> {
    let items = state.kernel.iter().copied().chain(state.closure(grammar)).filter(|_| cell.rivals.shift);
    let shifting = items.filter(|item| match item.rest(grammar).first() {
        Some(&next) => next == Symbol::Terminal(cell.terminal),
        None => grammar.is_start(item.production) && cell.terminal == grammar.end(),
    });
    shifting.map(|item| item.production).collect()
}

/// For each state, the last step of a shortest way there that takes no shift which precedence removed.
fn arrivals(grammar: &Grammar, built: &Built) -> Vec<Option<(StateId, Symbol)>> {
    let mut arrivals: Vec<Option<(StateId, Symbol)>> = vec![None; built.table.rows.len()];
    let mut queue: VecDeque<StateId> = (0..grammar.entries).map(StateId::new).collect();
    while let Some(from) = queue.pop_front() {
        let gotos = built.table.rows[from.index()].gotos.iter().map(|&(id, to)| (Symbol::Nonterminal(id), to));
        let shifts = built.table.rows[from.index()].shifts.iter().map(|&(id, to)| (Symbol::Terminal(id), to));
        for (symbol, to) in gotos.chain(shifts) {
            if arrivals[to.index()].is_none() {
                arrivals[to.index()] = Some((from, symbol));
                queue.push_back(to);
            }
        }
    }
    arrivals
}
