//! The LR(1) or IELR(1) states that make each LALR(1) state, and the conflicts that come of merging them.

use super::cells::{CellActions, unsettled_actions};
use crate::automaton::Automaton;
use crate::grammar::{Algorithm, Grammar};
use crate::support::{Diagnostic, StateId, TerminalId};
use crate::table::{Action, Built};

/// An automaton whose states are merged into those of LALR(1).
#[derive(Debug)]
pub struct Merge {
    /// The states before merging.
    pub split: Automaton,
    /// For each LALR(1) state, the states of `split` with its items.
    pub members: Vec<Vec<StateId>>,
}

/// A conflict of the LALR(1) table.
#[derive(Debug)]
pub struct MergedConflict {
    /// Its row.
    pub state: StateId,
    /// Its column.
    pub terminal: TerminalId,
    /// Each action, with the members of the state that have it.
    pub sources: Vec<(Action, Vec<StateId>)>,
    /// Whether one member has them all, so that merging is not the cause.
    pub is_inherited: bool,
}

impl Merge {
    /// Builds the states of `algorithm`, unless there are too many, and groups them by those of `lalr`.
    pub fn new(grammar: &Grammar, lalr: &Built, algorithm: Algorithm) -> Result<Self, Box<Diagnostic>> {
        let split = Automaton::new(grammar, algorithm)?;
        let mut members: Vec<Vec<StateId>> = vec![Vec::new(); lalr.automaton.states.len()];
        split.states.iter().zip((0..).map(StateId)).for_each(|(state, id)| members[state.core.index()].push(id));
        Ok(Self { split, members })
    }

    /// The conflicts of `lalr`, each with where its actions come from.
    pub fn conflicts(&self, grammar: &Grammar, lalr: &Built) -> Vec<MergedConflict> {
        let mut conflicts: Vec<MergedConflict> = Vec::new();
        for (members, state) in self.members.iter().zip((0..).map(StateId)) {
            let cells = CellActions::contested(grammar, lalr, state).into_iter();
            for (terminal, CellActions { actions, .. }) in cells.filter(|(_, cell)| cell.is_conflict()) {
                // Every member has the same shifts, though they lead to states with other numbers.
                let has = |member: StateId, action: Action| -> bool {
                    !matches!(action, Action::Reduce(_))
                        || unsettled_actions(grammar, &self.split.states[member.index()], terminal).contains(&action)
                };
                let is_inherited: bool = members.iter().any(|&id| actions.iter().all(|&action| has(id, action)));
                let having = |action: Action| (action, members.iter().copied().filter(|&id| has(id, action)).collect());
                let sources: Vec<(Action, Vec<StateId>)> = actions.into_iter().map(having).collect();
                conflicts.push(MergedConflict { state, terminal, sources, is_inherited });
            }
        }
        conflicts
    }
}
