//! Gives rows default reductions, and takes out reductions that only pass a value on.
//!
//! Such a reduction changes nothing but the top state, and the state below says to which. So a transition can lead
//! straight to a *merged row*: the target's row with each of those reductions replaced by what would happen after it.

use crate::automaton::lookup;
use crate::grammar::{Grammar, Standing, Winner};
use crate::support::{NonterminalId, ProductionId, Set, StateId, TerminalId};
use crate::table::{Cell, Row, Table};

/// Chains of unit rules longer than this keep a reduction, which also ends the search on a cycle.
const LONGEST_CHAIN: usize = 64;

/// A state is shared if this many edges lead to it.
const SHARED: usize = 8;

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
    /// An index of [`Table::forks`].
    Fork(u32),
}

/// A row with a default, which may stand for several states of the plain table.
#[derive(Clone, Debug)]
pub struct MergedRow {
    /// The cells that differ from the default, sorted.
    pub steps: Vec<(TerminalId, Step)>,
    pub default: Step,
    pub gotos: Vec<(NonterminalId, Edge)>,
    /// For each terminal, the rule that is on top once the reductions that were taken out are made, counted from 1.
    /// It is 0 for a token. Empty unless the table has forks.
    pub symbols: Vec<u32>,
    /// Lower for a row that is likely to be busier.
    pub rank: usize,
}

impl MergedRow {
    fn new(state: StateId, table: &Table, grammar: &Grammar, hooks: &[ProductionId]) -> Self {
        let plain: &Row = &table.rows[state.index()];
        let defaults = plain.reductions.iter().filter(|(id, _)| table.has_defaults && !grammar.production(*id).waits);
        let commonest = defaults.rev().max_by_key(|(_, lookaheads)| lookaheads.len());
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
        steps.extend(plain.accepts.then_some((grammar.end(), Step::Accept)));
        if steps.len() > plain.shifts.len() {
            steps.sort_by_cached_key(|&(terminal, _)| terminal.index());
        }
        Self {
            steps,
            default,
            symbols: Vec::new(),
            rank: 0,
            gotos: plain.gotos.iter().map(|&(id, to)| (id, Edge { from: state, to })).collect(),
        }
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
        let mut gotos: Vec<(NonterminalId, Edge)> = [&self.gotos[..], &after.gotos].concat();
        gotos.sort_by_cached_key(|&(id, _)| id.index());
        gotos.dedup_by_key(|&mut (id, edge)| (id, edge.to));
        if gotos.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return None;
        }
        let unit = Step::Reduce(unit);
        let default: Step = if self.default == unit { after.default } else { self.default };
        let mut inherited: &[(TerminalId, Step)] = if self.default == unit { &after.steps } else { &[] };
        let mut steps: Vec<(TerminalId, Step)> = Vec::with_capacity(self.steps.len() + inherited.len());
        for &(terminal, own) in &self.steps {
            let (before, rest) = inherited.split_at(inherited.partition_point(|&(other, _)| other < terminal));
            steps.extend_from_slice(before);
            inherited = if rest.first().is_some_and(|&(other, _)| other == terminal) { &rest[1..] } else { rest };
            let step: Step = if own == unit { lookup(&after.steps, terminal).unwrap_or(after.default) } else { own };
            if step != default {
                steps.push((terminal, step));
            }
        }
        steps.extend_from_slice(inherited);
        let mut symbols: Vec<u32> = if self.default == unit { &after.symbols } else { &self.symbols }.clone();
        if !symbols.is_empty() {
            for &(terminal, own) in &self.steps {
                symbols[terminal.index()] = if own == unit { after } else { self }.symbols[terminal.index()];
            }
        }
        Some(Self { steps, default, gotos, symbols, rank: self.rank.max(after.rank) })
    }
}

/// The rows made so far. The first are the states of the plain table.
pub struct MergedRows<'a> {
    pub grammar: &'a Grammar,
    pub list: Vec<MergedRow>,
    /// The rivals of each fork.
    pub forks: Vec<Vec<(Step, Standing)>>,
    table: &'a Table,
    /// For each state, its reductions that only pass a value on.
    units: Vec<Vec<ProductionId>>,
    /// Numbers the calls of [`MergedRow::merge`], whose results are in `merged`.
    merges: Set<Vec<u32>>,
    merged: Vec<usize>,
    /// For each state, the targets of its edges that have been followed, each with the row that its chain leads to.
    targets: Vec<Vec<(StateId, usize)>>,
    /// How many more rows merging may add. After that, it joins only rows that are `shared`.
    budget: usize,
    /// For each row, whether many edges lead to each of its states, so that it serves many places.
    shared: Vec<bool>,
}

