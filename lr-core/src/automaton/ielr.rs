//! The second half of IELR(1): recomputes the states, and merges two only if no annotation tells them apart.
//!
//! Only the lookaheads that annotations ask about are carried along, so nothing of canonical LR(1)'s size is built.

use super::State;
use super::annotate::{Annotation, NO_ACTION, Outcome, annotate};
use super::flow::Flow;
use super::limits::{Limit, MAX_SPLIT_STEPS, Meter};
use crate::grammar::Grammar;
use crate::support::{BitSet, StateId};
use std::collections::VecDeque;

/// Splits the LALR(1) `cores`. The states' reductions still have their lookaheads.
pub fn states(grammar: &Grammar, cores: &[State]) -> Result<Vec<State>, Limit> {
    let flow = Flow::new(grammar, cores);
    let annotations: Vec<Vec<Annotation>> = annotate(grammar, cores, &flow)?;
    let mut splitter = Splitter {
        grammar,
        flow: &flow,
        filters: cores.iter().zip(&annotations).map(|(core, annotations)| filter(grammar, core, annotations)).collect(),
        annotations: &annotations,
        states: cores.to_vec(),
        contexts: vec![Context::default(); cores.len()],
        isocores: (0..cores.len()).map(|core| vec![StateId::new(core)]).collect(),
        queue: (0..cores.len()).map(StateId::new).collect(),
        steps: 0,
    };
    let mut meter = Meter::new(grammar);
    let mut metered: usize = 0;
    while let Some(from) = splitter.queue.pop_front() {
        splitter.visit(from);
        while metered < splitter.states.len() {
            meter.add(&splitter.states[metered], splitter.states.len())?;
            metered += 1;
        }
        if splitter.steps > MAX_SPLIT_STEPS {
            return Err(Limit::SplitSteps);
        }
    }
    Ok(if splitter.states.len() == cores.len() { splitter.states } else { renumber(&splitter.states, grammar.entries) })
}

/// For each kernel item, the terminals that some annotation asks about; nothing if there is no annotation.
fn filter(grammar: &Grammar, core: &State, annotations: &[Annotation]) -> Vec<BitSet> {
    let items: usize = if annotations.is_empty() { 0 } else { core.kernel.len() };
    let mut filter: Vec<BitSet> = vec![BitSet::new(grammar.terminals.len()); items];
    for annotation in annotations {
        for &item in annotation.conditions.iter().flatten().flatten() {
            filter[item as usize].union(&annotation.terminals);
        }
    }
    filter
}

/// What has been merged into a state so far.
#[derive(Clone, Default)]
struct Context {
    /// The lookaheads of each kernel item. The list is empty until a transition has led here.
    lookaheads: Vec<BitSet>,
    /// The outcome of each cell of each annotation.
    winners: Vec<Outcome>,
    /// Whether its successors know of all these lookaheads.
    passed_on: bool,
}

struct Splitter<'a> {
    grammar: &'a Grammar,
    flow: &'a Flow<'a>,
    annotations: &'a [Vec<Annotation>],
    filters: Vec<Vec<BitSet>>,
    states: Vec<State>,
    contexts: Vec<Context>,
    /// For each core, the states that it was split into.
    isocores: Vec<Vec<StateId>>,
    queue: VecDeque<StateId>,
    steps: usize,
}

impl Splitter<'_> {
    /// Passes the lookaheads of `from` on, and points each of its transitions at a state that can take them.
    fn visit(&mut self, from: StateId) {
        self.contexts[from.index()].passed_on = true;
        let mut state: State = self.states[from.index()].clone();
        let core: StateId = state.core;
        for to in state.targets_mut() {
            let target: &State = &self.states.as_slice()[to.index()];
            let filter: &[BitSet] = &self.filters.as_slice()[target.core.index()];
            if filter.is_empty() {
                continue;
            }
            self.steps += filter.len();
            let mut lookaheads: Vec<BitSet> = filter.to_vec();
            for (set, &item) in lookaheads.iter_mut().zip(&target.kernel).filter(|(set, _)| !set.is_empty()) {
                let kernel: &[BitSet] = &self.contexts[from.index()].lookaheads;
                set.intersect(&self.flow.lookaheads(self.flow.origin_before(core, item), kernel));
            }
            *to = self.merge(*to, lookaheads);
        }
        self.states[from.index()] = state;
    }

    /// Merges `lookaheads` into a state and returns it: `current` if no winner changes, else an isocore, else a new one.
    fn merge(&mut self, current: StateId, lookaheads: Vec<BitSet>) -> StateId {
        if self.contexts[current.index()].lookaheads == lookaheads {
            return current;
        }
        let core: usize = self.states[current.index()].core.index();
        let mut winners: Vec<Outcome> = Vec::new();
        for annotation in &self.annotations[core] {
            annotation.add_outcomes(self.grammar, &lookaheads, &mut winners);
            self.steps += annotation.conditions.len();
        }
        self.steps += winners.len() / 4;
        let agrees = |id: &StateId| -> bool {
            self.steps += 1 + winners.len() / 16;
            let mut pairs = self.contexts[id.index()].winners.iter().zip(&winners);
            pairs.all(|(old, new)| old == new || *old == NO_ACTION || *new == NO_ACTION)
        };
        let found: Option<StateId> = [current].into_iter().chain(self.isocores[core].iter().copied()).find(agrees);
        let id: StateId = found.unwrap_or_else(|| {
            let id = StateId::new(self.states.len());
            self.states.push(self.states[core].clone());
            self.contexts.push(Context::default());
            self.isocores[core].push(id);
            self.queue.push_back(id);
            id
        });
        let context: &mut Context = &mut self.contexts[id.index()];
        let mut grew: bool = context.lookaheads.is_empty();
        if grew {
            (context.lookaheads, context.winners) = (lookaheads, winners);
        } else {
            context.lookaheads.iter_mut().zip(&lookaheads).for_each(|(old, new)| grew |= old.union(new));
            context.winners.iter_mut().zip(winners).for_each(|(old, new)| *old = new.max(*old));
        }
        if grew && std::mem::take(&mut context.passed_on) {
            self.queue.push_back(id);
        }
        id
    }
}

/// The states that are still reachable, numbered breadth first.
fn renumber(states: &[State], entries: usize) -> Vec<State> {
    const UNSEEN: StateId = StateId(u32::MAX);
    let mut order: Vec<usize> = (0..entries).collect();
    let mut numbers: Vec<StateId> =
        (0..states.len()).map(|old| if old < entries { StateId::new(old) } else { UNSEEN }).collect();
    let numbers: &mut [StateId] = &mut numbers;
    let mut renumbered: Vec<State> = Vec::new();
    while let Some(&old) = order.get(renumbered.len()) {
        let mut state: State = states[old].clone();
        for to in state.targets_mut() {
            if numbers[to.index()].0 == UNSEEN.0 {
                numbers[to.index()] = StateId::new(order.len());
                order.push(to.index());
            }
            *to = numbers[to.index()];
        }
        renumbered.push(state);
    }
    renumbered
}
