//! Groups conflicted cells by what the author would change to be rid of them.

use crate::automaton::{Item, State};
use crate::grammar::{Algorithm, Grammar, Production};
use crate::support::{Map, NonterminalId, Place, ProductionId, Set, StateId, Symbol, TerminalId, sorted};
use crate::table::{Built, Cell};

/// A search starts from at most this many clashes of one cause.
const MOST_CLASHES: usize = 64;

/// After this many pairs of items in all, each finished item is paired with one rival only.
const MOST_PAIRS: usize = 100_000;

/// Two items that ask for different actions on one terminal. The first is finished.
#[derive(Clone, Debug)]
pub struct Clash {
    pub terminal: TerminalId,
    pub items: [Item; 2],
    /// The states in which they do, rising.
    pub states: Vec<StateId>,
}

impl Clash {
    pub fn productions<'g>(&self, grammar: &'g Grammar) -> [&'g Production; 2] {
        self.items.map(|item| grammar.production(item.production))
    }
}

/// What the cells of one cause have in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// An alternative ends in this operand, and another starts with it.
    Operators(NonterminalId),
    /// The alternative at this place can be finished, or another can go on. Others of its [`Family`] may have joined it.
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
    /// Its clashes, the one that shows it best first.
    pub clashes: Vec<Clash>,
    /// Every production that takes part.
    pub productions: Vec<ProductionId>,
}

impl Cause<'_> {
    pub fn terminals(&self) -> Vec<TerminalId> {
        sorted(self.cells.iter().map(|cell| cell.terminal))
    }

    /// The productions that can be finished.
    pub fn finished(&self) -> Vec<ProductionId> {
        sorted(self.cells.iter().flat_map(|cell| cell.rivals.reductions.iter().copied()))
    }

    /// The other alternatives of the rule of `own` that take its part in some of the cells, as one production each.
    pub fn siblings<'g>(&self, grammar: &'g Grammar, own: &Production) -> Vec<&'g Production> {
        let finished = |cell: &'_ Cell| -> Vec<&'g Production> {
            cell.rivals.reductions.iter().map(|&id| grammar.production(id)).collect()
        };
        let rule = |production: &Production| -> Place { grammar.nonterminals[production.lhs.index()].place };
        let mut siblings: Vec<&Production> = Vec::new();
        for all in self.cells.iter().map(|cell| finished(cell)) {
            if all.iter().all(|other| other.place != own.place)
                && let Some(other) = all.into_iter().find(|other| rule(other) == rule(own))
                && siblings.iter().all(|known| known.place != other.place)
            {
                siblings.push(other);
            }
        }
        siblings.sort_by_cached_key(|sibling| sibling.place.start);
        siblings
    }

    /// Two alternatives of one rule with the same symbols, the earlier first.
    pub fn duplicates<'g>(&self, grammar: &'g Grammar) -> Option<[&'g Production; 2]> {
        let [later, earlier]: [&Production; 2] = self.clashes[0].productions(grammar);
        let same: bool = earlier.lhs == later.lhs && earlier.rhs == later.rhs && earlier.place != later.place;
        (same && matches!(self.kind, Kind::Reduce(_))).then_some([earlier, later])
    }
}

/// A cause while its cells are being gathered.
#[derive(Default)]
struct Group<'t> {
    cells: Vec<&'t Cell>,
    clashes: Map<(TerminalId, [Item; 2]), Vec<StateId>>,
}

/// The causes of the conflicts in `built`, in source order.
pub fn causes<'t>(grammar: &Grammar, built: &'t Built) -> Vec<Cause<'t>> {
    group(grammar, built, built.table.conflicts.iter().zip(cures(grammar, built)))
}

