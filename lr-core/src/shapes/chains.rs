//! Lets a tree put back the nodes of the unit rules that packing takes out.
//!
//! Where a production expects one symbol, the stack may hold another, from which a chain of unit rules leads up to it.
//! Symbols are numbered in postorder down those rules, so the ones under a nonterminal make a few runs of numbers.
//! Each run has the first step on the way down that matters to a tree.
//!
//! Only an ambiguous grammar has two chains between the same symbols. One of their rules is then made to stay in the table.

use crate::grammar::{Effect, Grammar};
use crate::support::{NonterminalId, ProductionId, Symbol, TerminalId};

const UNSEEN: u32 = u32::MAX;
/// The number of a symbol whose unit rules are being followed.
const OPEN: u32 = u32::MAX - 1;

/// The symbols numbered from `first` to `last`.
#[derive(Clone, Copy)]
pub struct Run {
    pub first: u32,
    pub last: u32,
    /// The form of the first step down to them that changes the tree, or 0 if none does.
    pub step: u32,
}

/// The number of each symbol, and what lies under it.
pub struct Chains {
    /// For the terminals, and then the nonterminals.
    numbers: Vec<u32>,
    terminals: usize,
    /// The symbols, by number.
    pub order: Vec<Symbol>,
    /// By number, for the symbols that have been [linked](Self::link). They are sorted, and do not overlap.
    pub runs: Vec<Vec<Run>>,
}

/// Whether packing may take this production out.
pub fn is_unit(grammar: &Grammar, effects: &[Effect], id: ProductionId) -> bool {
    grammar.production(id).rhs.len() == 1 && !matches!(effects[id.index()], Effect::Code(_))
}

/// Gives this production a hook of its own, which packing neither takes out nor shares.
pub fn keep(effects: &mut [Effect], id: ProductionId) {
    effects[id.index()] = Effect::Code(usize::MAX - 1 - id.index());
}

/// Does so for every unit rule.
pub fn keep_units(grammar: &Grammar, effects: &mut [Effect]) {
    for id in (grammar.entries..effects.len()).map(ProductionId::new) {
        if is_unit(grammar, effects, id) {
            keep(effects, id);
        }
    }
}

impl Chains {
    /// Numbers the symbols. A unit rule that closes a cycle is kept.
    pub fn new(grammar: &Grammar, effects: &mut [Effect]) -> Self {
        let terminals: usize = grammar.terminals.len();
        let numbers: Vec<u32> = vec![UNSEEN; terminals + grammar.nonterminals.len()];
        let mut chains = Self { numbers, terminals, order: Vec::new(), runs: Vec::new() };
        let rules = (0..grammar.nonterminals.len()).map(|index| Symbol::Nonterminal(NonterminalId::new(index)));
        let tokens = (0..terminals).map(|index| Symbol::Terminal(TerminalId::new(index)));
        // The open symbols, each with the productions that are still to be followed.
        let mut path: Vec<(Symbol, &[ProductionId])> = Vec::new();
        for root in rules.chain(tokens) {
            path.extend(chains.open(grammar, root));
            while let Some((symbol, rest)) = path.pop() {
                let [id, rest @ ..] = rest else {
                    let slot: usize = chains.slot(symbol);
                    chains.numbers[slot] = chains.order.len() as u32;
                    chains.order.push(symbol);
                    continue;
                };
                path.push((symbol, rest));
                if is_unit(grammar, effects, *id) {
                    let child: Symbol = grammar.production(*id).rhs[0];
                    if chains.number(child) == OPEN {
                        keep(effects, *id);
                    }
                    path.extend(chains.open(grammar, child));
                }
            }
        }
        chains
    }

    /// Starts on `symbol` if it is new, and returns it with its productions.
    fn open<'g>(&mut self, grammar: &'g Grammar, symbol: Symbol) -> Option<(Symbol, &'g [ProductionId])> {
        let slot: usize = self.slot(symbol);
        if self.numbers[slot] != UNSEEN {
            return None;
        }
        self.numbers[slot] = OPEN;
        Some((symbol, symbol.nonterminal().map_or(&[], |id| &grammar.nonterminals[id.index()].productions)))
    }

    fn slot(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(id) => id.index(),
            Symbol::Nonterminal(id) => self.terminals + id.index(),
        }
    }

    pub fn number(&self, symbol: Symbol) -> u32 {
        self.numbers.as_slice()[self.slot(symbol)]
    }

    /// Finds the runs of the next symbol in order, given its unit rules, each with its form or 0.
    pub fn link(&mut self, grammar: &Grammar, effects: &mut [Effect], units: &[(ProductionId, u32)]) {
        let mut found: Vec<(Run, ProductionId)> = Vec::new();
        for &(id, step) in units {
            let child: u32 = self.number(grammar.production(id).rhs[0]);
            for &run in &self.runs[child as usize] {
                found.push((if step == 0 { run } else { Run { step, ..run } }, id));
            }
            found.push((Run { first: child, last: child, step }, id));
        }
        found.sort_by_cached_key(|(run, _)| run.first);
        let mut covered: u32 = 0;
        for &(run, id) in &found {
            if run.first < covered {
                keep(effects, id);
            } else {
                covered = run.last + 1;
            }
        }
        let mut runs: Vec<Run> = Vec::new();
        for (run, _) in found.into_iter().filter(|&(_, id)| is_unit(grammar, effects, id)) {
            match runs.last_mut() {
                Some(last) if last.last + 1 == run.first && last.step == run.step => last.last = run.last,
                _ => runs.push(run),
            }
        }
        self.runs.push(runs);
    }

    /// Whether one symbol on the stack could stand for either of these.
    pub fn overlap(&self, one: Symbol, other: Symbol) -> bool {
        let under = |symbol: Symbol| {
            let number: u32 = self.number(symbol);
            self.runs[number as usize].iter().copied().chain([Run { first: number, last: number, step: 0 }])
        };
        one == other || under(one).any(|a| under(other).any(|b| a.first <= b.last && b.first <= a.last))
    }
}
