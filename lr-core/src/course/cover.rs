//! Few sentences that together use every alternative and token.
//!
//! For each goal that is still unused, a derivation is led down to a production that has it, and takes in other unused
//! ones on its way. Only what a parse of the result uses is counted, as precedence or the lexer may read it in another way.

use super::goals::{Goal, Goals};
use super::sample::{Aim, MAX_SAMPLE_TOKENS, Sentences};
use super::trace::MAX_MOVES;
use crate::support::{Choices, NonterminalId, ProductionId, TerminalId, sorted};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many derivations are tried for one goal.
const ATTEMPTS: usize = 80;

/// The tokens that the first of those may add to the least that they need. A long sentence uses more goals, but is the
/// likelier to be refused.
const FIRST_SPARES: [usize; 4] = [60, 40, 20, 10];

/// The same for the rest, in turn. Each round of these may take one more detour.
const LATER_SPARES: [usize; 5] = [8, 4, 2, 1, 0];

/// How many moves of the parser may go on sentences that it rejects.
const MOST_WASTED: usize = 5 * MAX_MOVES;

/// Why no sentence uses a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// No input can.
    Unreachable,
    /// It needs `error`, a token that has no text, or too long a sentence.
    Unwritable,
    /// The search gave up.
    NotFound,
}

/// The result of [`Sentences::cover`].
#[derive(Debug)]
pub struct Cover<T> {
    /// Each uses a goal that no other does.
    pub sentences: Vec<T>,
    /// The goals that they leave out, in source order.
    pub missed: Vec<(Goal, Miss)>,
}

