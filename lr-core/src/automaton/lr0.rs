//! The canonical collection of LR(0) items, numbered as in the Dragon Book.

use super::limits::{Limit, Meter};
use super::{Item, State};
use crate::grammar::Grammar;
use crate::support::{BitSet, NonterminalId, ProductionId, Set, StateId, Symbol, TerminalId};

/// Stands for the next symbol of an item whose dot is at the end.
const NO_SYMBOL: u32 = u32::MAX;

/// Stands for the state of a kernel that has not been numbered yet.
const NO_STATE: u32 = u32::MAX;

/// The states, with empty lookaheads.
pub fn states(grammar: &Grammar) -> Result<Vec<State>, Limit> {
    let mut builder = Builder::new(grammar);
    for entry in 0..grammar.entries {
        builder.kernels.push(vec![builder.initial[grammar.productions[entry].lhs.index()][0]]);
        builder.families.push(if grammar.entries_apart { entry as u32 } else { 0 });
    }
    let mut states: Vec<State> = Vec::new();
    let mut meter = Meter::new(grammar);
    while states.len() < builder.kernels.len() {
        let state: State = builder.state(states.len());
        meter.add(&state, builder.kernels.len())?;
        states.push(state);
    }
    Ok(states)
}

/// Items are numbered so that moving the dot adds one. Symbols are numbered with the nonterminals first.
struct Builder<'a> {
    grammar: &'a Grammar,
    items: Vec<Item>,
    /// For each item, the symbol after its dot.
    next: Vec<u32>,
    /// For each nonterminal, the items that closure adds for it.
    initial: Vec<Vec<u32>>,
    /// For each state, its kernel.
    kernels: Vec<Vec<u32>>,
    /// For each state, its entry point if those are kept apart, or else 0. Two states of one family have different kernels.
    families: Vec<u32>,
    /// Numbers kernels with their families. Most have one item and the family 0, and need no hashing.
    longer: Set<Vec<u32>>,
    /// The state of each kernel: first for those of one item, by that item, and then for those in `longer`.
    states: Vec<u32>,
    /// For each symbol, the kernel that it leads to from the state in hand.
    successors: Vec<Vec<u32>>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let nonterminals: usize = grammar.nonterminals.len();
        let mut items: Vec<Item> = Vec::new();
        let mut next: Vec<u32> = Vec::new();
        let mut initial: Vec<Vec<u32>> = vec![Vec::new(); nonterminals];
        for (index, production) in grammar.productions.iter().enumerate() {
            initial[production.lhs.index()].push(items.len() as u32);
            let id = ProductionId::new(index);
            items.extend((0..=production.rhs.len() as u32).map(|dot| Item { production: id, dot }));
            next.extend(production.rhs.iter().map(|&symbol| match symbol {
                Symbol::Nonterminal(id) => id.0,
                Symbol::Terminal(id) => nonterminals as u32 + id.0,
            }));
            next.push(NO_SYMBOL);
        }
        let states: Vec<u32> = vec![NO_STATE; items.len()];
        let successors: Vec<Vec<u32>> = vec![Vec::new(); nonterminals + grammar.terminals.len()];
        let families: Vec<u32> = Vec::new();
        Self {
            grammar,
            items,
            next,
            initial,
            kernels: Vec::new(),
            families,
            longer: Set::default(),
            states,
            successors,
        }
    }

    fn state(&mut self, number: usize) -> State {
        let kernel: Vec<Item> = self.kernels[number].iter().map(|&item| self.items[item as usize]).collect();
        let (symbols, mut finished): (BitSet, Vec<ProductionId>) = self.closure(number);
        finished.sort_unstable();
        let accepts: bool = finished.first().is_some_and(|&first| self.grammar.is_start(first));
        let reductions: Vec<(ProductionId, BitSet)> = finished[usize::from(accepts)..]
            .iter()
            .map(|&id| (id, BitSet::new(self.grammar.terminals.len())))
            .collect();
        let core = StateId::new(number);
        let mut state = State { core, kernel, gotos: Vec::new(), shifts: Vec::new(), reductions, accepts };
        let nonterminals: usize = self.initial.len();
        for symbol in symbols.iter() {
            let to: StateId = self.goto(symbol, self.families[number]);
            if symbol < nonterminals {
                state.gotos.push((NonterminalId::new(symbol), to));
            } else {
                state.shifts.push((TerminalId::new(symbol - nonterminals), to));
            }
        }
        state
    }

    /// Files the closure's items under their next symbols. Returns those symbols and the finished productions.
    fn closure(&mut self, number: usize) -> (BitSet, Vec<ProductionId>) {
        let next: &[u32] = &self.next;
        let successors: &mut [Vec<u32>] = &mut self.successors;
        let nonterminals: usize = self.initial.len();
        let mut symbols = BitSet::new(successors.len());
        let mut finished: Vec<ProductionId> = Vec::new();
        let mut work: Vec<&[u32]> = vec![&self.kernels[number]];
        while let Some(mut items) = work.pop() {
            while let [item, rest @ ..] = items {
                items = rest;
                let symbol: usize = next[*item as usize] as usize;
                if symbol == NO_SYMBOL as usize {
                    finished.push(self.items[*item as usize].production);
                    continue;
                }
                successors[symbol].push(*item + 1);
                if symbols.insert(symbol) && symbol < nonterminals {
                    work.push(&self.initial[symbol]);
                }
            }
        }
        (symbols, finished)
    }

    /// The state of this `family` whose kernel `closure` filed under `symbol`.
    fn goto(&mut self, symbol: usize, family: u32) -> StateId {
        let kernel: &mut Vec<u32> = &mut self.successors.as_mut_slice()[symbol];
        let slot: usize = if let (&[only], 0) = (kernel.as_slice(), family) {
            only as usize
        } else {
            kernel.sort_unstable();
            kernel.push(family);
            let (number, new) = self.longer.insert_full(kernel.to_vec());
            kernel.pop();
            if new {
                self.states.push(NO_STATE);
            }
            self.items.len() + number
        };
        let known: &mut u32 = &mut self.states.as_mut_slice()[slot];
        if *known == NO_STATE {
            *known = self.kernels.len() as u32;
            self.kernels.push(kernel.clone());
            self.families.push(family);
        }
        kernel.clear();
        StateId(*known)
    }
}
