//! Finds the cells of a state that have several actions.

use super::State;
use crate::grammar::{Grammar, Rivals};
use crate::support::{BitSet, TerminalId};

/// The terminals on which `state` has several actions; `None` where its shape alone rules that out.
pub fn contested_terminals(grammar: &Grammar, state: &State) -> Option<BitSet> {
    if state.reductions.is_empty() || state.reductions.len() == 1 && state.shifts.is_empty() && !state.accepts {
        return None;
    }
    let mut taken: BitSet = state.shifted(grammar);
    let mut twice = BitSet::new(grammar.terminals.len());
    for (_, lookaheads) in &state.reductions {
        let mut again: BitSet = lookaheads.clone();
        again.intersect(&taken);
        twice.union(&again);
        taken.union(lookaheads);
    }
    Some(twice)
}

/// The cells of `state` that have several actions, before anything settles them.
pub fn contested(grammar: &Grammar, state: &State) -> Vec<(TerminalId, Rivals)> {
    let Some(twice) = contested_terminals(grammar, state).filter(|set| !set.is_empty()) else { return Vec::new() };
    let shifted: BitSet = state.shifted(grammar);
    let rivals = |terminal: usize| -> Rivals {
        let reduced = state.reductions.iter().filter(|(_, lookaheads)| lookaheads.contains(terminal));
        Rivals { shift: shifted.contains(terminal), reductions: reduced.map(|&(id, _)| id).collect(), error: false }
    };
    twice.iter().map(|terminal| (TerminalId::new(terminal), rivals(terminal))).collect()
}
