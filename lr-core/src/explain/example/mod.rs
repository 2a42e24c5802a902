//! Finds for each cause an example: two parses that part at one of its conflicts.

mod corners;
mod distance;
mod edge;
mod pair;
mod places;
mod replay;
mod search;

pub use {edge::Edges, places::Places, search::Searcher};

use super::cause::{Cause, Clash, Remaining};
use super::subject::Subject;
use super::tree::{Move, Tree};
use crate::grammar::{Algorithm, Grammar};
use crate::support::{StateId, Symbol};
use std::cell::LazyCell;

/// The steps that all searches share. Those that find nothing share as many for a second, guided search.
const BUDGET: usize = 600_000;

/// The most of those steps that one cause may take.
const MOST_PER_CAUSE: usize = 60_000;

/// Two parses that part at a conflict.
#[derive(Clone, Debug)]
pub struct Example {
    pub clash: Clash,
    /// The state in which both parses begin.
    pub origin: StateId,
    /// The state in which they part.
    pub state: StateId,
    /// The symbols between the two.
    pub prefix: Vec<Symbol>,
    /// The moves of each parse from there on.
    pub moves: [Vec<Move>; 2],
}

impl Example {
    /// All the moves of one side.
    pub fn all_moves(&self, side: usize) -> Vec<Move> {
        self.prefix.iter().map(|&symbol| Move::Shift(symbol)).chain(self.moves[side].iter().copied()).collect()
    }

    /// The two trees of an ambiguity, cut down to where they differ.
    pub fn trees(&self, grammar: &Grammar) -> [Tree; 2] {
        let [left, right]: [Tree; 2] = [0, 1].map(|side| Tree::new(grammar, &self.all_moves(side)));
        Tree::difference(&left, &right).map(Tree::clone)
    }
}

/// What a cause was shown to be.
pub enum Finding {
    /// Two trees for one sequence.
    Ambiguity(Example),
    /// Two trees that agree up to and including the terminal. The search for an ambiguity may have run out of steps.
    Divergence { example: Example, gave_up: bool },
    /// This stronger algorithm has no such conflict. For each item of the clash, a prefix after which it is the right one.
    WeakAlgorithm { cure: Algorithm, contexts: [Option<Vec<Symbol>>; 2] },
    /// No example was found.
    Nothing,
}

/// A finding, and the conflict that is shown for it.
pub struct Evidence {
    pub finding: Finding,
    pub clash: Clash,
    pub state: StateId,
    /// Symbols that lead to `state`.
    pub prefix: Vec<Symbol>,
    pub places: Places,
    pub is_ambiguous: bool,
}

/// The evidence for each of `causes`.
pub fn evidence(subject: &Subject<'_>, searcher: &mut Searcher<'_>, causes: &[Cause<'_>]) -> Vec<Evidence> {
    let &Subject { grammar, built, .. } = subject;
    // A shift that lost can cut off the only context that has a conflict, while IELR(1) keeps the state that it merged into.
    // Such a conflict has no example. Only then is the canonical table worth building.
    let canonical = LazyCell::new(|| {
        let may_differ: bool =
            built.automaton.algorithm != Algorithm::Lr1 && built.table.settled.iter().any(|cell| !cell.rivals.shift);
        may_differ.then(|| Remaining::under(grammar, Algorithm::Lr1)).flatten()
    });
    let is_cut_off = |cause: &Cause<'_>| -> bool {
        canonical.as_ref().is_some_and(|left| !cause.cells.iter().any(|cell| left.has(built, cell)))
    };
    let (mut budget, mut for_guided): (usize, usize) = (BUDGET, BUDGET);
    let find = |(done, cause): (usize, &Cause<'_>)| -> Evidence {
        let mut share: usize = (budget / (causes.len() - done)).min(MOST_PER_CAUSE);
        budget -= share;
        let first: &Clash = &cause.clashes[0];
        let finding: Finding = match cause.cure {
            None => match searcher.search(&cause.clashes, true, &mut share) {
                Finding::Nothing if is_cut_off(cause) => {
                    Finding::WeakAlgorithm { cure: Algorithm::Lr1, contexts: [None, None] }
                }
                Finding::Nothing => {
                    let mut own: usize = for_guided.min(MOST_PER_CAUSE);
                    for_guided -= own;
                    let example: Option<Example> = searcher.guided(first, &mut own);
                    for_guided += own;
                    example.map_or(Finding::Nothing, |example| Finding::Divergence { example, gave_up: true })
                }
                finding => finding,
            },
            Some(cure) => {
                let contexts = [0, 1].map(|side| context(searcher, first, side, &mut share));
                Finding::WeakAlgorithm { cure, contexts }
            }
        };
        budget += share;
        let example: Option<&Example> = match &finding {
            Finding::Ambiguity(example) | Finding::Divergence { example, .. } => Some(example),
            Finding::WeakAlgorithm { .. } | Finding::Nothing => None,
        };
        let clash: &Clash = example.map_or(first, |example| &example.clash);
        let state: StateId = example.map_or(first.states[0], |example| example.state);
        let prefix: Vec<Symbol> = example.map_or_else(|| searcher.edges.prefix(state), |found| prefix(searcher, found));
        let entry: StateId = searcher.edges.entry(example.map_or(state, |example| example.origin));
        Evidence {
            clash: clash.clone(),
            state,
            places: Places::new(subject, clash, example, entry, &prefix),
            prefix,
            is_ambiguous: matches!(finding, Finding::Ambiguity(_)) || cause.duplicates(subject.grammar).is_some(),
            finding,
        }
    };
    causes.iter().enumerate().map(find).collect()
}

/// The symbols from the start of the input to the conflict of `example`.
fn prefix(searcher: &Searcher<'_>, example: &Example) -> Vec<Symbol> {
    [searcher.edges.prefix(example.origin), example.prefix.clone()].concat()
}

/// A prefix after which the terminal of `clash` really can mean its item number `side`.
fn context(searcher: &mut Searcher<'_>, clash: &Clash, side: usize, budget: &mut usize) -> Option<Vec<Symbol>> {
    let alone = Clash { items: [clash.items[side]; 2], ..clash.clone() };
    let Finding::Divergence { example, .. } = searcher.search(&[alone], false, budget) else { return None };
    Some(prefix(searcher, &example))
}