impl<'a> MergedRows<'a> {
    /// For each production, `hooks` has the first with the same hook, and `passes` whether it only passes a value on.
    pub fn new(grammar: &'a Grammar, table: &'a Table, hooks: &[ProductionId], passes: &[bool]) -> Self {
        let mut list: Vec<MergedRow> = Vec::new();
        let mut units: Vec<Vec<ProductionId>> = Vec::new();
        for (index, plain) in table.rows.iter().enumerate() {
            list.push(MergedRow::new(StateId::new(index), table, grammar, hooks));
            units.push(
                plain.reductions.iter().map(|(id, _)| hooks[id.index()]).filter(|id| passes[id.index()]).collect(),
            );
        }
        let mut arrivals: Vec<usize> = vec![0; list.len()];
        for plain in &table.rows {
            plain.gotos.iter().for_each(|&(_, to)| arrivals[to.index()] += 1);
            plain.shifts.iter().for_each(|&(_, to)| arrivals[to.index()] += 1);
        }
        Self {
            grammar,
            table,
            units,
            forks: add_forks(grammar, table, hooks, &mut list),
            merges: Set::default(),
            merged: Vec::new(),
            targets: vec![Vec::new(); list.len()],
            budget: usize::MAX,
            shared: arrivals.into_iter().map(|count| count >= SHARED).collect(),
            list,
        }
    }

    /// Lets merging add `budget` rows, and spends them on the gotos of these `states`, which are the busiest first.
    pub fn spend(&mut self, budget: usize, states: &[StateId]) {
        self.budget = budget;
        states.iter().enumerate().for_each(|(rank, state)| self.list[state.index()].rank = rank);
        for &from in states {
            for &(_, to) in &self.table.rows[from.index()].gotos {
                self.follow(Edge { from, to }, 0);
            }
        }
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
        if let Some(known) = lookup(&self.targets[edge.from.index()], edge.to) {
            return known;
        }
        // On a cycle of unit rules the search comes back here, and keeps the reduction.
        self.remember(edge, row);
        for unit in self.units[row].clone() {
            let after: usize = self.follow(self.after(edge, unit), depth + 1);
            if self.list[row].only_move() == Some(unit) {
                row = after;
            } else if self.budget > 0 || self.shared[row] && self.shared[after] {
                row = self.merge(row, unit, after);
            }
        }
        self.remember(edge, row);
        row
    }

    fn remember(&mut self, edge: Edge, row: usize) {
        let known: &mut Vec<(StateId, usize)> = &mut self.targets[edge.from.index()];
        match known.binary_search_by_key(&edge.to, |&(to, _)| to) {
            Ok(index) => known[index].1 = row,
            Err(index) => known.insert(index, (edge.to, row)),
        }
    }

    fn merge(&mut self, row: usize, unit: ProductionId, after: usize) -> usize {
        let (number, new): (usize, bool) = self.merges.insert_full(vec![row as u32, unit.0, after as u32]);
        if new {
            let merged: Option<MergedRow> = self.list[row].merge(unit, &self.list[after]);
            self.merged.push(if merged.is_some() { self.list.len() } else { row });
            self.budget = self.budget.saturating_sub(usize::from(merged.is_some()));
            self.shared.extend(merged.is_some().then_some(self.shared[row] && self.shared[after]));
            self.list.extend(merged);
        }
        self.merged[number]
    }
}

/// Puts the forks of `table` into the `rows` of its states, with the symbols that they need. Returns their rivals.
fn add_forks(
    grammar: &Grammar,
    table: &Table,
    hooks: &[ProductionId],
    rows: &mut [MergedRow],
) -> Vec<Vec<(Step, Standing)>> {
    if table.forks.is_empty() {
        return Vec::new();
    }
    let mut symbols: Vec<u32> = vec![0; rows.len()];
    table.rows.iter().flat_map(|row| &row.gotos).for_each(|&(rule, to)| symbols[to.index()] = rule.0 + 1);
    rows.iter_mut().zip(symbols).for_each(|(row, symbol)| row.symbols = vec![symbol; grammar.terminals.len()]);
    let add = |(fork, &Cell { state, terminal, ref rivals }): (usize, &Cell)| -> Vec<(Step, Standing)> {
        let steps: &mut Vec<(TerminalId, Step)> = &mut rows[state.index()].steps;
        match steps.binary_search_by_key(&terminal, |&(terminal, _)| terminal) {
            Ok(at) => steps[at].1 = Step::Fork(fork as u32),
            Err(at) => steps.insert(at, (terminal, Step::Fork(fork as u32))),
        }
        let step = |rival: Winner| -> Step {
            match (rival, lookup(&table.rows[state.index()].shifts, terminal)) {
                (Winner::Reduce(id), _) => Step::Reduce(hooks[id.index()]),
                (_, Some(to)) => Step::Shift(Edge { from: state, to }),
                (_, None) => Step::Accept,
            }
        };
        rivals.ranked(grammar, terminal).into_iter().map(|(rival, standing)| (step(rival), standing)).collect()
    };
    table.forks.iter().enumerate().map(add).collect()
}
