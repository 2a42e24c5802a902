//! The canonical collection of LR(1) items. A state is an LR(0) state with lookaheads for its kernel items.

use super::State;
use super::flow::{Flow, Origin};
use super::limits::{Limit, Meter};
use crate::grammar::Grammar;
use crate::support::{BitSet, Set, StateId};

/// The states, whose reductions still have the lookaheads of `cores`.
pub fn states(grammar: &Grammar, cores: &[State]) -> Result<Vec<State>, Limit> {
    let flow = Flow::new(grammar, cores);
    // A state's key is its core, then the number of each kernel item's set.
    let mut keys: Set<Vec<u32>> = Set::default();
    let mut sets: Set<BitSet> = Set::default();
    for entry in 0..grammar.entries {
        keys.insert_full(vec![entry as u32, sets.insert_full(BitSet::new(grammar.terminals.len())).0 as u32]);
    }
    let mut origins: Vec<Option<Vec<Origin>>> = vec![None; cores.len()];
    // For each goto, the last state that computed its set, and that set's number.
    let mut follows: Vec<(usize, u32)> = vec![(usize::MAX, 0); flow.always.len()];
    let mut states: Vec<State> = Vec::new();
    let mut meter = Meter::new(grammar);
    let mut next: Vec<u32> = Vec::new();
    while states.len() < keys.len() {
        let key: Vec<u32> = keys[states.len()].clone();
        let kernel: Vec<BitSet> = key[1..].iter().map(|&number| sets[number as usize].clone()).collect();
        let mut state: State = cores[key[0] as usize].clone();
        let origins: &[Origin] = origins[key[0] as usize].get_or_insert_with(|| {
            let items = state.transitions().flat_map(|(_, to)| &cores[to.index()].kernel);
            items.map(|&item| flow.origin_before(state.core, item)).collect()
        });
        let mut done: usize = 0;
        for to in state.targets_mut() {
            next.clear();
            next.push(to.0);
            let end: usize = done + cores[to.index()].kernel.len();
            while done < end {
                next.push(match origins[done] {
                    Origin::Kernel(index) => key[1 + index],
                    Origin::Closure(goto) => {
                        if follows[goto].0 != states.len() {
                            let set: BitSet = flow.lookaheads(origins[done], &kernel);
                            follows[goto] = (states.len(), sets.insert_full(set).0 as u32);
                        }
                        follows[goto].1
                    }
                });
                done += 1;
            }
            *to = StateId::new(keys.insert_full(next.to_vec()).0);
        }
        meter.add(&state, keys.len())?;
        states.push(state);
    }
    Ok(states)
}
