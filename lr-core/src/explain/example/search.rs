//! Looks for one sequence of symbols with two parse trees, outwards from a conflict and cheapest first.
//!
//! The idea is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (2015). Their search picks
//! predecessor states and expands nonterminals from the top; this one keeps sets of states, and grows each tree up from a
//! left corner that the two share, so that layers of operators and left recursion cost it no blind branches.

use super::corners::Corners;
use super::distance::distances;
use super::edge::Edges;
use super::pair::{Pair, Side, Step};
use super::replay::replay;
use super::{Example, Finding};
use crate::explain::{cause::Clash, subject::Subject};
use crate::support::{BitSet, Set, Symbol};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cost of each symbol of an example. Other steps cost little.
const SYMBOL: usize = 8;

/// The cost that is expected to be left for a pair that has not matched the conflict's terminal.
const WAITING: usize = 3 * SYMBOL;

/// In a guided search, the cost that is expected for each symbol that a side lacks before the terminal can follow it.
const GUIDED: usize = 2 * SYMBOL;

/// How many states an edge may look at for the price of one step of the budget.
const STATES_PER_STEP: usize = 16;

/// The steps of the budget that checking an example takes.
const CHECK_STEPS: usize = 30;

/// What searches in one table share.
pub struct Searcher<'a> {
    subject: &'a Subject<'a>,
    corners: Corners<'a>,
    pub edges: Edges<'a>,
}

/// How a pair was reached.
#[derive(Clone, Copy)]
struct Route {
    /// The index of the clash that it grew from.
    clash: usize,
    /// The number of the pair before it, and the step from there.
    previous: Option<(usize, Step)>,
    cost: usize,
}

#[derive(Default)]
struct Frontier {
    pairs: Set<Pair>,
    routes: Vec<Route>,
    /// A pair's expected cost in the high half and its number in the low: unoptimised, that compares faster than a tuple.
    queue: BinaryHeap<Reverse<u64>>,
    /// If the search heads for the awaited terminal, the [`distances`] to that.
    guide: Vec<Option<usize>>,
}

impl Frontier {
    fn add(&mut self, corners: &Corners<'_>, pair: Pair, route: Route) {
        let (number, true) = self.pairs.insert_full(pair) else { return };
        let pair: &Pair = &self.pairs[number];
        let [left, right]: [usize; 2] = pair.sides.each_ref().map(|Side { item, rest }| {
            item.dot as usize + rest.iter().filter(|&&part| !corners.nullable.as_slice()[part as usize]).count()
        });
        let mut waiting: usize = if pair.awaited.is_some() { WAITING } else { 0 };
        for Side { item, .. } in pair.sides.iter().filter(|side| side.rest.is_empty() && pair.awaited.is_some()) {
            if let Some(distance) = self.guide.get(corners.lhs(item.production) as usize) {
                waiting += GUIDED * distance.map_or(self.guide.len(), |distance| distance + item.dot as usize);
            }
        }
        let expected: usize = route.cost + SYMBOL * left.max(right) + SYMBOL / 2 * left.min(right) + waiting;
        self.queue.push(Reverse((expected as u64) << 32 | number as u64));
        self.routes.push(route);
    }

    fn steps_to(&self, number: usize) -> Vec<Step> {
        let back = std::iter::successors(self.routes[number].previous, |&(before, _)| self.routes[before].previous);
        let mut steps: Vec<Step> = back.map(|(_, step)| step).collect();
        steps.reverse();
        steps
    }
}

