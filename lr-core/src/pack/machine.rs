//! Collects the rows that the parser can reach, and fuses a transition with the reduction that must follow it.

use super::units::{Edge, MergedRow, MergedRows, Reach, Step};
use crate::grammar::Standing;
use crate::support::{NonterminalId, ProductionId, TerminalId, sorted};

/// A cell of the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    Error,
    Accept,
    /// As a goto: reduce again at once.
    Reduce(ProductionId),
    /// Shift, then reduce without looking ahead.
    ShiftReduce(ProductionId),
    /// Shift or go to the state with this number.
    Enter(u32),
    /// Follow the rivals of the fork with this number.
    Fork(u32),
}

/// A row of the machine.
#[derive(Clone, Debug)]
pub struct State {
    /// The cells that differ from the default, sorted.
    pub moves: Vec<(TerminalId, Move)>,
    pub default: Move,
    /// The rules that can start there.
    pub rules: Vec<NonterminalId>,
    /// See [`MergedRow::symbols`].
    pub symbols: Vec<u32>,
    /// Lower for a state that is likely to be busier.
    pub rank: usize,
}

impl State {
    /// Whether its only move is an empty reduction, which is made before the next token is read.
    pub fn is_eager(&self) -> bool {
        self.moves.is_empty() && self.default != Move::Error
    }
}

/// The parser that the tables encode. The start states come first.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub states: Vec<State>,
    /// For each nonterminal that is still reduced, the move after it in each state.
    pub gotos: Vec<Vec<(u32, Move)>>,
    /// For each production, whether some cell reduces by it.
    pub reduced: Vec<bool>,
    /// For each production, whether it may be reduced before the next token is read.
    pub at_once: Vec<bool>,
    /// For each production, whether it may be reduced after that.
    pub on_lookahead: Vec<bool>,
    /// For each production, whether some cell shifts and then reduces by it.
    pub fused: Vec<bool>,
    /// For each production that is fused and has one symbol, its terminal, unless others share its hook.
    pub leaves: Vec<Option<TerminalId>>,
    /// For each fork of the plain table that is reached, its rivals.
    pub forks: Vec<Option<Vec<(Move, Standing)>>>,
}

impl Machine {
    /// The machine, unless it has more than `most_states`.
    pub fn new(rows: &mut MergedRows<'_>, reach: Reach, most_states: usize) -> Option<Self> {
        let nonterminals: usize = rows.grammar.nonterminals.len();
        let productions: usize = rows.grammar.productions.len();
        let entries: usize = rows.grammar.entries;
        let mut builder: Builder<'_, '_> = Builder {
            machine: Self {
                states: Vec::new(),
                gotos: vec![Vec::new(); nonterminals],
                reduced: vec![false; productions],
                at_once: Vec::new(),
                on_lookahead: vec![false; productions],
                fused: vec![false; productions],
                leaves: vec![None; productions],
                forks: vec![None; rows.forks.len()],
            },
            rows,
            reach,
            order: (0..entries).collect(),
            known: Vec::new(),
            waiting: vec![Some(Vec::new()); nonterminals],
            ready: Vec::new(),
        };
        while builder.order.len() <= most_states {
            if let Some((state, nonterminal, edge)) = builder.ready.pop() {
                let goto: Move = builder.transition(edge, false);
                builder.machine.gotos[nonterminal.index()].push((state, goto));
            } else if builder.machine.states.len() < builder.order.len() {
                builder.add_state();
            } else {
                builder.find_leaves();
                builder.find_times();
                builder.pass_rules_on();
                return Some(builder.machine);
            }
        }
        None
    }
}

struct Builder<'a, 'g> {
    machine: Machine,
    rows: &'a mut MergedRows<'g>,
    reach: Reach,
    /// The row of each state.
    order: Vec<usize>,
    /// For each row that was reached, the goto that leads to it.
    known: Vec<Option<Move>>,
    /// For each nonterminal that no cell reduces yet, its gotos, which may never be needed.
    waiting: Vec<Option<Vec<(u32, NonterminalId, Edge)>>>,
    ready: Vec<(u32, NonterminalId, Edge)>,
}

impl Builder<'_, '_> {
    fn add_state(&mut self) {
        let number: usize = self.machine.states.len();
        let row: MergedRow = self.rows.list[self.order[number]].clone();
        let moves: Vec<(TerminalId, Move)> = row.steps.iter().map(|&(id, step)| (id, self.convert(step))).collect();
        let default: Move = self.convert(row.default);
        let rules: Vec<NonterminalId> = row.gotos.iter().map(|&(id, _)| id).collect();
        self.machine.states.push(State { moves, default, rules, symbols: row.symbols, rank: row.rank });
        for (id, edge) in row.gotos {
            self.waiting[id.index()].as_mut().unwrap_or(&mut self.ready).push((number as u32, id, edge));
        }
    }