/// Makes a result of some tokens, which use some goals. It gives the goals that the result really uses.
type Finish<'f, T> = &'f mut dyn FnMut(Vec<TerminalId>, Vec<usize>, &mut Choices<'_>) -> Option<(T, Vec<usize>)>;

/// A symbol of a production.
type Use = (ProductionId, usize);

/// The ways from the entry point down to each nonterminal.
struct Contexts {
    /// The fewest tokens that stand around it, if it can be reached.
    costs: Vec<Option<usize>>,
    /// Where it is used. The first of these has that cost, and following those leads to the start production.
    uses: Vec<Vec<Use>>,
}

impl Sentences<'_> {
    /// Sentences that use as many of `goals` as can be found, each made into a result by `finish`.
    pub fn cover<T>(&self, goals: &Goals, choices: &mut Choices<'_>, finish: Finish<'_, T>) -> Cover<T> {
        let contexts: Contexts = self.contexts();
        let cost = |id: ProductionId| -> Option<usize> {
            let around: usize = contexts.costs[self.grammar.production(id).lhs.index()]?;
            Some(around + self.shortest.costs[id.index()]?).filter(|&cost| cost <= MAX_SAMPLE_TOKENS)
        };
        let mut ways: Vec<Vec<ProductionId>> = goals.ways(self.table, self.entry);
        let is_reachable: Vec<bool> = ways.iter().map(|ways| !ways.is_empty()).collect();
        ways.iter_mut().for_each(|ways| ways.retain(|&id| cost(id).is_some()));
        // The goals that need the longest sentences come first, since those use many others.
        let mut order: Vec<usize> = (0..ways.len()).collect();
        order.sort_by_cached_key(|&goal| Reverse(ways[goal].iter().map(|&id| cost(id)).min()));
        let mut counts: Vec<usize> = vec![0; ways.len()];
        let mut found: Vec<(T, Vec<usize>)> = Vec::new();
        let mut wasted: usize = 0;
        for goal in order {
            for attempt in 0..ATTEMPTS {
                let is_open: bool = counts[goal] == 0 && wasted < MOST_WASTED;
                let Some(&last) = choices.pick(if is_open { &ways[goal] } else { &[] }) else { break };
                let path: Vec<Use> = self.path(&contexts, last, attempt / LATER_SPARES.len(), choices);
                let is_wanted = |id: ProductionId| goals.of(id).iter().any(|&goal| counts[goal] == 0);
                let aim = Aim { path: &path, is_wanted: &is_wanted };
                let spare: usize = *FIRST_SPARES.get(attempt).unwrap_or(&LATER_SPARES[attempt % LATER_SPARES.len()]);
                let Some(tokens) = self.derive(choices, spare, aim) else { continue };
                let mut work: usize = 0;
                let Some(reductions) = self.parse(&tokens, &mut work) else {
                    wasted += work;
                    continue;
                };
                let used: Vec<usize> = sorted(reductions.into_iter().flat_map(|id| goals.of(id)).copied());
                if used.contains(&goal)
                    && let Some((sentence, used)) = finish(tokens, used, choices)
                    && used.contains(&goal)
                {
                    used.iter().for_each(|&goal| counts[goal] += 1);
                    found.push((sentence, used));
                }
            }
        }
        found.retain(|(_, used)| {
            let is_needed: bool = used.iter().any(|&goal| counts[goal] == 1);
            used.iter().for_each(|&goal| counts[goal] -= usize::from(!is_needed));
            is_needed
        });
        let miss = |goal: usize| match (is_reachable[goal], ways[goal].is_empty()) {
            (false, _) => Miss::Unreachable,
            (true, true) => Miss::Unwritable,
            (true, false) => Miss::NotFound,
        };
        let unused = (0..counts.len()).filter(|&goal| counts[goal] == 0);
        let mut missed: Vec<(Goal, Miss)> = unused.map(|goal| (goals.list[goal].clone(), miss(goal))).collect();
        missed.sort_by_key(|(goal, _)| goal.place);
        Cover { sentences: found.into_iter().map(|(sentence, _)| sentence).collect(), missed }
    }

    /// Dijkstra's algorithm, from the start production.
    fn contexts(&self) -> Contexts {
        let count: usize = self.grammar.nonterminals.len();
        let mut contexts = Contexts { costs: vec![None; count], uses: vec![Vec::new(); count] };
        let mut work: BinaryHeap<Reverse<(usize, Use)>> = BinaryHeap::new();
        work.push(Reverse((0, (ProductionId::new(self.entry), 0))));
        while let Some(Reverse((around, (user, position)))) = work.pop() {
            let Some(rule) = self.grammar.production(user).rhs[position].nonterminal() else { continue };
            contexts.uses[rule.index()].push((user, position));
            if contexts.costs[rule.index()].is_some() {
                continue;
            }
            contexts.costs[rule.index()] = Some(around);
            for &id in &self.grammar.nonterminals[rule.index()].productions {
                let Some(whole) = self.shortest.costs[id.index()] else { continue };
                for (position, symbol) in self.grammar.production(id).rhs.iter().enumerate() {
                    let own: Option<usize> = symbol.nonterminal().and_then(|inner| self.least_of(inner));
                    let cost: Option<usize> = own.map(|own| around + whole - own);
                    work.extend(cost.filter(|&it| it <= MAX_SAMPLE_TOKENS).map(|it| Reverse((it, (id, position)))));
                }
            }
        }
        contexts
    }

    fn least_of(&self, rule: NonterminalId) -> Option<usize> {
        self.shortest.costs[self.shortest.best[rule.index()]?.index()]
    }

    /// A path from the entry point to `last`. It is the cheapest, but for up to so many `detours`.
    fn path(&self, contexts: &Contexts, last: ProductionId, mut detours: usize, choices: &mut Choices<'_>) -> Vec<Use> {
        let mut path: Vec<Use> = vec![(last, usize::MAX)];
        loop {
            let uses: &[Use] = &contexts.uses[self.grammar.production(path[path.len() - 1].0).lhs.index()];
            let is_detour: bool = detours > 0 && choices.one_in(2);
            detours -= usize::from(is_detour);
            let next: Use = uses[if is_detour { choices.below(uses.len()) } else { 0 }];
            if self.grammar.is_start(next.0) {
                path.reverse();
                return path;
            }
            path.push(next);
        }
    }
}
