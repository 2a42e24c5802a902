//! Groups conflicted cells by what the author would change to be rid of them.

use super::search::Start;
use crate::automaton::{Item, State};
use crate::grammar::{Algorithm, Grammar, Production};
use crate::support::{NonterminalId, Place, ProductionId, StateId, Symbol, TerminalId};
use crate::table::{Built, Cell};
use std::collections::{BTreeMap, BTreeSet};

/// A search starts from at most this many clashes of one cause.
const MOST_STARTS: usize = 64;

/// After this many pairs of items in all, each finished item is paired with one rival only.
const MOST_CLASHES: usize = 100_000;

/// What the cells of one cause have in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// An alternative ends in this operand, and another starts with it.
    Operators(NonterminalId),
    /// The alternative at this place can be finished, or another can go on.
    Shift(Place),
    /// The alternatives at these places can all be finished.
    Reduce(Vec<Place>),
}

#[derive(Clone, Debug)]
pub struct Cause<'t> {
    pub kind: Kind,
    /// The weakest algorithm under which the cells have no conflict.
    pub cure: Option<Algorithm>,
    pub cells: Vec<&'t Cell>,
    /// Its clashes, the one that shows it best first. The first item of each is finished.
    pub starts: Vec<Start>,
    /// Every production that takes part.
    pub productions: BTreeSet<ProductionId>,
}

impl Cause<'_> {
    pub fn terminals(&self) -> BTreeSet<TerminalId> {
        self.cells.iter().map(|cell| cell.terminal).collect()
    }

    /// The productions that can be finished.
    pub fn finished(&self) -> BTreeSet<ProductionId> {
        self.cells.iter().flat_map(|cell| cell.rivals.reductions.iter().copied()).collect()
    }

    /// Two alternatives of one rule with the same symbols, the earlier first.
    pub fn duplicates(&self, grammar: &Grammar) -> Option<[ProductionId; 2]> {
        let [later, earlier]: [ProductionId; 2] = self.starts[0].items.map(|item| item.production);
        let [one, other]: [&Production; 2] = [earlier, later].map(|id| grammar.production(id));
        let same: bool = one.lhs == other.lhs && one.rhs == other.rhs && one.place != other.place;
        (same && matches!(self.kind, Kind::Reduce(_))).then_some([earlier, later])
    }
}

/// The causes of the conflicts in `built`, in source order.
pub fn causes<'t>(grammar: &Grammar, built: &'t Built) -> Vec<Cause<'t>> {
    let cures: Vec<Option<Algorithm>> = cures(grammar, built);
    type Clashes = BTreeMap<(TerminalId, [Item; 2]), Vec<u32>>;
    type Group<'t> = (Vec<&'t Cell>, Clashes);
    let mut groups: BTreeMap<(Kind, Option<Algorithm>), Group<'t>> = BTreeMap::new();
    let mut count: usize = 0;
    for (cell, cure) in built.table.conflicts.iter().zip(cures) {
        let finished =
            |&production: &ProductionId| Item { production, dot: grammar.production(production).rhs.len() as u32 };
        let finished: Vec<Item> = cell.rivals.reductions.iter().map(finished).collect();
        let (cells, clashes) =
            groups.entry((kind(grammar, &built.automaton.states[cell.state.index()], cell), cure)).or_default();
        cells.push(cell);
        let most = |count: usize| -> usize { if count < MOST_CLASHES { usize::MAX } else { 1 } };
        let shifting: Vec<Item> = shifting(grammar, built, cell, most(count));
        for (index, &item) in finished.iter().enumerate() {
            for &rival in finished[..index].iter().take(MOST_STARTS).chain(&shifting).take(most(count)) {
                count += 1;
                clashes.entry((cell.terminal, [item, rival])).or_default().push(cell.state.0);
            }
        }
    }
    let mut causes: Vec<Cause<'t>> = Vec::new();
    for ((kind, cure), (cells, clashes)) in groups {
        let productions: BTreeSet<ProductionId> =
            clashes.keys().flat_map(|(_, items)| items.map(|item| item.production)).collect();
        let mut starts: Vec<Start> =
            clashes.into_iter().map(|((terminal, items), states)| Start { terminal, items, states }).collect();
        starts.sort_by_cached_key(|start| rank(grammar, &kind, start));
        starts.truncate(MOST_STARTS);
        causes.push(Cause { kind, cure, cells, starts, productions });
    }
    causes.sort_by_key(|cause| grammar.production(cause.starts[0].items[0].production).place);
    causes
}

fn kind(grammar: &Grammar, state: &State, cell: &Cell) -> Kind {
    let &[only] = &cell.rivals.reductions[..] else {
        let places: BTreeSet<Place> = cell.rivals.reductions.iter().map(|&id| grammar.production(id).place).collect();
        return Kind::Reduce(places.into_iter().collect());
    };
    let Production { lhs, rhs, place, .. } = grammar.production(only);
    let continues = |item: &Item| -> bool { item.dot == 1 && !item.rest(grammar).is_empty() };
    match rhs[..] {
        [_, .., Symbol::Nonterminal(operand)]
            if !grammar.nonterminals[lhs.index()].is_made_up && state.kernel.iter().any(continues) =>
        {
            Kind::Operators(operand)
        }
        _ => Kind::Shift(*place),
    }
}

/// The first `most` items that shift the cell's terminal, or accept on it.
fn shifting(grammar: &Grammar, built: &Built, cell: &Cell, most: usize) -> Vec<Item> {
    let state: &State = &built.automaton.states[cell.state.index()];
    match state.target(Symbol::Terminal(cell.terminal)) {
        _ if !cell.rivals.shift => Vec::new(),
        Some(to) => built.automaton.states[to.index()]
            .kernel
            .iter()
            .take(most)
            .map(|&item| Item { dot: item.dot - 1, ..item })
            .collect(),
        None => state.kernel.iter().copied().filter(|item| grammar.is_start(item.production)).collect(),
    }
}

/// Sorts first the clash that shows a cause best: one between operators that lack a precedence, and two different ones.
fn rank(grammar: &Grammar, kind: &Kind, start: &Start) -> (bool, bool, bool, ProductionId, bool, ProductionId) {
    let [own, rival]: [ProductionId; 2] = start.items.map(|item| item.production);
    let is_other_kind: bool = matches!(kind, Kind::Reduce(_)) && !start.items[1].rest(grammar).is_empty();
    let is_ranked: bool = grammar.terminals[start.terminal.index()].precedence.is_some();
    (is_other_kind, grammar.production(own).precedence.is_some(), is_ranked, own, own == rival, rival)
}

/// For each conflicted cell, the weakest algorithm that has no conflict on its terminal in any state with its items.
fn cures(grammar: &Grammar, built: &Built) -> Vec<Option<Algorithm>> {
    let key = |built: &Built, cell: &Cell| -> (StateId, TerminalId) {
        (built.automaton.states[cell.state.index()].core, cell.terminal)
    };
    let mut cures: Vec<Option<Algorithm>> = vec![None; built.table.conflicts.len()];
    for &algorithm in
        Algorithm::ALL.iter().filter(|&&other| other > built.automaton.algorithm && other <= Algorithm::Ielr)
    {
        let Ok(stronger) = Built::new(grammar, algorithm) else { break };
        let left: BTreeSet<(StateId, TerminalId)> =
            stronger.table.conflicts.iter().map(|cell| key(&stronger, cell)).collect();
        for (cure, cell) in cures.iter_mut().zip(&built.table.conflicts) {
            *cure = cure.or((!left.contains(&key(built, cell))).then_some(algorithm));
        }
    }
    cures
}
