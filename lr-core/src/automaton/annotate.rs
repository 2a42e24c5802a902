//! The first half of IELR(1): which lookaheads of which kernel items can change the winner of a contested cell.
//!
//! From Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for non-LR(1) grammars with
//! conflict resolution" (2010), whose *inadequacies* are our contested cells. They follow each cell back by itself. Here
//! all the cells that are decided alike go back together, with a set of terminals. A grammar in which two rules both match a
//! name has a cell for each token that can follow one, and a predecessor for each place where one can start.

use super::flow::{Flow, Origin};
use super::limits::{Limit, MAX_SPLIT_STEPS};
use super::{Item, State, contested};
use crate::grammar::{Grammar, Rivals, Winner};
use crate::support::{BitSet, Map, Set, StateId, TerminalId};
use std::rc::Rc;

/// With more reductions than this, the outcomes of a cell are not listed, and its lookaheads are assumed to matter.
const MOST_LISTED: usize = 6;

/// What comes of a contested cell, or [`NO_ACTION`]. It can be compared only with others of the same [`Contest`].
pub type Outcome = u64;

/// The outcome of a cell that is left empty. It is at odds with no other.
pub const NO_ACTION: Outcome = 0;

/// How the outcome of a cell follows from which of its reductions compete.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Contest {
    /// Bit `i` of an index says whether reduction `i` competes. Outcomes are numbered as they first come, so cells that
    /// differ only in their terminal and productions are equal.
    Listed(Vec<Outcome>),
    Unlisted(TerminalId, Rivals),
}

impl Contest {
    fn new(grammar: &Grammar, terminal: TerminalId, rivals: &Rivals) -> Self {
        if rivals.reductions.len() > MOST_LISTED {
            return Self::Unlisted(terminal, rivals.clone());
        }
        let mut seen: Set<Outcome> = Set::from_iter([NO_ACTION]);
        let number = |subset: usize| -> Outcome {
            let found: Outcome = outcome(grammar, terminal, rivals, &|index| subset >> index & 1 == 1);
            seen.insert_full(found).0 as Outcome
        };
        Self::Listed((0..1 << rivals.reductions.len()).map(number).collect())
    }
}

/// The winner among those of `rivals` that compete. For a fork, it is a hash of all that take part.
fn outcome(grammar: &Grammar, terminal: TerminalId, rivals: &Rivals, competes: &dyn Fn(usize) -> bool) -> Outcome {
    let reductions =
        (0..rivals.reductions.len()).filter(|&index| competes(index)).map(|index| rivals.reductions[index]);
    let mut left = Rivals { reductions: reductions.collect(), ..*rivals };
    left.settle(grammar, terminal, &mut |_| {});
    let mut hash: u64 = match left.winner() {
        None => return NO_ACTION,
        Some(Winner::Error) => 1,
        Some(Winner::Shift) => 2,
        Some(Winner::Reduce(id)) => 3 + u64::from(id.0),
    };
    if !left.marks(grammar, terminal).is_empty() {
        for id in &left.reductions {
            hash = (hash ^ u64::from(id.0) << 32).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) | 1 << 63;
        }
    }
    hash
}

/// For each reduction, the kernel items of which one must have the terminal for it to compete. `None` if it always does.
type Conditions = Vec<Option<Vec<u32>>>;

/// What one state's lookaheads mean for some contested cells in it or after it.
#[derive(Debug)]
pub struct Annotation {
    /// Those of the cells.
    pub terminals: BitSet,
    contest: Rc<Contest>,
    pub conditions: Conditions,
}

