//! Gives rows default reductions, and takes out reductions that only pass a value on.
//!
//! Such a reduction changes nothing but the top state, and the state below says to which. So a transition can lead
//! straight to a *merged row*: the target's row with each of those reductions replaced by what would happen after it.

use crate::automaton::lookup;
use crate::grammar::Grammar;
use crate::support::{Interner, NonterminalId, ProductionId, StateId, TerminalId};
use crate::table::{Row, Table};
use std::collections::BTreeMap;

/// Chains of unit rules longer than this keep a reduction, which also ends the search on a cycle.
const LONGEST_CHAIN: usize = 64;

/// Which unit reductions to take out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// None.
    Nothing,
    /// Those after a goto that are their state's only move. This adds no state.
    Gotos,
    /// All after a goto.
    Chains,
    /// Those after a shift too.
    Everything,
}

/// A transition of the plain table. Where it starts decides where unit rules lead after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub from: StateId,
    pub to: StateId,
}

/// A cell of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Error,
    Accept,
    /// By the first production that has the same hook.
    Reduce(ProductionId),
    Shift(Edge),
}

/// A row with a default, which may stand for several states of the plain table.
#[derive(Clone, Debug)]
pub struct MergedRow {
    /// The cells that differ from the default, sorted.
    pub steps: Vec<(TerminalId, Step)>,
    pub default: Step,
    pub gotos: Vec<(NonterminalId, Edge)>,
}

impl MergedRow {
    fn new(state: StateId, table: &Table, end: TerminalId, hooks: &[ProductionId]) -> Self {
        let plain: &Row = &table.rows[state.index()];
        let commonest =
            plain.reductions.iter().rev().max_by_key(|(_, lookaheads)| lookaheads.len()).filter(|_| table.has_defaults);
        let default: Step = commonest.map_or(Step::Error, |(id, _)| Step::Reduce(hooks[id.index()]));
        let mut steps: Vec<(TerminalId, Step)> =
            plain.shifts.iter().map(|&(terminal, to)| (terminal, Step::Shift(Edge { from: state, to }))).collect();
        for (id, lookaheads) in &plain.reductions {
            let step: Step = Step::Reduce(hooks[id.index()]);
            if step != default {
                steps.extend(lookaheads.iter().map(|terminal| (TerminalId::new(terminal), step)));
            }
        }
        steps.extend(plain.errors.iter().filter(|_| default != Step::Error).map(|&terminal| (terminal, Step::Error)));
        steps.extend(plain.accepts.then_some((end, Step::Accept)));
        if steps.len() > plain.shifts.len() {
            steps.sort_by_key(|&(terminal, _)| terminal);
        }
        Self { steps, default, gotos: plain.gotos.iter().map(|&(id, to)| (id, Edge { from: state, to })).collect() }
    }

    /// The reduction that is made whatever comes next, if there is one.
    pub fn only_move(&self) -> Option<ProductionId> {
        match (self.steps.as_slice(), self.default) {
            ([], Step::Reduce(id)) => Some(id),
            _ => None,
        }
    }

    /// This row with the cells of `after` in place of the reduction `unit`; `None` if their gotos disagree.
    fn merge(&self, unit: ProductionId, after: &Self) -> Option<Self> {
        let mut gotos: BTreeMap<NonterminalId, Edge> = self.gotos.iter().copied().collect();
        if after.gotos.iter().any(|&(id, edge)| gotos.entry(id).or_insert(edge).to != edge.to) {
            return None;
        }
        let mut steps: BTreeMap<TerminalId, Step> = BTreeMap::new();
        let mut default: Step = self.default;
        if default == Step::Reduce(unit) {
            (steps, default) = (after.steps.iter().copied().collect(), after.default);
        }
        for &(terminal, step) in &self.steps {
            let replaced: bool = step == Step::Reduce(unit);
            steps.insert(
                terminal,
                if replaced { lookup(&after.steps, terminal).unwrap_or(after.default) } else { step },
            );
        }
        let steps: Vec<(TerminalId, Step)> = steps.into_iter().filter(|&(_, step)| step != default).collect();
        Some(Self { steps, default, gotos: gotos.into_iter().collect() })
    }
}

