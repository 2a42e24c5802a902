//! The plain ACTION and GOTO table: the specification that packing is tested against.
//!
//! Each cell has at most one action. Where the grammar leaves a choice, the cell is listed as a conflict or a fork,
//! and holds Yacc's. Nothing here does work for an empty cell.

mod empty;
mod interpret;
mod loops;
mod verdict;

#[cfg(feature = "textbook")]
pub use interpret::LoopCheck;
pub use interpret::{Interpreter, Outcome};
pub use loops::self_deriving;
pub use verdict::Built;

use crate::automaton::{Automaton, State, contested, lookup};
use crate::grammar::{Grammar, Rivals, Winner};
use crate::support::{BitSet, NonterminalId, Place, ProductionId, Set, StateId, TerminalId};
use std::fmt;

/// What the parser does in a state on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Take the token, and enter this state.
    Shift(StateId),
    /// Replace the production's symbols by its rule.
    Reduce(ProductionId),
    /// The input is a sentence.
    Accept,
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shift(state) => f.pad(&format!("s{}", state.index())),
            Self::Reduce(production) => f.pad(&format!("r{}", production.index())),
            Self::Accept => f.pad("acc"),
        }
    }
}

/// The cells of one state. All its lists are sorted.
#[derive(Clone, Debug)]
pub struct Row {
    /// Transitions on terminals.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Each production, with the terminals on which it is reduced.
    pub reductions: Vec<(ProductionId, BitSet)>,
    /// The terminals that `nonassoc` forbids, which a default reduction must not cover.
    pub errors: Vec<TerminalId>,
    /// Whether the end of input is accepted.
    pub accepts: bool,
    /// Transitions on nonterminals.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// Whether the parser can get here, now that some shifts have lost.
    pub reachable: bool,
}

/// A cell in which the automaton has several actions.
#[derive(Clone, Debug)]
pub struct Cell {
    /// Its row.
    pub state: StateId,
    /// Its column.
    pub terminal: TerminalId,
    /// The actions that `#[prefer]` and precedence left.
    pub rivals: Rivals,
}

/// Those of the sorted `cells` that are in the row of `state`.
fn of_state(cells: &[Cell], state: StateId) -> &[Cell] {
    &cells[cells.partition_point(|cell| cell.state < state)..cells.partition_point(|cell| cell.state <= state)]
}

/// ACTION and GOTO.
#[derive(Clone, Debug)]
pub struct Table {
    /// Indexed by [`StateId`].
    pub rows: Vec<Row>,
    /// The cells of reachable states that still have several actions, in order.
    pub conflicts: Vec<Cell>,
    /// The same for those that `#[fork]` leaves to run time, which are not among the conflicts.
    pub forks: Vec<Cell>,
    /// The cells that would be conflicts too, but for [`Grammar::errors_settle`].
    pub moot: Vec<Cell>,
    /// The cells from which `#[prefer]` or precedence took an action, in order.
    pub settled: Vec<Cell>,
    /// The precedence entries, `#[prefer]`s and `#[fork]`s that decided something.
    pub used: Set<Place>,
    /// Whether a reduction may stand in for a row's errors. In a grammar with a cycle, that could make the parser loop.
    pub has_defaults: bool,
    end: TerminalId,
}

