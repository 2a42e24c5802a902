//! Looks for one sequence of symbols with two parse trees, outwards from a conflict and cheapest first.
//!
//! The idea is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (2015). Their search picks
//! predecessor states and expands nonterminals from the top; this one keeps sets of states, and grows each tree up from a
//! left corner that the two share, so that layers of operators and left recursion cost it no blind branches.

use super::corners::Corners;
use super::edge::{Edges, Parents};
use super::example::{Example, Replay, Rules};
use super::pair::{Pair, Side, Step};
use crate::automaton::Item;
use crate::grammar::Grammar;
use crate::support::{BitSet, Interner, Symbol, TerminalId};
use crate::table::Built;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The cost of each symbol of an example. Other steps cost little.
const SYMBOL: usize = 8;

/// How much is expected to be left to do for a pair that has not reached the terminal.
const WAITING: usize = 3 * SYMBOL;

/// How many states an edge may look at for the price of one step, and the steps that checking an example costs.
const STATES_PER_STEP: usize = 16;
const CHECK: usize = 30;

/// A conflict on one terminal: the two items, and the sorted states in which they clash.
#[derive(Clone, Debug)]
pub struct Start {
    pub terminal: TerminalId,
    pub items: [Item; 2],
    pub states: Vec<u32>,
}

/// What a search came to.
#[derive(Clone, Debug, Default)]
pub struct Found {
    /// Two trees for one sequence.
    pub ambiguity: Option<Example>,
    /// Two trees that agree up to and including the terminal.
    pub divergence: Option<Example>,
    /// Whether the search stopped with pairs left to try.
    pub gave_up: bool,
}

/// What searches in one table share.
pub struct Searcher<'a> {
    pub corners: Corners<'a>,
    pub edges: Edges<'a>,
    pub rules: Rules<'a>,
}

/// How a pair was reached.
#[derive(Clone, Copy)]
struct Node {
    start: usize,
    previous: Option<(usize, Step)>,
    cost: usize,
}

#[derive(Default)]
struct Frontier {
    pairs: Interner,
    nodes: Vec<Node>,
    queue: BinaryHeap<Reverse<u64>>,
    key: Vec<u32>,
}

impl Frontier {
    fn add(&mut self, corners: &Corners<'_>, pair: &Pair, node: Node, terminal: TerminalId) {
        pair.encode(&mut self.key);
        // While it waits, what a pair can become depends on its terminal.
        self.key.push(if pair.waiting { terminal.0 } else { 0 });
        if let (number, true) = self.pairs.intern(&self.key) {
            let [left, right]: [usize; 2] = [0, 1].map(|side| {
                let Side { item, rest } = &pair.sides[side];
                item.dot as usize + rest.iter().filter(|&&part| !corners.first.as_slice()[part as usize].1).count()
            });
            let promise: usize = node.cost
                + SYMBOL * left.max(right)
                + SYMBOL / 2 * left.min(right)
                + if pair.waiting { WAITING } else { 0 };
            self.nodes.push(node);
            self.queue.push(Reverse((promise as u64) << 32 | number as u64));
        }
    }

    fn steps_to(&self, number: usize) -> Vec<Step> {
        let back = std::iter::successors(self.nodes[number].previous, |&(before, _)| self.nodes[before].previous);
        let mut steps: Vec<Step> = back.map(|(_, step)| step).collect();
        steps.reverse();
        steps
    }
}

impl<'a> Searcher<'a> {
    pub fn new(grammar: &'a Grammar, built: &'a Built) -> Self {
        Self {
            corners: Corners::new(grammar),
            edges: Edges::new(built, grammar.entries),
            rules: Rules::new(grammar, built),
        }
    }

