//! Every action of a cell of ACTION, with those that precedence took out.

use crate::automaton::{State, contested};
use crate::grammar::{Grammar, Rivals};
use crate::support::{StateId, Symbol, TerminalId};
use crate::table::{Action, Built, Cell};

/// What a cell of ACTION holds. Both lists have the shift or `acc` first, and then the reductions by number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CellActions {
    /// What precedence and `#[prefer]` left. None is a syntax error; of several, Yacc takes the first.
    pub actions: Vec<Action>,
    /// What they took out.
    pub overruled: Vec<Action>,
    /// Whether `#[fork]` leaves the choice to run time.
    pub is_fork: bool,
}

impl CellActions {
    /// Every action of a cell.
    pub fn new(grammar: &Grammar, built: &Built, state: StateId, terminal: TerminalId) -> Self {
        let all: Vec<Action> = unsettled_actions(grammar, &built.automaton.states[state.index()], terminal);
        let is_fork: bool = built.table.fork(state, terminal).is_some();
        let settled: &[Cell] = &built.table.settled;
        let Ok(index) = settled.binary_search_by_key(&(state, terminal), |cell| (cell.state, cell.terminal)) else {
            return Self { actions: all, overruled: Vec::new(), is_fork };
        };
        let left: &Rivals = &settled[index].rivals;
        // `nonassoc` makes the whole cell an error, unless it leaves a conflict between other reductions.
        let stays = |action: &Action| match action {
            Action::Reduce(production) => left.reductions.contains(production) && (!left.error || left.is_conflict()),
            Action::Shift(_) | Action::Accept => left.shift,
        };
        let (actions, overruled): (Vec<Action>, Vec<Action>) = all.into_iter().partition(stays);
        Self { actions, overruled, is_fork }
    }

    /// The cells of `state` for which its items call for several actions.
    pub fn contested(grammar: &Grammar, built: &Built, state: StateId) -> Vec<(TerminalId, Self)> {
        let terminals = contested(grammar, &built.automaton.states[state.index()]).into_iter();
        terminals.map(|(terminal, _)| (terminal, Self::new(grammar, built, state, terminal))).collect()
    }

    /// Whether several actions are left.
    pub fn is_conflict(&self) -> bool {
        self.actions.len() > 1
    }

    /// Whether precedence or `#[prefer]` took an action out.
    pub fn is_settled(&self) -> bool {
        !self.overruled.is_empty()
    }
}

/// The actions that the items of `state` call for on `terminal`, whatever precedence says.
pub fn unsettled_actions(grammar: &Grammar, state: &State, terminal: TerminalId) -> Vec<Action> {
    let accept: Option<Action> = (state.accepts && terminal == grammar.end()).then_some(Action::Accept);
    let shift: Option<Action> = state.target(Symbol::Terminal(terminal)).map(Action::Shift);
    let reductions = state.reductions.iter().filter(|(_, lookaheads)| lookaheads.contains(terminal.index()));
    accept.or(shift).into_iter().chain(reductions.map(|&(production, _)| Action::Reduce(production))).collect()
}
