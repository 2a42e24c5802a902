//! Turns the steps of a search into the moves of two parses, and checks them against the table.
//!
//! The search knows only the grammar. This is where an example that precedence has ruled out is dropped.

use super::corners::{Climb, Corners};
use super::pair::{END_OF, Pair, Step};
use super::search::Start;
use super::tree::{Move, Tree};
use crate::automaton::{Item, lookup};
use crate::grammar::{Grammar, Production};
use crate::support::{BitSet, ProductionId, StateId, Symbol, TerminalId};
use crate::table::{Built, Table};

/// Two parses that part at a conflict.
#[derive(Clone, Debug)]
pub struct Example {
    /// The conflict.
    pub start: Start,
    /// The state in which both parses begin, and the one in which they part.
    pub origin: StateId,
    pub state: StateId,
    /// The symbols between the two.
    pub prefix: Vec<Symbol>,
    /// The moves of each parse from there on.
    pub moves: [Vec<Move>; 2],
}

impl Example {
    /// All the moves of one side.
    pub fn all_moves(&self, side: usize) -> Vec<Move> {
        self.prefix.iter().map(|&symbol| Move::Shift(symbol)).chain(self.moves[side].iter().copied()).collect()
    }

    /// The two trees of an ambiguity.
    pub fn trees(&self, grammar: &Grammar) -> [Tree; 2] {
        [0, 1].map(|side| Tree::new(grammar, &self.all_moves(side)))
    }
}

/// The moves that a table allows if it may take any action of a conflict.
pub struct Rules<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
}

impl<'a> Rules<'a> {
    pub fn new(grammar: &'a Grammar, built: &'a Built) -> Self {
        Self { grammar, table: &built.table }
    }

    /// The lookaheads on which `production` may be reduced in `state`.
    fn lookaheads(&self, state: StateId, production: ProductionId) -> BitSet {
        let won = self.table.rows[state.index()].reductions.iter().find(|reduction| reduction.0 == production);
        let mut set: BitSet = won.map_or_else(|| BitSet::new(self.grammar.terminals.len()), |(_, set)| set.clone());
        let cells = self.table.conflicts[self.table.conflicts.partition_point(|cell| cell.state < state)..].iter();
        for cell in
            cells.take_while(|cell| cell.state == state).filter(|cell| cell.rivals.reductions.contains(&production))
        {
            set.insert(cell.terminal.index());
        }
        set
    }

    fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Nonterminal(id) => self.table.goto(state, id),
            Symbol::Terminal(id) if id == self.grammar.end() => self.table.rows[state.index()].accepts.then_some(state),
            Symbol::Terminal(id) => lookup(&self.table.rows[state.index()].shifts, id),
        }
    }

    /// Makes `moves` from `origin`. Returns the lookaheads that allow the reductions before each shift, and after the last.
    /// Moves after one that reduces past `origin` are not checked.
    fn run(&self, origin: StateId, moves: &[Move]) -> Option<Vec<BitSet>> {
        let any: BitSet = BitSet::full(self.grammar.terminals.len());
        let (mut stack, mut allowed): (Vec<StateId>, Vec<BitSet>) = (vec![origin], vec![any.clone()]);
        for &step in moves {
            let symbol: Symbol = match step {
                Move::Shift(symbol) => {
                    allowed.push(any.clone());
                    symbol
                }
                Move::Reduce(id) => {
                    let production: &Production = self.grammar.production(id);
                    if self.grammar.is_start(id) || production.rhs.len() >= stack.len() {
                        break;
                    }
                    allowed.last_mut()?.intersect(&self.lookaheads(*stack.last()?, id));
                    stack.truncate(stack.len() - production.rhs.len());
                    Symbol::Nonterminal(production.lhs)
                }
            };
            stack.push(self.target(*stack.last()?, symbol)?);
        }
        Some(allowed)
    }

    /// Whether all `parses`, which shift the same symbols, can be made on the same input. `first` gives the terminals that
    /// can start some symbols, unless they can be empty; and `pinned` is a position with its lookahead.
    pub fn allow(
        &self,
        origin: StateId,
        parses: &[&[Move]],
        first: &dyn Fn(&[Symbol]) -> Option<BitSet>,
        pinned: Option<(usize, TerminalId)>,
    ) -> bool {
        let Some(runs) = parses.iter().map(|moves| self.run(origin, moves)).collect::<Option<Vec<Vec<BitSet>>>>()
        else {
            return false;
        };
        let symbols: Vec<Symbol> = Move::symbols(parses[0]);
        (0..=symbols.len()).all(|position| {
            let mut next: BitSet =
                first(&symbols[position..]).unwrap_or_else(|| BitSet::full(self.grammar.terminals.len()));
            runs.iter().filter_map(|run| run.get(position)).for_each(|allowed| next.intersect(allowed));
            pinned
                .filter(|&(at, _)| at == position)
                .map_or(!next.is_empty(), |(_, terminal)| next.contains(terminal.index()))
        })
    }
}

