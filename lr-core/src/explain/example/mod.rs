//! Finds for each cause an example: two parses that part at one of its conflicts.

mod corners;
mod edge;
mod pair;
mod replay;
mod search;

use super::cause::{Cause, Clash};
use super::subject::Subject;
use super::tree::{Move, Tree};
use crate::grammar::{Algorithm, Grammar, Production};
use crate::support::{Place, StateId, Symbol};
use search::Searcher;

/// The steps that all searches share.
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

    /// The place of the first written alternative that holds what would be finished, which may be a list.
    fn written_place(&self, grammar: &Grammar) -> Option<Place> {
        // How many symbols are on the stack above the one that holds it.
        let mut above: usize = 0;
        for (index, &step) in self.moves[0].iter().enumerate() {
            let Move::Reduce(id) = step else {
                above += 1;
                continue;
            };
            let Production { lhs, rhs, place, .. } = grammar.production(id);
            let holds: bool = index == 0 || rhs.len() > above;
            if holds && !grammar.nonterminals[lhs.index()].is_made_up {
                return Some(*place);
            }
            above = if holds { 0 } else { above + 1 - rhs.len() };
        }
        None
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
    /// The alternative to underline.
    pub place: Place,
    pub is_ambiguous: bool,
}

/// The evidence for each of `causes`.
pub fn evidence(subject: &Subject<'_>, causes: &[Cause<'_>]) -> Vec<Evidence> {
    let mut searcher = Searcher::new(subject);
    let mut budget: usize = BUDGET;
    let find = |(done, cause): (usize, &Cause<'_>)| -> Evidence {
        let mut share: usize = (budget / (causes.len() - done)).min(MOST_PER_CAUSE);
        budget -= share;
        let first: &Clash = &cause.clashes[0];
        let finding: Finding = match cause.cure {
            None => searcher.search(&cause.clashes, true, &mut share),
            Some(cure) => {
                let contexts = [0, 1].map(|side| context(&mut searcher, first, side, &mut share));
                Finding::WeakAlgorithm { cure, contexts }
            }
        };
        budget += share;
        let example: Option<&Example> = match &finding {
            Finding::Ambiguity(example) | Finding::Divergence { example, .. } => Some(example),
            Finding::WeakAlgorithm { .. } | Finding::Nothing => None,
        };
        let clash: &Clash = example.map_or(first, |example| &example.clash);
        let written: Option<Place> = example.and_then(|example| example.written_place(subject.grammar));
        Evidence {
            clash: clash.clone(),
            state: example.map_or(first.states[0], |example| example.state),
            prefix: example.map_or_else(|| searcher.edges.prefix(first.states[0]), |found| prefix(&searcher, found)),
            place: written.unwrap_or(clash.productions(subject.grammar)[0].place),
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
