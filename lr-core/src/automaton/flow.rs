//! How lookaheads flow through an LR(0) state: from its kernel items to its closure, and on to the next kernel.
//!
//! These are `always_follows` and `follow_kernel_items` of Denny and Malloy (2010). They depend only on a state's items, so
//! canonical LR(1) and IELR(1) both use them to work on kernels alone.

use super::lalr::{Gotos, nullable_from};
use super::{Item, State};
use crate::grammar::{Grammar, nullable};
use crate::support::{BitSet, NonterminalId, ProductionId, StateId, propagate};

/// Where an item of a state gets its lookaheads.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    /// It is the kernel item with this index.
    Kernel(usize),
    /// It is in the closure, for the goto with this number.
    Closure(usize),
}

/// The flow of lookaheads through every state.
pub struct Flow<'a> {
    grammar: &'a Grammar,
    states: &'a [State],
    gotos: Gotos,
    /// For each goto, the terminals that follow its nonterminal whatever the kernel's lookaheads are.
    pub always: Vec<BitSet>,
    /// For each goto, the kernel items whose lookaheads follow its nonterminal too.
    pub feeding: Vec<Vec<u32>>,
}

impl<'a> Flow<'a> {
    /// Computes the flow.
    pub fn new(grammar: &'a Grammar, states: &'a [State]) -> Self {
        let nullable: Vec<bool> = nullable(grammar);
        let tails: Vec<usize> = nullable_from(grammar, &nullable);
        // The nonterminal after an item's dot inherits the item's lookaheads if only nullable symbols come after it.
        let heir = |item: Item| -> Option<NonterminalId> {
            item.rest(grammar)
                .first()?
                .nonterminal()
                .filter(|_| item.dot as usize + 1 >= tails[item.production.index()])
        };
        let mut heirs: Vec<Vec<NonterminalId>> = vec![Vec::new(); grammar.nonterminals.len()];
        for (index, production) in grammar.productions.iter().enumerate() {
            heirs[production.lhs.index()].extend(heir(Item { production: ProductionId::new(index), dot: 0 }));
        }
        let gotos = Gotos::new(states);
        let mut always: Vec<BitSet> = gotos.reads(grammar, states, &nullable);
        let mut inherits: Vec<Vec<u32>> = vec![Vec::new(); always.len()];
        let mut feeding: Vec<Vec<u32>> = vec![Vec::new(); always.len()];
        for (index, state) in states.iter().enumerate() {
            let number = |id: NonterminalId| -> usize { gotos.number(states, StateId::new(index), id) };
            for (offset, (lhs, _)) in state.gotos.iter().enumerate() {
                let goto: u32 = (gotos.first[index] + offset) as u32;
                heirs[lhs.index()].iter().for_each(|&heir| inherits[number(heir)].push(goto));
            }
            for (position, &item) in state.kernel.iter().enumerate() {
                let mut work: Vec<NonterminalId> = heir(item).into_iter().collect();
                while let Some(id) = work.pop() {
                    let items: &mut Vec<u32> = &mut feeding[number(id)];
                    if items.last() != Some(&(position as u32)) {
                        items.push(position as u32);
                        work.extend_from_slice(&heirs[id.index()]);
                    }
                }
            }
        }
        propagate(&mut always, &inherits);
        Self { grammar, states, gotos, always, feeding }
    }

    /// Where `item`, which is in `state`, gets its lookaheads.
    pub fn origin(&self, state: StateId, item: Item) -> Origin {
        if item.dot > 0 || self.grammar.is_start(item.production) {
            Origin::Kernel(self.states[state.index()].kernel.partition_point(|&other| other < item))
        } else {
            Origin::Closure(self.gotos.number(self.states, state, self.grammar.production(item.production).lhs))
        }
    }

    /// Where a kernel item of a successor of `from` gets its lookaheads in `from`.
    pub fn origin_before(&self, from: StateId, item: Item) -> Origin {
        self.origin(from, item.before())
    }

    /// The lookaheads from `origin`, given those of its state's `kernel` items. Items past the end of `kernel` have none.
    pub fn lookaheads(&self, origin: Origin, kernel: &[BitSet]) -> BitSet {
        match origin {
            Origin::Kernel(index) => {
                kernel.get(index).cloned().unwrap_or_else(|| BitSet::new(self.grammar.terminals.len()))
            }
            Origin::Closure(goto) => {
                let mut set: BitSet = self.always[goto].clone();
                for more in self.feeding[goto].iter().filter_map(|&index| kernel.get(index as usize)) {
                    set.union(more);
                }
                set
            }
        }
    }
}
