//! The states of an LR parser, with the lookaheads of their reductions. Conflicts are left for [`crate::table`].

mod annotate;
mod contested;
mod flow;
mod ielr;
mod lalr;
mod limits;
mod lr0;
mod lr1;
mod names;
mod paths;

pub use contested::contested;
#[cfg(feature = "textbook")]
pub use flow::Flow;

use crate::grammar::{Algorithm, Grammar, Sets};
use crate::support::{BitSet, Diagnostic, NonterminalId, ProductionId, StateId, Symbol, TerminalId};
use limits::{Limit, check_rivals, check_symbols};

/// A production with a dot in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols are before the dot.
    pub dot: u32,
}

impl Item {
    /// The item whose dot is at the end of `production`.
    pub fn finished(grammar: &Grammar, production: ProductionId) -> Self {
        Self { production, dot: grammar.production(production).rhs.len() as u32 }
    }

    /// The item whose dot is one symbol further left.
    pub fn before(self) -> Self {
        Self { dot: self.dot - 1, ..self }
    }

    /// The symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.production(self.production).rhs[self.dot as usize..]
    }
}

/// One set of items. All its lists are sorted.
#[derive(Clone, Debug)]
pub struct State {
    /// The LR(0) state with the same items.
    pub core: StateId,
    /// The items that are not there by closure.
    pub kernel: Vec<Item>,
    /// Transitions on nonterminals.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// Transitions on terminals.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// The finished productions other than start productions, each with its lookaheads.
    pub reductions: Vec<(ProductionId, BitSet)>,
    /// Whether a start production is finished, so that the end of input is accepted.
    pub accepts: bool,
}

impl State {
    /// Where `symbol` leads.
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(id) => lookup(&self.shifts, id),
            Symbol::Nonterminal(id) => lookup(&self.gotos, id),
        }
    }

    /// Every transition, in the order that numbers states.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let gotos = self.gotos.iter().map(|&(id, to)| (Symbol::Nonterminal(id), to));
        gotos.chain(self.shifts.iter().map(|&(id, to)| (Symbol::Terminal(id), to)))
    }

    /// The terminals that it shifts, and the end of input if it accepts.
    fn shifted(&self, grammar: &Grammar) -> BitSet {
        let mut shifted = BitSet::of(grammar.terminals.len(), self.accepts.then_some(grammar.end().index()));
        for (terminal, _) in &self.shifts {
            shifted.insert(terminal.index());
        }
        shifted
    }

    /// Where each of its transitions leads.
    fn targets_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        self.gotos.iter_mut().map(|goto| &mut goto.1).chain(self.shifts.iter_mut().map(|shift| &mut shift.1))
    }

    /// The kernel, and then the items of its closure in the order that the Dragon Book adds them.
    pub fn items(&self, grammar: &Grammar) -> Vec<Item> {
        let mut items: Vec<Item> = self.kernel.to_vec();
        let mut added = BitSet::new(grammar.nonterminals.len());
        let mut next: usize = 0;
        while let Some(item) = items.get(next) {
            if let Some(Symbol::Nonterminal(id)) = item.rest(grammar).first()
                && added.insert(id.index())
            {
                let productions: &[ProductionId] = &grammar.nonterminals[id.index()].productions;
                items.extend(productions.iter().map(|&production| Item { production, dot: 0 }));
            }
            next += 1;
        }
        items
    }
}

/// The value of `key` in a list sorted by key.
pub fn lookup<K: Ord + Copy, V: Copy>(sorted: &[(K, V)], key: K) -> Option<V> {
    let mut low: usize = 0;
    let mut high: usize = sorted.len();
    while low < high {
        let middle: usize = (low + high) / 2;
        if sorted[middle].0 < key { low = middle + 1 } else { high = middle }
    }
    if low < sorted.len() && sorted[low].0 == key { Some(sorted[low].1) } else { None }
}

/// The states that one algorithm gives a grammar.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The algorithm.
    pub algorithm: Algorithm,
    /// Indexed by [`StateId`].
    pub states: Vec<State>,
}

impl Automaton {
    /// Builds the states, unless there are too many.
    pub fn new(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, Box<Diagnostic>> {
        check_symbols(grammar)?;
        let states: Vec<State> = states(grammar, algorithm).map_err(|limit| limit.refusal(grammar, algorithm))?;
        Ok(Self { algorithm, states })
    }
}

fn states(grammar: &Grammar, algorithm: Algorithm) -> Result<Vec<State>, Limit> {
    let mut states: Vec<State> = lr0::states(grammar)?;
    let reductions = states.iter_mut().flat_map(|state| &mut state.reductions);
    match algorithm {
        Algorithm::Lr0 => reductions.for_each(|(_, lookaheads)| *lookaheads = BitSet::full(grammar.terminals.len())),
        Algorithm::Slr => {
            let follow: Vec<BitSet> = Sets::new(grammar).follow;
            reductions.for_each(|(id, lookaheads)| lookaheads.clone_from(&follow[grammar.production(*id).lhs.index()]));
        }
        Algorithm::Lalr | Algorithm::Ielr => lalr::add_lookaheads(grammar, &mut states),
        Algorithm::Lr1 => {
            states = lr1::states(grammar, &states)?;
            lalr::add_lookaheads(grammar, &mut states);
        }
    }
    check_rivals(grammar, &states)?;
    if algorithm == Algorithm::Ielr && states.iter().any(|state| !contested(grammar, state).is_empty()) {
        let cores: Vec<State> = states;
        states = ielr::states(grammar, &cores)?;
        if states.len() > cores.len() {
            lalr::add_lookaheads(grammar, &mut states);
            check_rivals(grammar, &states)?;
        }
    }
    Ok(states)
}
