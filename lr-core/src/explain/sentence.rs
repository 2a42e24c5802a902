//! Derives terminals from symbols: the shortest, for an example, or seeded random ones, to try a fix on.

use super::tree::Move;
use crate::grammar::{Grammar, Shortest};
use crate::support::{ProductionId, Symbol, TerminalId};

/// No derivation is made that has more moves than this.
const MOST_MOVES: usize = 400;

/// What a terminal adds to the size of a derivation. A production adds one, so fewer terminals come first.
const TERMINAL_SIZE: usize = 100;

/// What `error` adds. It is in no input, so it is used only where there is no other way.
const ERROR_SIZE: usize = MOST_MOVES * TERMINAL_SIZE;

pub struct Sentences<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let size =
            |id: TerminalId| Some(if grammar.terminals[id.index()].is_error { ERROR_SIZE } else { TERMINAL_SIZE });
        Self { grammar, shortest: Shortest::new(grammar, 1, &size, usize::MAX - 1) }
    }

    /// The fewest terminals that `symbols` derive, unless that is too long or needs `error`.
    pub fn shortest(&self, symbols: &[Symbol]) -> Option<Vec<TerminalId>> {
        let moves: Vec<Move> = symbols.iter().map(|&symbol| Move::Shift(symbol)).collect();
        self.input(&self.derive(&moves, &mut |_| None)?)
    }

    /// The terminals that `moves` shift, unless one is `error`.
    fn input(&self, moves: &[Move]) -> Option<Vec<TerminalId>> {
        let terminals = Move::symbols(moves).into_iter().filter_map(Symbol::terminal);
        terminals.map(|id| (!self.grammar.terminals[id.index()].is_error).then_some(id)).collect()
    }

    /// `moves` with a derivation in place of each nonterminal that they shift, unless that is too long.
    ///
    /// `choose` may pick among a nonterminal's productions, by their count; otherwise the smallest is taken.
    pub fn derive(&self, moves: &[Move], choose: &mut dyn FnMut(usize) -> Option<usize>) -> Option<Vec<Move>> {
        let mut work: Vec<Move> = moves.iter().rev().copied().collect();
        let mut done: Vec<Move> = Vec::new();
        while let Some(step) = work.pop() {
            let Move::Shift(Symbol::Nonterminal(id)) = step else {
                done.push(step);
                continue;
            };
            let all: &[ProductionId] = &self.grammar.nonterminals[id.index()].productions;
            let smallest: ProductionId = self.shortest.best[id.index()]?;
            if done.len() + work.len() > MOST_MOVES {
                return None;
            }
            let production: ProductionId = choose(all.len()).map_or(smallest, |index| all[index]);
            work.push(Move::Reduce(production));
            work.extend(self.grammar.production(production).rhs.iter().rev().map(|&symbol| Move::Shift(symbol)));
        }
        Some(done)
    }

    /// A short sentence of the entry point `entry`. Equal seeds give equal sentences.
    pub fn random(&self, entry: usize, seed: u64) -> Option<Vec<TerminalId>> {
        let mut state: u64 = seed;
        // Only so many choices are random, so that the sentence ends.
        let mut free: u64 = 2 + seed % 12;
        let mut choose = |count: usize| -> Option<usize> {
            free = free.checked_sub(u64::from(count > 1)).filter(|_| count > 1)?;
            // Scrambles the state, and draws from its high bits, which are the well mixed ones.
            state = (state ^ state >> 31).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            Some((state >> 33) as usize % count)
        };
        self.input(&self.derive(&[Move::Shift(self.grammar.productions[entry].rhs[0])], &mut choose)?)
    }
}