    fn find_leaves(&mut self) {
        let Machine { states, leaves, forks, .. } = &mut self.machine;
        let mut shared: Vec<usize> = Vec::new();
        for &(step, _) in forks.iter().flatten().flatten() {
            if let Move::ShiftReduce(id) = step {
                shared.push(id.index());
            }
        }
        for state in states {
            for &(terminal, step) in &state.moves {
                if let Move::ShiftReduce(id) = step
                    && leaves.as_mut_slice()[id.index()].get_or_insert(terminal).0 != terminal.0
                {
                    shared.push(id.index());
                }
            }
        }
        shared.extend((0..leaves.len()).filter(|&id| self.rows.grammar.productions[id].rhs.len() != 1));
        shared.into_iter().for_each(|id| leaves[id] = None);
    }

    /// The parser never waits before a rule that is always empty. So what can start there counts for the state after it.
    fn pass_rules_on(&mut self) {
        let (grammar, Machine { states, gotos, .. }) = (self.rows.grammar, &mut self.machine);
        for number in 0..states.len() {
            if let (true, Move::Reduce(id)) = (states[number].is_eager(), states[number].default)
                && grammar.rule(id).productions.len() == 1
                && let Some(&(_, Move::Enter(after))) =
                    gotos[grammar.production(id).lhs.index()].iter().find(|goto| goto.0 as usize == number)
            {
                let both = [&states[number].rules[..], &states[after as usize].rules].concat();
                states[after as usize].rules = sorted(both);
            }
        }
    }

    /// A reduction that is a goto runs when the one before it did.
    fn find_times(&mut self) {
        let Machine { states, gotos, fused, at_once, on_lookahead, .. } = &mut self.machine;
        at_once.clone_from(fused);
        for state in states.iter().filter(|state| state.is_eager()) {
            if let Move::Reduce(id) = state.default {
                at_once[id.index()] = true;
            }
        }
        for runs in [at_once, on_lookahead] {
            let mut followed: Vec<bool> = vec![false; gotos.len()];
            let mut work: Vec<usize> = (0..runs.len()).filter(|&id| runs[id]).collect();
            while let Some(id) = work.pop() {
                runs[id] = true;
                let rule: usize = self.rows.grammar.productions[id].lhs.index();
                if !std::mem::replace(&mut followed[rule], true) {
                    for &(_, goto) in &gotos[rule] {
                        if let Move::Reduce(next) = goto {
                            work.push(next.index());
                        }
                    }
                }
            }
        }
    }

    fn convert(&mut self, step: Step) -> Move {
        match step {
            Step::Error => Move::Error,
            Step::Accept => Move::Accept,
            Step::Reduce(id) => {
                self.machine.on_lookahead.as_mut_slice()[id.index()] = true;
                self.reduce(id)
            }
            Step::Shift(edge) => self.transition(edge, true),
            Step::Fork(fork) => {
                if self.machine.forks[fork as usize].is_none() {
                    let rivals = self.rows.forks[fork as usize].clone().into_iter();
                    self.machine.forks[fork as usize] =
                        Some(rivals.map(|(step, standing)| (self.convert(step), standing)).collect());
                }
                Move::Fork(fork)
            }
        }
    }

    fn reduce(&mut self, id: ProductionId) -> Move {
        self.machine.reduced[id.index()] = true;
        if let Some(gotos) = self.waiting[self.rows.grammar.production(id).lhs.index()].take() {
            self.ready.extend(gotos);
        }
        Move::Reduce(id)
    }

    fn transition(&mut self, edge: Edge, shift: bool) -> Move {
        let row: usize = self.rows.target(edge, shift, self.reach);
        if row >= self.known.len() {
            self.known.resize(self.rows.list.len(), None);
        }
        let goto: Move = match self.known.as_slice()[row] {
            Some(goto) => goto,
            None => self.discover(row),
        };
        match goto {
            Move::Reduce(id) if shift => {
                self.machine.fused.as_mut_slice()[id.index()] = true;
                Move::ShiftReduce(id)
            }
            _ => goto,
        }
    }

    fn discover(&mut self, row: usize) -> Move {
        let goto: Move = match self.rows.list[row].only_move() {
            // An empty reduction leaves its state on the stack, so that state must exist.
            Some(id) if !self.rows.grammar.production(id).rhs.is_empty() => self.reduce(id),
            _ => {
                self.order.push(row);
                Move::Enter(self.order.len() as u32 - 1)
            }
        };
        self.known[row] = Some(goto);
        goto
    }
}