/// The moves of a pair, not yet checked.
pub struct Replay {
    prefix: Vec<Symbol>,
    moves: [Vec<Move>; 2],
    /// For each side, the moves that would finish it by a short way.
    endings: [Vec<Move>; 2],
}

impl Replay {
    pub fn new(corners: &mut Corners<'_>, start: &Start, steps: &[Step]) -> Self {
        let mut pair: Pair = Pair::new(corners, start.items, 0, true);
        let (mut prefix, mut moves): (Vec<Symbol>, [Vec<Move>; 2]) = Default::default();
        let reduce = |pair: &mut Pair, moves: &mut [Vec<Move>; 2]| {
            for (side, moves) in pair.sides.iter_mut().zip(moves) {
                let ended: usize = side.rest.iter().take_while(|&&part| part & END_OF != 0).count();
                moves.extend(side.rest.drain(..ended).map(|part| Move::Reduce(ProductionId(part & !END_OF))));
            }
        };
        reduce(&mut pair, &mut moves);
        for &step in steps {
            let item: Item = pair.sides[0].item;
            match step {
                Step::Retreat(_) => {
                    prefix.insert(0, corners.symbol(corners.rhs[item.production.index()][item.dot as usize - 1]))
                }
                Step::Match(symbol) => {
                    moves.iter_mut().for_each(|moves| moves.push(Move::Shift(corners.symbol(symbol))))
                }
                _ => {}
            }
            pair.take(corners, step, true);
            reduce(&mut pair, &mut moves);
        }
        Self { prefix, moves, endings: pair.sides.map(|side| ending(corners, &side.rest)) }
    }

    /// The example, if the table allows both parses from one of the states in `edge`.
    pub fn check(self, corners: &Corners<'_>, rules: &Rules<'_>, edge: &[u32], start: &Start) -> Option<Example> {
        let Self { prefix, moves, endings } = self;
        let mut example: Example =
            Example { start: start.clone(), origin: StateId(0), state: StateId(0), prefix, moves };
        let parses: [Vec<Move>; 2] = [0, 1].map(|side| example.all_moves(side));
        let first = |symbols: &[Symbol]| -> Option<BitSet> {
            let mut set: BitSet = BitSet::new(corners.grammar.terminals.len());
            (!corners.sets.add_first(symbols, &mut set)).then_some(set)
        };
        let pinned: Option<(usize, TerminalId)> = Some((example.prefix.len(), start.terminal));
        // States of one edge seldom differ in this, so a few stand for all.
        let mut origins = edge.iter().take(8).map(|&origin| StateId(origin));
        example.origin = origins.find(|&origin| rules.allow(origin, &[&parses[0], &parses[1]], &first, pinned))?;
        example.state = example.prefix.iter().try_fold(example.origin, |state, &symbol| rules.target(state, symbol))?;
        example.moves.iter_mut().zip(endings).for_each(|(moves, ending)| moves.extend(ending));
        Some(example)
    }
}

fn ending(corners: &Corners<'_>, rest: &[u32]) -> Vec<Move> {
    let mut moves: Vec<Move> = Vec::new();
    for &part in rest {
        if part & END_OF != 0 {
            moves.push(Move::Reduce(ProductionId(part & !END_OF)));
        } else if let Some(&Climb { from, to, .. }) = corners.climb(part) {
            for step in corners.shortest_climb(from, to) {
                moves.extend(corners.rhs[step.index()][1..].iter().map(|&symbol| Move::Shift(corners.symbol(symbol))));
                moves.push(Move::Reduce(step));
            }
        } else {
            moves.push(Move::Shift(corners.symbol(part)));
        }
    }
    moves
}
