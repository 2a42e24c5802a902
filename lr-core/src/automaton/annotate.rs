//! The first half of IELR(1): which lookaheads of which kernel items can change the winner of a contested cell.
//!
//! From Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars with
//! conflict resolution" (2010), whose *inadequacies* are our contested cells.

use super::flow::{Flow, Origin};
use super::limits::{Limit, MAX_SPLIT_STEPS};
use super::{Item, State, contested};
use crate::grammar::{Grammar, Rivals, Winner};
use crate::support::{BitSet, Set, StateId, TerminalId};

/// With more undecided reductions than this, their subsets are not tried, and are assumed to matter.
const MOST_TRIED: usize = 6;

/// What comes of a contested cell: its winner, and if it is a fork, a hash of the reductions that take part.
pub type Outcome = (Winner, u64);

/// What one state's lookaheads mean for a contested cell in it or after it.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub terminal: TerminalId,
    rivals: Rivals,
    /// For each reduction, the kernel items of which one must have the terminal for it to compete. `None` if it always does.
    pub conditions: Vec<Option<Vec<u32>>>,
}

impl Annotation {
    /// The winner of the cell, given the lookaheads of the `kernel` items.
    pub fn winner(&self, grammar: &Grammar, kernel: &[BitSet]) -> Option<Outcome> {
        let has = |&item: &u32| -> bool { kernel[item as usize].contains(self.terminal.index()) };
        self.winner_among(grammar, &mut |items| items.iter().any(has))
    }

    /// The winner, where `competes` decides for each reduction that depends on some kernel items.
    fn winner_among(&self, grammar: &Grammar, competes: &mut dyn FnMut(&[u32]) -> bool) -> Option<Outcome> {
        let mut rivals: Rivals = self.rivals.clone();
        let mut conditions = self.conditions.iter();
        rivals.reductions.retain(|_| {
            conditions.next().and_then(Option::as_deref).is_none_or(|items| !items.is_empty() && competes(items))
        });
        rivals.settle(grammar, self.terminal, &mut |_| {});
        let mut hash: u64 = 0;
        if !rivals.marks(grammar, self.terminal).is_empty() {
            rivals
                .reductions
                .iter()
                .for_each(|id| hash = (hash + u64::from(id.0) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 1);
        }
        Some((rivals.winner()?, hash))
    }

    /// Whether the winner depends on the lookaheads at all.
    fn matters(&self, grammar: &Grammar) -> bool {
        let undecided: usize = self.conditions.iter().flatten().filter(|items| !items.is_empty()).count();
        // Bit `i` of `subset` says whether the undecided reduction number `i` competes.
        let winner = |subset: usize| -> Option<Outcome> {
            let mut bits = (0..undecided).map(|i| subset >> i & 1 == 1);
            self.winner_among(grammar, &mut |_| bits.next() == Some(true))
        };
        undecided > MOST_TRIED || undecided > 0 && (1..1 << undecided).any(|subset| winner(subset) != winner(0))
    }

    /// Its state and all but its terminal as numbers, to tell whether it has been seen.
    fn key(&self, state: StateId) -> Vec<u32> {
        let mut key: Vec<u32> = vec![state.0 << 1 | u32::from(self.rivals.shift)];
        for (production, condition) in self.rivals.reductions.iter().zip(&self.conditions) {
            key.extend([production.0, condition.as_ref().map_or(u32::MAX, |items| items.len() as u32)]);
            key.extend(condition.iter().flatten());
        }
        key
    }
}

/// The kernel items that can give `terminal` to any of `origins`; `None` if one has it regardless. Adds its work to `steps`.
fn condition(
    flow: &Flow<'_>,
    terminal: TerminalId,
    origins: impl IntoIterator<Item = Origin>,
    steps: &mut usize,
) -> Option<Vec<u32>> {
    let mut items: Vec<u32> = Vec::new();
    // The items of one rule are often neighbours, and have one origin.
    let mut last: usize = usize::MAX;
    for origin in origins {
        match origin {
            Origin::Kernel(index) => items.push(index as u32),
            Origin::Closure(goto) if goto == last => {}
            Origin::Closure(goto) if flow.always[goto].contains(terminal.index()) => return None,
            Origin::Closure(goto) => {
                items.extend_from_slice(&flow.feeding[goto]);
                last = goto;
            }
        }
    }
    *steps += items.len();
    items.sort_unstable();
    items.dedup();
    Some(items)
}

fn within_limit(steps: usize) -> Result<(), Limit> {
    if steps > MAX_SPLIT_STEPS { Err(Limit::SplitSteps) } else { Ok(()) }
}

/// The annotations of each LALR(1) state.
pub fn annotate(grammar: &Grammar, states: &[State], flow: &Flow<'_>) -> Result<Vec<Vec<Annotation>>, Limit> {
    let mut predecessors: Vec<Vec<StateId>> = vec![Vec::new(); states.len()];
    for state in states {
        let predecessors: &mut [Vec<StateId>] = &mut predecessors;
        state.gotos.iter().for_each(|goto| predecessors[goto.1.index()].push(state.core));
        state.shifts.iter().for_each(|shift| predecessors[shift.1.index()].push(state.core));
    }
    let mut steps: usize = 0;
    let mut work: Vec<(StateId, Annotation)> = Vec::new();
    for state in states {
        for (terminal, rivals) in contested(grammar, state) {
            let origin = |&id| flow.origin(state.core, Item::finished(grammar, id));
            let origins = rivals.reductions.iter().map(origin);
            let conditions = origins.map(|origin| condition(flow, terminal, [origin], &mut steps)).collect();
            work.push((state.core, Annotation { terminal, rivals, conditions }));
            within_limit(steps)?;
        }
    }
    let mut annotations: Vec<Vec<Annotation>> = vec![Vec::new(); states.len()];
    // Many terminals share a key, and finding a key costs far less than adding one. So each has a set of those seen.
    let mut keys: Set<Vec<u32>> = Set::default();
    let mut seen: Vec<BitSet> = Vec::new();
    while let Some((state, annotation)) = work.pop() {
        let key: Vec<u32> = annotation.key(state);
        let (number, is_new): (usize, bool) = keys.insert_full(key.to_vec());
        if is_new {
            seen.push(BitSet::new(grammar.terminals.len()));
        }
        if !seen.as_mut_slice()[number].insert(annotation.terminal.index()) || !annotation.matters(grammar) {
            continue;
        }
        let kernel: &[Item] = &states[state.index()].kernel;
        for &from in &predecessors[state.index()] {
            steps += key.len();
            within_limit(steps)?;
            let before = |items: &Option<Vec<u32>>| -> Option<Vec<u32>> {
                let origins = items.as_ref()?.iter().map(|&index| flow.origin_before(from, kernel[index as usize]));
                condition(flow, annotation.terminal, origins, &mut steps)
            };
            let conditions: Vec<Option<Vec<u32>>> = annotation.conditions.iter().map(before).collect();
            if conditions.iter().flatten().any(|items| !items.is_empty()) {
                work.push((from, Annotation { conditions, rivals: annotation.rivals.clone(), ..annotation }));
            }
        }
        annotations[state.index()].push(annotation);
    }
    Ok(annotations)
}