/// The rows made so far. The first are the states of the plain table.
pub struct MergedRows<'a> {
    pub grammar: &'a Grammar,
    pub list: Vec<MergedRow>,
    table: &'a Table,
    /// For each state, its reductions that only pass a value on.
    units: Vec<Vec<ProductionId>>,
    /// Numbers the calls of [`MergedRow::merge`], whose results are in `merged`.
    merges: Interner,
    merged: Vec<usize>,
    /// The row that each edge leads to when chains are followed, by its number in `edges`.
    edges: Interner,
    targets: Vec<usize>,
}

impl<'a> MergedRows<'a> {
    /// For each production, `hooks` has the first with the same hook, and `passes` whether it only passes a value on.
    pub fn new(grammar: &'a Grammar, table: &'a Table, hooks: &[ProductionId], passes: &[bool]) -> Self {
        let mut list: Vec<MergedRow> = Vec::new();
        let mut units: Vec<Vec<ProductionId>> = Vec::new();
        for (index, plain) in table.rows.iter().enumerate() {
            list.push(MergedRow::new(StateId::new(index), table, grammar.end(), hooks));
            units.push(
                plain.reductions.iter().map(|(id, _)| hooks[id.index()]).filter(|id| passes[id.index()]).collect(),
            );
        }
        let (merges, edges): (Interner, Interner) = Default::default();
        Self { grammar, list, table, units, merges, merged: Vec::new(), edges, targets: Vec::new() }
    }

    /// The row that `edge` leads to. It is a shift if `shift`, and else a goto.
    pub fn target(&mut self, mut edge: Edge, shift: bool, reach: Reach) -> usize {
        match reach {
            Reach::Everything => return self.follow(edge, 0),
            Reach::Chains if !shift => return self.follow(edge, 0),
            Reach::Gotos if !shift => {
                for _ in 0..LONGEST_CHAIN {
                    let only: Option<ProductionId> = self.list[edge.to.index()].only_move();
                    let Some(unit) = only.filter(|id| self.units[edge.to.index()].contains(id)) else { break };
                    edge = self.after(edge, unit);
                }
            }
            _ => {}
        }
        edge.to.index()
    }

    /// The goto that the parser takes when it reduces by `unit` right after `edge`.
    fn after(&self, edge: Edge, unit: ProductionId) -> Edge {
        let to: Option<StateId> = self.table.goto(edge.from, self.grammar.production(unit).lhs);
        Edge { to: to.expect("a state in which a production starts has a goto on its rule"), ..edge }
    }

    fn follow(&mut self, edge: Edge, depth: usize) -> usize {
        let mut row: usize = edge.to.index();
        if self.units[row].is_empty() || depth == LONGEST_CHAIN {
            return row;
        }
        let (number, new): (usize, bool) = self.edges.intern(&[edge.from.0, edge.to.0]);
        if !new {
            return self.targets[number];
        }
        // On a cycle of unit rules the search comes back here, and keeps the reduction.
        self.targets.push(row);
        for unit in self.units[row].clone() {
            let after: usize = self.follow(self.after(edge, unit), depth + 1);
            row = if self.list[row].only_move() == Some(unit) { after } else { self.merge(row, unit, after) };
        }
        self.targets[number] = row;
        row
    }

    fn merge(&mut self, row: usize, unit: ProductionId, after: usize) -> usize {
        let (number, new): (usize, bool) = self.merges.intern(&[row as u32, unit.0, after as u32]);
        if new {
            let merged: Option<MergedRow> = self.list[row].merge(unit, &self.list[after]);
            self.merged.push(if merged.is_some() { self.list.len() } else { row });
            self.list.extend(merged);
        }
        self.merged[number]
    }
}