impl Annotation {
    /// Adds the outcome for each of its terminals to `outcomes`, given the lookaheads of the `kernel` items.
    pub fn add_outcomes(&self, grammar: &Grammar, kernel: &[BitSet], outcomes: &mut Vec<Outcome>) {
        let competing = |condition: &Option<Vec<u32>>| -> BitSet {
            let Some(items) = condition else { return self.terminals.clone() };
            let mut set = BitSet::new(grammar.terminals.len());
            items.iter().for_each(|&item| _ = set.union(&kernel[item as usize]));
            set
        };
        let sets: Vec<BitSet> = self.conditions.iter().map(competing).collect();
        for terminal in self.terminals.iter() {
            outcomes.push(match &*self.contest {
                Contest::Listed(all) => {
                    all[sets.iter().rfold(0, |bits, set| bits << 1 | usize::from(set.contains(terminal)))]
                }
                Contest::Unlisted(id, rivals) => outcome(grammar, *id, rivals, &|index| sets[index].contains(terminal)),
            });
        }
    }
}

/// Whether the outcome depends on the lookaheads at all.
fn matters(contest: &Contest, conditions: &Conditions) -> bool {
    let Contest::Listed(outcomes) = contest else { return conditions.iter().flatten().any(|items| !items.is_empty()) };
    // The subsets of the reductions that can compete. Those with the same condition come and go together.
    let mut subsets: Vec<usize> = vec![0];
    for (index, condition) in conditions.iter().enumerate() {
        if conditions[..index].contains(condition) {
            continue;
        }
        let alike: usize = (index..conditions.len()).filter(|&it| conditions[it] == *condition).map(|it| 1 << it).sum();
        match condition {
            None => subsets.iter_mut().for_each(|subset| *subset |= alike),
            Some(items) if items.is_empty() => {}
            Some(_) => subsets.extend(subsets.clone().into_iter().map(|subset| subset | alike)),
        }
    }
    subsets.iter().any(|&subset| outcomes[subset] != outcomes[subsets[0]])
}

/// Where some items of a state get their lookaheads.
struct Supply {
    /// The terminals that one of them has regardless.
    always: BitSet,
    /// The kernel items that give them the others, rising.
    items: Vec<u32>,
}

/// A state, the number of a contest, and the conditions on it.
type Key = (StateId, usize, Conditions);

struct Annotator<'a> {
    grammar: &'a Grammar,
    flow: &'a Flow<'a>,
    contests: Set<Rc<Contest>>,
    /// The terminals of each annotation, and those of them that its state's predecessors have yet to hear of.
    found: Map<Key, (BitSet, BitSet)>,
    /// The indices of those that have any of the latter.
    work: Vec<usize>,
    steps: usize,
}