/// The causes of `cells`, each of which comes with its cure, in source order.
pub fn group<'t>(
    grammar: &Grammar,
    built: &Built,
    cells: impl Iterator<Item = (&'t Cell, Option<Algorithm>)>,
) -> Vec<Cause<'t>> {
    let mut groups: Map<(Kind, Option<Algorithm>), Group<'t>> = Map::default();
    let mut count: usize = 0;
    for (cell, cure) in cells {
        let finished: Vec<Item> = cell.rivals.reductions.iter().map(|&id| Item::finished(grammar, id)).collect();
        let Group { cells, clashes } =
            groups.entry((kind(grammar, &built.automaton.states[cell.state.index()], cell), cure)).or_default();
        cells.push(cell);
        let most = |count: usize| -> usize { if count < MOST_PAIRS { usize::MAX } else { 1 } };
        let shifting: Vec<Item> = shifting(grammar, &built.automaton.states, cell, most(count));
        for (index, &item) in finished.iter().enumerate() {
            for &rival in finished[..index].iter().take(MOST_CLASHES).chain(&shifting).take(most(count)) {
                count += 1;
                clashes.entry((cell.terminal, [item, rival])).or_default().push(cell.state);
            }
        }
    }
    let mut causes: Vec<Cause<'t>> = Vec::new();
    groups.sort_unstable_keys();
    let mut families: Map<(Family, Option<Algorithm>), usize> = Map::default();
    for index in 0..groups.len() {
        let Some(((kind, cure), group)) = groups.get_index(index) else { break };
        let Some(family) = family(grammar, kind, group) else { continue };
        let first: usize = *families.entry((family, *cure)).or_insert(index);
        let Group { cells, clashes } = std::mem::take(&mut groups[index]);
        groups[first].cells.extend(cells);
        groups[first].clashes.extend(clashes);
    }
    for ((kind, cure), Group { cells, clashes }) in groups.into_iter().filter(|(_, group)| !group.cells.is_empty()) {
        let productions: Vec<ProductionId> =
            sorted(clashes.keys().flat_map(|(_, items)| items.map(|item| item.production)));
        let mut clashes: Vec<Clash> =
            clashes.into_iter().map(|((terminal, items), states)| Clash { terminal, items, states }).collect();
        clashes.sort_by_cached_key(|clash| (rank(grammar, &kind, clash), clash.terminal, clash.items));
        clashes.truncate(MOST_CLASHES);
        causes.push(Cause { kind, cure, cells, clashes, productions });
    }
    lead_with_the_common_side(grammar, &mut causes);
    causes.sort_by_cached_key(|cause| grammar.production(cause.clashes[0].items[0].production).place.start);
    causes
}

