//! Asks whether a stack would take a terminal, by any rival, reading its states from the top down and making no entry.
//!
//! At each state the answer is yes, or no, or depends on what lies under it. It then depends only on which reductions are
//! under way, so two stacks that come to one node with the same reductions have the same answer.

use crate::machine::base::Base;
use alloc::vec::Vec;
use lr_tables::{Move, Reduction, State, Tables, TerminalIdx};

/// What is known after reading a state.
pub enum Answer {
    Is(bool),
    /// These reductions go on, each with the symbols that it has yet to take. They are sorted.
    Depends(Vec<Reduction>),
}

/// Hears of a state that takes the terminal, and says whether that ends the question. If it never does, it hears of them all.
pub type IsEnough<'a> = &'a dyn Fn(State) -> bool;

/// A move that lies on top for a while. The first stands for the state that is being read, and the others lie over that.
struct Place {
    next: Move,
    /// The places that it can lie straight on.
    on: Vec<usize>,
}

/// Reads the state `next`, which the `pending` reductions have come down to; or with none, the move `next` on top.
pub fn read(
    tables: &Tables<'_>,
    terminal: TerminalIdx,
    next: Move,
    pending: &[Reduction],
    is_enough: IsEnough<'_>,
) -> Answer {
    let mut places: Vec<Place> = alloc::vec![Place { next, on: Vec::new() }];
    // A reduction can come down to a place with so many symbols left, of which that place's is one.
    let mut facts: Vec<(usize, Reduction)> = pending.iter().map(|&reduction| (0, reduction)).collect();
    if pending.is_empty() && takes(tables, terminal, next, 0, &mut facts, is_enough) {
        return Answer::Is(true);
    }
    let past = |reduction: Reduction| Some(Reduction { length: reduction.length.checked_sub(1)?, ..reduction });
    let mut done: usize = 0;
    while let Some(&(place, reduction)) = facts.get(done) {
        done += 1;
        let new: Vec<(usize, Reduction)> = match past(reduction) {
            Some(rest) => places[place].on.iter().map(|&under| (under, rest)).collect(),
            None => {
                let next: Move = tables.goto(State(places[place].next.0), reduction.column);
                let over: usize = (1..places.len()).find(|&index| places[index].next == next).unwrap_or(places.len());
                if over == places.len() {
                    places.push(Place { next, on: Vec::new() });
                    if takes(tables, terminal, next, over, &mut facts, is_enough) {
                        return Answer::Is(true);
                    }
                }
                places[over].on.push(place);
                facts.iter().filter(|fact| fact.0 == over).filter_map(|fact| Some((place, past(fact.1)?))).collect()
            }
        };
        for fact in new {
            if !facts.contains(&fact) {
                facts.push(fact);
            }
        }
    }
    let mut deeper: Vec<Reduction> = facts.iter().filter(|fact| fact.0 == 0).filter_map(|fact| past(fact.1)).collect();
    deeper.sort_unstable();
    deeper.dedup();
    if deeper.is_empty() { Answer::Is(false) } else { Answer::Depends(deeper) }
}

/// Whether the move `next` goes on to take `terminal` at once. If not, its reductions become facts about `place`.
fn takes(
    tables: &Tables<'_>,
    terminal: TerminalIdx,
    next: Move,
    place: usize,
    facts: &mut Vec<(usize, Reduction)>,
    is_enough: IsEnough<'_>,
) -> bool {
    let state: Option<State> = tables.state(next);
    let own: Move = state.map_or(next, |state| tables.action(state, terminal));
    let rivals = state.into_iter().flat_map(|state| tables.rivals(state, terminal)).map(|(_, action)| action);
    for action in rivals.chain([own]).filter(|&action| action != Move::ERROR) {
        match tables.hook(action) {
            Some(hook) => facts.push((place, tables.reduction(hook))),
            None if is_enough(State(next.0)) => return true,
            None => {}
        }
    }
    false
}

/// The answer once the `pending` reductions have come down to state number `from` of `base`. It adds its work to `steps`.
pub fn read_base(
    base: Base<'_>,
    terminal: TerminalIdx,
    from: usize,
    mut pending: Vec<Reduction>,
    steps: &mut usize,
    is_enough: IsEnough<'_>,
) -> bool {
    for number in (1..=from).rev() {
        *steps += 1;
        match read(base.tables, terminal, base.state(number).enter(), &pending, is_enough) {
            Answer::Is(is_taken) => return is_taken,
            Answer::Depends(deeper) => pending = deeper,
        }
    }
    false
}

/// Whether `base` would take `terminal`.
#[inline(never)]
pub fn base_accepts(base: Base<'_>, terminal: TerminalIdx, is_enough: IsEnough<'_>) -> bool {
    read_base(base, terminal, base.height(), Vec::new(), &mut 0, is_enough)
}
