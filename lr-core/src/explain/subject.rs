//! The grammar and table that are being explained, and the parses that the table allows if it may take any action
//! of a conflict or fork.

use super::sentence::Sentences;
use super::tree::Move;
use crate::automaton::lookup;
use crate::grammar::{Grammar, Sets};
use crate::support::{BitSet, ProductionId, StateId, Symbol, TerminalId};
use crate::table::{Built, Interpreter, Row};

/// What every pass is given.
pub struct Subject<'a> {
    pub grammar: &'a Grammar,
    pub built: &'a Built,
    pub sets: Sets,
    pub sentences: Sentences<'a>,
}

impl<'a> Subject<'a> {
    pub fn new(grammar: &'a Grammar, built: &'a Built) -> Self {
        Self { grammar, built, sets: Sets::new(grammar), sentences: Sentences::new(grammar) }
    }

    /// The lookaheads on which `production` may be reduced in `state`.
    fn lookaheads(&self, state: StateId, production: ProductionId) -> BitSet {
        let open = self.built.table.open_reductions(state).into_iter().find(|(id, _)| *id == production);
        open.map_or_else(|| BitSet::new(self.grammar.terminals.len()), |(_, lookaheads)| lookaheads)
    }

    /// Where the table goes from `state` on `symbol`. To accept the end of input is to stay.
    pub fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let row: &Row = &self.built.table.rows[state.index()];
        match symbol {
            Symbol::Nonterminal(id) => lookup(&row.gotos, id),
            Symbol::Terminal(id) if id == self.grammar.end() => row.accepts.then_some(state),
            Symbol::Terminal(id) => lookup(&row.shifts, id),
        }
    }

    /// Makes `moves` from `origin`. Returns the lookaheads that allow the reductions before each shift, and after the last.
    /// Moves after one that reduces past `origin` are not checked.
    fn run(&self, origin: StateId, moves: &[Move]) -> Option<Vec<BitSet>> {
        let mut parser = Interpreter::new(self.grammar, &self.built.table, origin.index());
        let mut allowed: Vec<BitSet> = vec![BitSet::full(self.grammar.terminals.len())];
        for &step in moves {
            match step {
                Move::Shift(symbol) => {
                    allowed.push(BitSet::full(self.grammar.terminals.len()));
                    parser.shift(self.target(parser.top(), symbol)?);
                }
                Move::Reduce(id) if self.grammar.is_start(id) => break,
                Move::Reduce(id) if self.grammar.production(id).rhs.len() >= parser.stack.len() => break,
                Move::Reduce(id) => {
                    allowed.last_mut()?.intersect(&self.lookaheads(parser.top(), id));
                    parser.reduce(id)?;
                }
            }
        }
        Some(allowed)
    }

    /// Whether all `parses`, which shift the same symbols, can be made from `origin` on the same input.
    /// If there is a `pinned` position, its lookahead must be that terminal.
    pub fn allows(&self, origin: StateId, parses: &[&[Move]], pinned: Option<(usize, TerminalId)>) -> bool {
        let runs: Option<Vec<Vec<BitSet>>> = parses.iter().map(|moves| self.run(origin, moves)).collect();
        let Some(runs) = runs else { return false };
        let symbols: Vec<Symbol> = Move::symbols(parses[0]);
        (0..=symbols.len()).all(|position| {
            let mut next = BitSet::new(self.grammar.terminals.len());
            if self.sets.add_first(&symbols[position..], &mut next) {
                next = BitSet::full(self.grammar.terminals.len());
            }
            runs.iter().filter_map(|run| run.get(position)).for_each(|allowed| next.intersect(allowed));
            match pinned {
                Some((at, terminal)) if at == position => next.contains(terminal.index()),
                _ => !next.is_empty(),
            }
        })
    }
}