/// Of two finished items, puts first the one whose alternative has more causes. Its errors then stand in one place and
/// offer the same mark, so they can be joined.
fn lead_with_the_common_side(grammar: &Grammar, causes: &mut [Cause<'_>]) {
    let place = |id: ProductionId| -> Place { grammar.production(id).place };
    let mut counts: Map<Place, usize> = Map::default();
    for finished in causes.iter().flat_map(|cause| sorted(cause.finished().into_iter().map(place))) {
        *counts.entry(finished).or_default() += 1;
    }
    for cause in causes.iter_mut().filter(|cause| cause.duplicates(grammar).is_none()) {
        for Clash { items, .. } in &mut cause.clashes {
            let [own, rival]: [Option<&usize>; 2] = items.map(|item| counts.get(&place(item.production)));
            let ends_too: bool = items[1].rest(grammar).is_empty() && !grammar.is_start(items[1].production);
            if ends_too && rival > own && !grammar.rule(items[1].production).is_made_up {
                items.swap(0, 1);
            }
        }
    }
}

/// What groups share that differ only in a word, as when two rules list the same keywords.
#[derive(PartialEq, Eq, Hash)]
struct Family {
    /// The rules that take part.
    rules: Vec<Place>,
    /// The lookaheads, if the rival is a shift.
    lookaheads: Vec<TerminalId>,
}

fn family(grammar: &Grammar, kind: &Kind, group: &Group<'_>) -> Option<Family> {
    let mut rules: Vec<Place> = Vec::new();
    for (_, items) in group.clashes.keys() {
        let [own, rival]: [&Production; 2] = items.map(|item| grammar.production(item.production));
        let is_alike: bool = match kind {
            Kind::Operators(_) => false,
            Kind::Shift(_) => matches!(own.rhs[..], [Symbol::Terminal(_)]),
            Kind::Reduce(_) if !items[1].rest(grammar).is_empty() => continue,
            Kind::Reduce(_) => own.lhs != rival.lhs && own.rhs == rival.rhs,
        };
        if !is_alike || grammar.rule(items[0].production).is_made_up {
            return None;
        }
        rules.extend(items.map(|item| grammar.rule(item.production).place));
    }
    let lookaheads = group.cells.iter().map(|cell| cell.terminal);
    let lookaheads = if matches!(kind, Kind::Shift(_)) { sorted(lookaheads) } else { Vec::new() };
    Some(Family { rules: sorted(rules), lookaheads })
}

fn kind(grammar: &Grammar, state: &State, cell: &Cell) -> Kind {
    let &[only] = &cell.rivals.reductions[..] else {
        let places: Vec<Place> = sorted(cell.rivals.reductions.iter().map(|&id| grammar.production(id).place));
        return Kind::Reduce(places);
    };
    let Production { lhs, rhs, place, .. } = grammar.production(only);
    let continues = |item: &Item| -> bool { item.dot == 1 && !item.rest(grammar).is_empty() };
    match rhs[..] {
        [_, .., Symbol::Nonterminal(operand)]
            if !grammar.nonterminals[lhs.index()].is_made_up
                && !grammar.nonterminals[operand.index()].is_list()
                && state.kernel.iter().any(continues) =>
        {
            Kind::Operators(operand)
        }
        _ => Kind::Shift(*place),
    }
}

/// The first `most` items that shift the cell's terminal, or accept on it.
fn shifting(grammar: &Grammar, states: &[State], cell: &Cell, most: usize) -> Vec<Item> {
    let state: &State = &states[cell.state.index()];
    match state.target(Symbol::Terminal(cell.terminal)) {
        _ if !cell.rivals.shift => Vec::new(),
        Some(to) => states[to.index()].kernel.iter().take(most).map(|item| item.before()).collect(),
        None => state.kernel.iter().copied().filter(|item| grammar.is_start(item.production)).collect(),
    }
}

/// Sorts first the clash that shows a cause best: one between operators that lack a precedence, and two different ones.
fn rank(grammar: &Grammar, kind: &Kind, clash: &Clash) -> impl Ord + use<> {
    let [own, rival]: [ProductionId; 2] = clash.items.map(|item| item.production);
    let is_other_kind: bool = matches!(kind, Kind::Reduce(_)) && !clash.items[1].rest(grammar).is_empty();
    let is_ranked: bool = grammar.terminals[clash.terminal.index()].precedence.is_some();
    (is_other_kind, grammar.production(own).precedence.is_some(), is_ranked, own, own == rival, rival)
}

/// For each conflicted cell, the weakest algorithm up to IELR(1) that is rid of it.
fn cures(grammar: &Grammar, built: &Built) -> Vec<Option<Algorithm>> {
    let mut cures: Vec<Option<Algorithm>> = vec![None; built.table.conflicts.len()];
    for &algorithm in
        Algorithm::ALL.iter().filter(|&&other| other > built.automaton.algorithm && other <= Algorithm::Ielr)
    {
        let Some(left) = Remaining::under(grammar, algorithm) else { break };
        for (cure, cell) in cures.iter_mut().zip(&built.table.conflicts) {
            *cure = cure.or((!left.has(built, cell)).then_some(algorithm));
        }
    }
    cures
}

/// The conflicts that another algorithm leaves, each as a core and a terminal.
pub struct Remaining(Set<(StateId, TerminalId)>);

impl Remaining {
    /// Builds the table of `algorithm`, unless it is too large.
    pub fn under(grammar: &Grammar, algorithm: Algorithm) -> Option<Self> {
        let built = Built::new(grammar, algorithm).ok()?;
        Some(Self(built.table.conflicts.iter().map(|cell| Self::key(&built, cell)).collect()))
    }

    /// Whether some state with the items of `cell`, which is one of `built`, has a conflict on its terminal.
    pub fn has(&self, built: &Built, cell: &Cell) -> bool {
        self.0.contains(&Self::key(built, cell))
    }

    fn key(built: &Built, cell: &Cell) -> (StateId, TerminalId) {
        (built.automaton.states[cell.state.index()].core, cell.terminal)
    }
}