impl<'a> Searcher<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let corners = Corners::new(subject.grammar, &subject.sets);
        Self { subject, corners, edges: Edges::new(subject.built, subject.grammar.entries) }
    }

    /// Searches from all `clashes` at once, the first with a lead, and takes the steps used out of `budget`.
    /// Unless it `wants_ambiguity`, it stops at the first divergence.
    pub fn search(&mut self, clashes: &[Clash], wants_ambiguity: bool, budget: &mut usize) -> Finding {
        self.run(Frontier::default(), clashes, wants_ambiguity, budget)
    }

    /// Looks only for a divergence at `clash`, and heads straight for its terminal. That finds one that is too far for
    /// [`search`](Self::search), though not always the shortest.
    pub fn guided(&mut self, clash: &Clash, budget: &mut usize) -> Option<Example> {
        *budget = budget.checked_sub(self.subject.grammar.productions.len())?;
        let frontier = Frontier { guide: distances(&self.corners, clash.terminal), ..Frontier::default() };
        let Finding::Divergence { example, .. } = self.run(frontier, std::slice::from_ref(clash), false, budget) else {
            return None;
        };
        Some(example)
    }

    fn run(&mut self, mut frontier: Frontier, clashes: &[Clash], wants_ambiguity: bool, budget: &mut usize) -> Finding {
        let mut divergence: Option<Example> = None;
        for (index, clash) in clashes.iter().enumerate() {
            let pair = Pair::new(&self.corners, clash, self.edges.number(clash.states.clone()), false);
            let cost: usize = if index == 0 { 0 } else { 2 * SYMBOL + index / 2 };
            frontier.add(&self.corners, pair, Route { clash: index, previous: None, cost });
        }
        while let (1.., Some(Reverse(entry))) = (*budget, frontier.queue.pop()) {
            let number: usize = entry as u32 as usize;
            let (pair, route): (Pair, Route) = (frontier.pairs[number].clone(), frontier.routes[number]);
            let is_whole: bool = wants_ambiguity && pair.is_ambiguity(&self.corners);
            if is_whole || divergence.is_none() && matches!(route.previous, Some((_, Step::Match(_)))) {
                *budget = budget.saturating_sub(CHECK_STEPS);
                let steps: Vec<Step> = frontier.steps_to(number);
                let origins = self.edges.states(pair.edge);
                match replay(self.subject, &mut self.corners, &clashes[route.clash], &steps, origins) {
                    Some(example) if is_whole => return Finding::Ambiguity(example),
                    Some(example) if !wants_ambiguity => return Finding::Divergence { example, gave_up: false },
                    example => divergence = divergence.or(example),
                }
            }
            let steps: Vec<(Step, usize)> = self.steps(&pair);
            let size: usize = 1 + (pair.sides[0].rest.len() + pair.sides[1].rest.len()) / 16;
            let edge_steps: usize = std::mem::take(&mut self.edges.work) / STATES_PER_STEP;
            *budget = budget.saturating_sub((1 + steps.len()) * size + edge_steps);
            for (step, cost) in steps {
                let mut next: Pair = pair.clone();
                next.take(&mut self.corners, step, false);
                let diverges: bool = divergence.is_none() && pair.awaited != next.awaited;
                if diverges || self.can_agree(&next) {
                    let route = Route { previous: Some((number, step)), cost: route.cost + cost, ..route };
                    frontier.add(&self.corners, next, route);
                }
            }
        }
        divergence.map_or(Finding::Nothing, |example| Finding::Divergence { example, gave_up: *budget == 0 })
    }

    /// Whether some terminal can come next on both sides.
    fn can_agree(&self, pair: &Pair) -> bool {
        let first = |side: &Side| -> Option<BitSet> {
            let mut set = BitSet::new(self.corners.grammar.terminals.len());
            (!self.corners.add_first(&side.rest, &mut set)).then_some(set)
        };
        match (first(&pair.sides[0]), first(&pair.sides[1]), pair.awaited) {
            (left, right, Some(terminal)) => left.iter().chain(&right).all(|set| set.contains(terminal.index())),
            (Some(mut left), Some(right), None) => {
                left.intersect(&right);
                !left.is_empty()
            }
            _ => true,
        }
    }

    /// The steps that `pair` can take, with their costs. Only one choice is opened at a time.
    fn steps(&mut self, pair: &Pair) -> Vec<(Step, usize)> {
        let fronts: [Option<u32>; 2] = [0, 1].map(|side| pair.sides[side].rest.first().copied());
        let mut steps: Vec<(Step, usize)> = Vec::new();
        for (side, front) in fronts.into_iter().enumerate() {
            if let Some(climb) = front.and_then(|front| self.corners.climb(front)) {
                steps.extend((climb.from == climb.to).then_some((Step::Arrive(side), 0)));
                steps.extend(climb.steps.iter().map(|&production| {
                    (Step::Climb(side, production), usize::from(self.corners.rhs[production.index()].len() > 1))
                }));
                return steps;
            }
        }
        for (side, front) in fronts.into_iter().enumerate() {
            let Some(front) = front else {
                self.rises(pair, side, &mut steps);
                continue;
            };
            let empties =
                self.corners.empties.iter().filter(|&&empty| self.corners.starts_with(front, self.corners.lhs(empty)));
            let cost: usize = if fronts[0] == fronts[1] && pair.awaited.is_none() { SYMBOL } else { 2 };
            steps.extend(empties.map(|&empty| (Step::Empty(side, empty), cost)));
        }
        if let [Some(left), Some(right)] = fronts {
            let mut shared: BitSet = self.corners.below[left as usize].clone();
            shared.intersect(&self.corners.below[right as usize]);
            let required: Option<u32> = pair.awaited.map(|terminal| self.corners.number(Symbol::Terminal(terminal)));
            // The less is spelled out, the easier the example is to read, and the less there is to search.
            let is_needless: bool = shared.contains(left as usize) || shared.contains(right as usize);
            let spelled_out: usize = if is_needless { 4 * SYMBOL } else { SYMBOL + 4 };
            for symbol in shared.iter().map(|symbol| symbol as u32).filter(|&it| required.is_none_or(|only| it == only))
            {
                let is_general: bool = required.is_some() || symbol == left || symbol == right;
                steps.push((Step::Match(symbol), if is_general { SYMBOL } else { spelled_out }));
            }
        }
        steps
    }

    /// The steps by which `side`, which has matched all its symbols, gets more. The other must keep to the same edge.
    fn rises(&mut self, pair: &Pair, side: usize, steps: &mut Vec<(Step, usize)>) {
        // Only a tree whose dot is at the left edge can get a parent. If neither is, both dots move left.
        let (riser, distant): (usize, bool) = match [side, 1 - side].map(|side| pair.sides[side].item.dot) {
            [0, _] => (side, false),
            [_, 0] => (1 - side, true),
            _ => return steps.push((Step::Retreat(self.edges.before(pair.edge)), SYMBOL)),
        };
        let child: u32 = self.corners.lhs(pair.sides[riser].item.production);
        for &parent in self.edges.parents(&self.corners, pair.edge, child, distant).iter() {
            steps.push((
                Step::Rise(riser, parent),
                usize::from(self.corners.rhs[parent.item.production.index()].len() > 1),
            ));
        }
    }
}
