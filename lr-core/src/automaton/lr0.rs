//! The canonical collection of LR(0) items, numbered as in the Dragon Book.

use super::limits::{Limit, Meter};
use super::{Item, State};
use crate::grammar::Grammar;
use crate::support::{BitSet, Interner, NonterminalId, ProductionId, StateId, Symbol, TerminalId};

/// Follows an item whose dot is at the end; and the state of a kernel that has none yet.
const NONE: u32 = u32::MAX;

/// The states, with empty lookaheads.
pub fn states(grammar: &Grammar) -> Result<Vec<State>, Limit> {
    let mut builder: Builder<'_> = Builder::new(grammar);
    for entry in 0..grammar.entries {
        builder.kernels.intern(&[builder.firsts[grammar.productions[entry].lhs.index()][0]]);
    }
    let mut states: Vec<State> = Vec::new();
    let mut meter: Meter = Meter::new(grammar);
    while states.len() < builder.count {
        let state: State = builder.state(states.len());
        meter.add(&state, builder.count)?;
        states.push(state);
    }
    Ok(states)
}

/// Here an item is a number, so that moving the dot adds one, and a symbol is its place in the numbering order.
struct Builder<'a> {
    grammar: &'a Grammar,
    items: Vec<Item>,
    /// For each item, the symbol after its dot.
    next: Vec<u32>,
    /// For each nonterminal, the items that closure adds for it.
    firsts: Vec<Vec<u32>>,
    kernels: Interner,
    /// For each item, the state whose whole kernel it is. Most transitions lead to one.
    alone: Vec<u32>,
    /// How many states have a number.
    count: usize,
    /// For each symbol, the kernel that it leads to from the state in hand.
    successors: Vec<Vec<u32>>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let nonterminals: usize = grammar.nonterminals.len();
        let (mut items, mut next): (Vec<Item>, Vec<u32>) = (Vec::new(), Vec::new());
        let mut firsts: Vec<Vec<u32>> = vec![Vec::new(); nonterminals];
        for (index, production) in grammar.productions.iter().enumerate() {
            firsts[production.lhs.index()].push(items.len() as u32);
            items.extend(
                (0..=production.rhs.len() as u32).map(|dot| Item { production: ProductionId::new(index), dot }),
            );
            next.extend(production.rhs.iter().map(|&symbol| match symbol {
                Symbol::Nonterminal(id) => id.0,
                Symbol::Terminal(id) => nonterminals as u32 + id.0,
            }));
            next.push(NONE);
        }
        let alone: Vec<u32> = vec![NONE; items.len()];
        let successors: Vec<Vec<u32>> = vec![Vec::new(); nonterminals + grammar.terminals.len()];
        Self { grammar, items, next, firsts, kernels: Interner::default(), alone, count: grammar.entries, successors }
    }

    fn state(&mut self, number: usize) -> State {
        let kernel: Vec<Item> = self.kernels.get(number).iter().map(|&item| self.items[item as usize]).collect();
        let (symbols, mut finished): (BitSet, Vec<ProductionId>) = self.closure(number);
        finished.sort_unstable();
        let accepts: bool = finished.first().is_some_and(|&first| self.grammar.is_start(first));
        let reductions: Vec<(ProductionId, BitSet)> = finished[usize::from(accepts)..]
            .iter()
            .map(|&id| (id, BitSet::new(self.grammar.terminals.len())))
            .collect();
        let core: StateId = StateId::new(number);
        let mut state: State = State { core, kernel, gotos: Vec::new(), shifts: Vec::new(), reductions, accepts };
        let nonterminals: usize = self.firsts.len();
        for symbol in symbols.iter() {
            let to: StateId = self.goto(symbol);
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
        let (next, successors): (&[u32], &mut [Vec<u32>]) = (&self.next, &mut self.successors);
        let nonterminals: usize = self.firsts.len();
        let mut symbols: BitSet = BitSet::new(successors.len());
        let mut finished: Vec<ProductionId> = Vec::new();
        let mut work: Vec<&[u32]> = vec![self.kernels.get(number)];
        while let Some(mut items) = work.pop() {
            while let [item, rest @ ..] = items {
                items = rest;
                let symbol: usize = next[*item as usize] as usize;
                if symbol == NONE as usize {
                    finished.push(self.items[*item as usize].production);
                    continue;
                }
                successors[symbol].push(*item + 1);
                if symbols.insert(symbol) && symbol < nonterminals {
                    work.push(&self.firsts[symbol]);
                }
            }
        }
        (symbols, finished)
    }

    /// The state whose kernel `closure` filed under `symbol`.
    fn goto(&mut self, symbol: usize) -> StateId {
        let kernel: &mut Vec<u32> = &mut self.successors.as_mut_slice()[symbol];
        let mut unused: u32 = NONE;
        let known: &mut u32 = match *kernel.as_slice() {
            [only] => &mut self.alone.as_mut_slice()[only as usize],
            _ => &mut unused,
        };
        if *known == NONE {
            kernel.sort_unstable();
            let (number, new): (usize, bool) = self.kernels.intern(kernel);
            self.count += usize::from(new);
            *known = number as u32;
        }
        kernel.clear();
        StateId(*known)
    }
}