impl Table {
    /// Fills the table from `automaton`, and settles what can be settled.
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut table = Self {
            rows: Vec::new(),
            conflicts: Vec::new(),
            forks: Vec::new(),
            moot: Vec::new(),
            settled: Vec::new(),
            used: Set::default(),
            has_defaults: true,
            end: grammar.end(),
        };
        for state in &automaton.states {
            table.add_row(grammar, state);
        }
        let is_plain: bool = table.conflicts.is_empty() && table.forks.is_empty() && table.settled.is_empty();
        table.has_defaults = is_plain || !loops::is_possible(grammar);
        table.mark_reachable(grammar.entries);
        table.conflicts.retain(|cell| table.rows[cell.state.index()].reachable);
        table.forks.retain(|cell| table.rows[cell.state.index()].reachable);
        table.moot.retain(|cell| table.rows[cell.state.index()].reachable);
        if !table.forks.is_empty() {
            // The precedence of an operator decides where the readings of its forks meet.
            let operators = grammar.operators();
            let forked = table.forks.iter().flat_map(|cell| &cell.rivals.reductions);
            table.used.extend(forked.filter_map(|id| Some(operators[id.index()]?.place)));
        }
        if !table.forks.is_empty() && table.conflicts.is_empty() {
            table.fork_loops(grammar);
        }
        table
    }

    fn mark_reachable(&mut self, entries: usize) {
        let mut seen: Vec<bool> = (0..self.rows.len()).map(|index| index < entries).collect();
        let seen: &mut [bool] = &mut seen;
        let mut work: Vec<usize> = (0..entries).collect();
        while let Some(index) = work.pop() {
            let mut visit = |to: StateId| {
                if !seen[to.index()] {
                    seen[to.index()] = true;
                    work.push(to.index());
                }
            };
            let row: &mut Row = &mut self.rows[index];
            row.reachable = true;
            row.shifts.iter().for_each(|shift| visit(shift.1));
            row.gotos.iter().for_each(|goto| visit(goto.1));
        }
    }

    fn add_row(&mut self, grammar: &Grammar, state: &State) {
        let id = StateId::new(self.rows.len());
        let State { shifts, reductions, gotos, accepts, .. } = state.clone();
        let mut row = Row { shifts, reductions, errors: Vec::new(), accepts, gotos, reachable: false };
        let mut lost_shifts: Vec<TerminalId> = Vec::new();
        for (terminal, mut rivals) in contested(grammar, state) {
            let before: Rivals = rivals.clone();
            rivals.settle(grammar, terminal, &mut |place| _ = self.used.insert(place));
            let winner: Option<Winner> = rivals.winner();
            for &production in before.reductions.iter().filter(|&&id| winner != Some(Winner::Reduce(id))) {
                let at: usize = row.reductions.partition_point(|other| other.0 < production);
                row.reductions[at].1.remove(terminal.index());
            }
            if before.shift && winner != Some(Winner::Shift) {
                lost_shifts.push(terminal);
                row.accepts &= terminal != self.end;
            }
            if winner == Some(Winner::Error) {
                row.errors.push(terminal);
                if grammar.errors_settle && rivals.is_conflict() {
                    self.moot.push(Cell { state: id, terminal, rivals: rivals.clone() });
                    rivals.reductions.clear();
                }
            }
            if rivals != before {
                self.settled.push(Cell { state: id, terminal, rivals: rivals.clone() });
            }
            if let marks @ [_, ..] = &rivals.marks(grammar, terminal)[..] {
                self.used.extend(marks.iter().copied());
                self.forks.push(Cell { state: id, terminal, rivals });
            } else if rivals.is_conflict() {
                self.conflicts.push(Cell { state: id, terminal, rivals });
            }
        }
        if !lost_shifts.is_empty() {
            row.shifts.retain(|(terminal, _)| lost_shifts.binary_search(terminal).is_err());
        }
        row.reductions.retain(|(_, lookaheads)| !lookaheads.is_empty());
        self.rows.push(row);
    }

    /// The action of a cell; `None` is a syntax error.
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Option<Action> {
        let row: &Row = &self.rows[state.index()];
        if row.accepts && terminal == self.end {
            return Some(Action::Accept);
        }
        lookup(&row.shifts, terminal).map(Action::Shift).or_else(|| {
            let reduction = row.reductions.iter().find(|(_, lookaheads)| lookaheads.contains(terminal.index()));
            reduction.map(|&(production, _)| Action::Reduce(production))
        })
    }

    /// The rivals of a cell, if it is a fork.
    pub fn fork(&self, state: StateId, terminal: TerminalId) -> Option<&Rivals> {
        let index: usize =
            self.forks.binary_search_by_key(&(state, terminal), |cell| (cell.state, cell.terminal)).ok()?;
        Some(&self.forks[index].rivals)
    }

    /// The actions that the parser follows in a cell: those of a fork in the order in which they are preferred, or else
    /// at most one.
    pub fn rivals(&self, grammar: &Grammar, state: StateId, terminal: TerminalId) -> Vec<Action> {
        let first: Option<Action> = self.action(state, terminal);
        let Some(rivals) = self.fork(state, terminal) else { return first.into_iter().collect() };
        let action = |(rival, _)| if let Winner::Reduce(id) = rival { Some(Action::Reduce(id)) } else { first };
        rivals.ranked(grammar, terminal).into_iter().filter_map(action).collect()
    }

    /// Each reduction that `state` may make if it can take any action of a conflict or fork, with its lookaheads.
    pub fn open_reductions(&self, state: StateId) -> Vec<(ProductionId, BitSet)> {
        let mut open: Vec<(ProductionId, BitSet)> = self.rows[state.index()].reductions.clone();
        for cell in of_state(&self.conflicts, state).iter().chain(of_state(&self.forks, state)) {
            for &production in &cell.rivals.reductions {
                let at: usize = open.partition_point(|other| other.0 < production);
                if open.get(at).is_none_or(|other| other.0 != production) {
                    open.insert(at, (production, BitSet::new(self.end.index() + 1)));
                }
                open[at].1.insert(cell.terminal.index());
            }
        }
        open
    }

    /// The state after `nonterminal` is recognised in `state`.
    pub fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        lookup(&self.rows[state.index()].gotos, nonterminal)
    }
}
