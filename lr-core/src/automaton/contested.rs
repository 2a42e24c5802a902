//! Finds the cells of a state that have several actions.

use super::State;
use crate::grammar::{Grammar, Rivals};
use crate::support::{BitSet, TerminalId};

/// The terminals that `state` shifts, and those on which it has several actions; `None` if it plainly has none such.
pub fn contested_terminals(grammar: &Grammar, state: &State) -> Option<(BitSet, BitSet)> {
    if state.reductions.is_empty() || state.reductions.len() == 1 && state.shifts.is_empty() && !state.accepts {
        return None;
    }
    let mut shifted: BitSet = BitSet::new(grammar.terminals.len());
    for (terminal, _) in &state.shifts {
        shifted.insert(terminal.index());
    }
    if state.accepts {
        shifted.insert(grammar.end().index());
    }
    let (mut taken, mut twice): (BitSet, BitSet) = (shifted.clone(), BitSet::new(grammar.terminals.len()));
    for (_, lookaheads) in &state.reductions {
        let mut again: BitSet = lookaheads.clone();
        again.intersect(&taken);
        twice.union(&again);
        taken.union(lookaheads);
    }
    Some((shifted, twice))
}

/// The cells of `state` that have several actions, before anything settles them.
pub fn contested(grammar: &Grammar, state: &State) -> Vec<(TerminalId, Rivals)> {
    let Some((shifted, twice)) = contested_terminals(grammar, state) else { return Vec::new() };
    let rivals = |terminal: usize| -> Rivals {
        let reduced = state.reductions.iter().filter(|(_, lookaheads)| lookaheads.contains(terminal));
        Rivals { shift: shifted.contains(terminal), reductions: reduced.map(|&(id, _)| id).collect(), error: false }
    };
    twice.iter().map(|terminal| (TerminalId::new(terminal), rivals(terminal))).collect()
}