    /// Searches from all `starts` at once, the first with a lead, and takes the steps used out of `budget`.
    /// Unless `unify`, a divergence is enough.
    pub fn search(&mut self, starts: &[Start], unify: bool, budget: &mut usize) -> Found {
        let (mut frontier, mut found): (Frontier, Found) = Default::default();
        for (index, start) in starts.iter().enumerate() {
            let pair: Pair = Pair::new(&self.corners, start.items, self.edges.number(&start.states), false);
            let cost: usize = if index == 0 { 0 } else { 2 * SYMBOL + index / 2 };
            frontier.add(&self.corners, &pair, Node { start: index, previous: None, cost }, start.terminal);
        }
        while let (1.., Some(Reverse(entry))) = (*budget, frontier.queue.pop()) {
            let number: usize = entry as u32 as usize;
            let (node, key): (Node, &[u32]) = (frontier.nodes[number], frontier.pairs.get(number));
            let (pair, start): (Pair, &Start) = (Pair::decode(&key[..key.len() - 1]), &starts[node.start]);
            let whole: bool = unify && pair.is_ambiguity(&self.corners);
            if whole
                || !pair.waiting && found.divergence.is_none() && matches!(node.previous, Some((_, Step::Match(_))))
            {
                *budget = budget.saturating_sub(CHECK);
                let replay: Replay = Replay::new(&mut self.corners, start, &frontier.steps_to(number));
                let example: Option<Example> =
                    replay.check(&self.corners, &self.rules, self.edges.states(pair.edge), start);
                let done: bool = example.is_some() && (whole || !unify);
                *if whole { &mut found.ambiguity } else { &mut found.divergence } = example;
                if done {
                    break;
                }
            }
            let steps: Vec<(Step, usize)> = self.steps(&pair, start.terminal);
            let size: usize = 1 + (pair.sides[0].rest.len() + pair.sides[1].rest.len()) / 16;
            *budget = budget
                .saturating_sub((1 + steps.len()) * size + std::mem::take(&mut self.edges.work) / STATES_PER_STEP);
            for (step, cost) in steps {
                let mut next: Pair = pair.clone();
                next.take(&mut self.corners, step, false);
                let diverges: bool = pair.waiting && !next.waiting && found.divergence.is_none();
                if diverges || self.can_agree(&next, start.terminal) {
                    let node: Node = Node { previous: Some((number, step)), cost: node.cost + cost, ..node };
                    frontier.add(&self.corners, &next, node, start.terminal);
                }
            }
        }
        Found { gave_up: *budget == 0, ..found }
    }

    /// Whether some terminal can come next on both sides.
    fn can_agree(&self, pair: &Pair, terminal: TerminalId) -> bool {
        let first = |side: &Side| -> Option<BitSet> {
            let mut set: BitSet = BitSet::new(self.corners.grammar.terminals.len());
            (!self.corners.add_first(&side.rest, &mut set)).then_some(set)
        };
        match (first(&pair.sides[0]), first(&pair.sides[1])) {
            (left, right) if pair.waiting => left.iter().chain(&right).all(|set| set.contains(terminal.index())),
            (Some(mut left), Some(right)) => {
                left.intersect(&right);
                !left.is_empty()
            }
            _ => true,
        }
    }

    /// The steps that `pair` can take, with their costs. Only one choice is opened at a time.
    fn steps(&mut self, pair: &Pair, terminal: TerminalId) -> Vec<(Step, usize)> {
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
            steps.extend(empties.map(|&empty| {
                (Step::Empty(side, empty), if fronts[0] == fronts[1] && !pair.waiting { SYMBOL } else { 2 })
            }));
        }
        if let [Some(left), Some(right)] = fronts {
            let mut shared: BitSet = self.corners.below[left as usize].clone();
            shared.intersect(&self.corners.below[right as usize]);
            let required: usize = self.corners.number(Symbol::Terminal(terminal)) as usize;
            for symbol in
                shared.iter().filter(|&symbol| !pair.waiting || symbol == required).map(|symbol| symbol as u32)
            {
                // The less is spelled out, the easier the example is to read, and the less there is to search.
                let is_general: bool = pair.waiting || symbol == left || symbol == right;
                let is_needless: bool = shared.contains(left as usize) || shared.contains(right as usize);
                steps.push((
                    Step::Match(symbol),
                    if is_general {
                        SYMBOL
                    } else if is_needless {
                        4 * SYMBOL
                    } else {
                        SYMBOL + 4
                    },
                ));
            }
        }
        steps
    }

    /// The steps by which `side`, which has matched all its symbols, gets more. The other must keep to the same edge.
    fn rises(&mut self, pair: &Pair, side: usize, steps: &mut Vec<(Step, usize)>) {
        let (riser, distant): (usize, bool) = match [side, 1 - side].map(|side| pair.sides[side].item.dot) {
            [0, _] => (side, false),
            [_, 0] => (1 - side, true),
            _ => return steps.push((Step::Retreat(self.edges.before(pair.edge)), SYMBOL)),
        };
        let child: u32 = self.corners.lhs(pair.sides[riser].item.production);
        let parents: Parents = self.edges.parents(&self.corners, pair.edge, child, distant);
        steps.extend(parents.iter().map(|&(item, edge)| {
            (Step::Rise(riser, item, edge, distant), usize::from(self.corners.rhs[item.production.index()].len() > 1))
        }));
    }
}