impl Annotator<'_> {
    fn supply(&mut self, origins: impl Iterator<Item = Origin>) -> Supply {
        let mut supply = Supply { always: BitSet::new(self.grammar.terminals.len()), items: Vec::new() };
        // The items of one rule are often neighbours, and have one origin.
        let mut last: usize = usize::MAX;
        for origin in origins {
            self.steps += 1;
            match origin {
                Origin::Kernel(index) => supply.items.push(index as u32),
                Origin::Closure(goto) if goto == last => {}
                Origin::Closure(goto) => {
                    supply.always.union(&self.flow.always[goto]);
                    supply.items.extend_from_slice(&self.flow.feeding[goto]);
                    last = goto;
                }
            }
        }
        self.steps += supply.items.len() + supply.always.words().len() / 4;
        supply.items.sort_unstable();
        supply.items.dedup();
        supply
    }

    /// Annotates `state` for these `terminals` of a contest. A reduction with no supply always competes.
    fn add(
        &mut self,
        state: StateId,
        contest: usize,
        terminals: &BitSet,
        supplies: &[Option<Supply>],
    ) -> Result<(), Limit> {
        if self.steps > MAX_SPLIT_STEPS {
            return Err(Limit::SplitSteps);
        } else if supplies.iter().flatten().all(|supply| supply.items.is_empty()) {
            return Ok(());
        }
        let mut groups: Vec<(BitSet, Conditions)> = vec![(terminals.clone(), Vec::new())];
        for supply in supplies {
            for index in 0..groups.len() {
                let (rest, conditions) = &mut groups[index];
                let Some(Supply { always, items }) = supply else {
                    conditions.push(None);
                    continue;
                };
                let mut sure: BitSet = rest.clone();
                sure.intersect(always);
                self.steps += 1 + items.len();
                if sure == *rest {
                    conditions.push(None);
                    continue;
                }
                rest.subtract(always);
                let split: Option<Conditions> = (!sure.is_empty()).then(|| [&conditions[..], &[None]].concat());
                conditions.push(Some(items.clone()));
                groups.extend(split.map(|conditions| (sure, conditions)));
            }
        }
        for (mut terminals, conditions) in groups {
            if !matters(&self.contests[contest], &conditions) {
                continue;
            }
            let entry = self.found.entry((state, contest, conditions));
            let index: usize = entry.index();
            let (known, new) =
                entry.or_insert_with(|| [(); 2].map(|()| BitSet::new(self.grammar.terminals.len())).into());
            terminals.subtract(known);
            if known.union(&terminals) && new.is_empty() {
                self.work.push(index);
            }
            new.union(&terminals);
        }
        Ok(())
    }

    /// Annotates `state` for its own cells.
    fn add_cells(&mut self, state: &State) -> Result<(), Limit> {
        let (grammar, flow): (&Grammar, &Flow<'_>) = (self.grammar, self.flow);
        let mut cells: Map<(usize, Rivals), BitSet> = Map::default();
        for (terminal, rivals) in contested(grammar, state) {
            let contest: usize = self.contests.insert_full(Contest::new(grammar, terminal, &rivals).into()).0;
            cells
                .entry((contest, rivals))
                .or_insert_with(|| BitSet::new(grammar.terminals.len()))
                .insert(terminal.index());
        }
        for ((contest, rivals), terminals) in cells {
            let origins = rivals.reductions.iter().map(|&id| flow.origin(state.core, Item::finished(grammar, id)));
            let supplies: Vec<Option<Supply>> = origins.map(|origin| Some(self.supply([origin].into_iter()))).collect();
            self.add(state.core, contest, &terminals, &supplies)?;
        }
        Ok(())
    }
}

/// The annotations of each LALR(1) state.
pub fn annotate(grammar: &Grammar, states: &[State], flow: &Flow<'_>) -> Result<Vec<Vec<Annotation>>, Limit> {
    let mut predecessors: Vec<Vec<StateId>> = vec![Vec::new(); states.len()];
    for state in states {
        let predecessors: &mut [Vec<StateId>] = &mut predecessors;
        state.gotos.iter().for_each(|goto| predecessors[goto.1.index()].push(state.core));
        state.shifts.iter().for_each(|shift| predecessors[shift.1.index()].push(state.core));
    }
    let mut annotator =
        Annotator { grammar, flow, contests: Set::default(), found: Map::default(), work: Vec::new(), steps: 0 };
    states.iter().try_for_each(|state| annotator.add_cells(state))?;
    // Going in rounds lets an annotation gather terminals before it passes them on.
    while !annotator.work.is_empty() {
        for index in std::mem::take(&mut annotator.work) {
            let (key, (_, new)) = annotator.found.get_index_mut(index).expect("none is removed");
            let (state, contest, conditions): Key = key.clone();
            let terminals: BitSet = std::mem::replace(new, BitSet::new(grammar.terminals.len()));
            let kernel: &[Item] = &states[state.index()].kernel;
            for &from in &predecessors[state.index()] {
                let before =
                    |items: &Option<Vec<u32>>| -> Option<Supply> {
                        Some(annotator.supply(
                            items.as_ref()?.iter().map(|&item| flow.origin_before(from, kernel[item as usize])),
                        ))
                    };
                let supplies: Vec<Option<Supply>> = conditions.iter().map(before).collect();
                annotator.add(from, contest, &terminals, &supplies)?;
            }
        }
    }
    let mut annotations: Vec<Vec<Annotation>> = states.iter().map(|_| Vec::new()).collect();
    for ((state, contest, conditions), (terminals, _)) in annotator.found {
        annotations[state.index()].push(Annotation {
            terminals,
            contest: annotator.contests[contest].clone(),
            conditions,
        });
    }
    Ok(annotations)
}
