//! The states of an LR parser, with the lookaheads of their reductions. Conflicts are left for [`crate::table`].

mod lalr;
mod lr0;

use crate::bits::BitSet;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::ids::{NonterminalId, ProductionId, StateId, Symbol, TerminalId};

/// The most states that an automaton may have.
pub const MAX_STATES: usize = 250_000;

/// The most kernel items and transitions that an automaton may have in all, which bounds its memory.
pub const MAX_SIZE: usize = 30_000_000;

/// A production with a dot in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols are before the dot.
    pub dot: u32,
}

impl Item {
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

    /// The items that closure adds to the kernel, by nonterminal and then by production.
    pub fn closure<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Item> + 'a {
        let productions = self.gotos.iter().flat_map(|(id, _)| &grammar.nonterminals[id.index()].productions);
        productions.map(|&production| Item { production, dot: 0 })
    }
}

/// The value of `key` in a list sorted by key.
pub fn lookup<K: Ord + Copy, V: Copy>(sorted: &[(K, V)], key: K) -> Option<V> {
    let (mut low, mut high): (usize, usize) = (0, sorted.len());
    while low < high {
        let middle: usize = (low + high) / 2;
        if sorted[middle].0 < key { low = middle + 1 } else { high = middle }
    }
    if low < sorted.len() && sorted[low].0 == key { Some(sorted[low].1) } else { None }
}

/// The states that one algorithm gives a grammar.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// Indexed by [`StateId`].
    pub states: Vec<State>,
}

impl Automaton {
    /// Builds the states, unless there are too many.
    pub fn new(grammar: &Grammar) -> Result<Self, Box<Diagnostic>> {
        let mut states: Vec<State> = lr0::states(grammar).ok_or_else(|| too_large(grammar))?;
        lalr::add_lookaheads(grammar, &mut states);
        Ok(Self { states })
    }
}

fn too_large(grammar: &Grammar) -> Diagnostic {
    let message: String =
        format!("the parser would pass the limit of {MAX_STATES} states or {MAX_SIZE} items and transitions");
    Diagnostic::error(grammar.productions[0].place, message)
}
