//! The plain table's parser where it has forks: every reading at once, as a graph of states. It only recognises.

use crate::grammar::Grammar;
use crate::support::{ProductionId, StateId, TerminalId};
use crate::table::{Action, Table};
use std::collections::BTreeSet;

#[derive(Clone, Debug)]
struct Node {
    state: StateId,
    /// The nodes right under it.
    below: BTreeSet<usize>,
    /// How many terminals had been fed when it was made, plus one.
    age: usize,
}

/// A reduction that came down to the base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Made {
    /// The state that it uncovered.
    pub node: usize,
    pub production: ProductionId,
    /// It is greater if its first symbol ends later, and 0 if that is in the base.
    pub split: usize,
}

/// The stacks that a parser may have. Nodes are numbered after the states of `base`.
#[derive(Clone, Debug)]
pub struct Readings<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// The states that all the stacks started with.
    base: &'a [StateId],
    nodes: Vec<Node>,
    /// The first of the nodes that are on top.
    tops: usize,
    /// The work that [`Self::feed`] has done.
    pub steps: usize,
    /// Those before the last terminal.
    pub(super) made: BTreeSet<Made>,
}

/// The work for one terminal. Its nodes, which start with copies of the tops, take their place.
struct Round<'r, 'a> {
    readings: &'r Readings<'a>,
    nodes: Vec<Node>,
    /// The edges that have yet to be followed: the index of a node here, and the number of one under it.
    work: Vec<(usize, usize)>,
    made: BTreeSet<Made>,
    steps: usize,
}

impl<'a> Readings<'a> {
    /// A parser at the start of entry point number `entry`.
    pub fn new(grammar: &'a Grammar, table: &'a Table, entry: usize) -> Self {
        Self::over(grammar, table, &[], StateId::new(entry))
    }

    /// A parser in the state `top`, over the states of `base`.
    pub(super) fn over(grammar: &'a Grammar, table: &'a Table, base: &'a [StateId], top: StateId) -> Self {
        let nodes: Vec<Node> =
            vec![Node { state: top, below: base.len().checked_sub(1).into_iter().collect(), age: 1 }];
        Self { grammar, table, base, nodes, tops: 0, steps: 0, made: BTreeSet::new() }
    }

    /// Whether some reading would shift or accept `terminal`.
    pub fn accepts(&self, terminal: TerminalId) -> bool {
        let nodes: Vec<Node> = self.reduce(terminal, None).nodes;
        nodes
            .iter()
            .any(|node| matches!(self.table.action(node.state, terminal), Some(Action::Shift(_) | Action::Accept)))
    }

    /// Gives `terminal` to every reading, and says whether any takes it. If none does, none is left.
    pub fn feed(&mut self, terminal: TerminalId) -> bool {
        self.feed_by(terminal, None)
    }

    /// Whether `input`, which leaves out the end of input, is a sentence.
    pub fn run(&mut self, input: &[TerminalId]) -> bool {
        input.iter().chain([&self.grammar.end()]).all(|&terminal| self.feed(terminal))
    }

    /// [`Self::feed`]. If there is a `first` action, the one top takes no other.
    pub(super) fn feed_by(&mut self, terminal: TerminalId, first: Option<Action>) -> bool {
        let Round { nodes, steps, made, .. } = self.reduce(terminal, first);
        let mut shifted: Vec<Node> = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            let to: StateId = match first.filter(|_| index == 0).or(self.table.action(node.state, terminal)) {
                Some(Action::Shift(to)) => to,
                Some(Action::Accept) => node.state,
                _ => continue,
            };
            let top: usize = find_or_add(&mut shifted, 0, to, node.age + 1);
            shifted[top].below.insert(self.base.len() + self.tops + index);
        }
        self.nodes.splice(self.tops.., nodes);
        self.tops = self.nodes.len();
        self.nodes.extend(shifted);
        (self.steps, self.made) = (self.steps + steps + 1, made);
        self.tops < self.nodes.len()
    }

    /// Whether both have one stack, and it is the same. They must have the same base.
    pub(super) fn has_met(&self, other: &Self) -> bool {
        let top = |it: &Self| -> Option<usize> { (it.tops + 1 == it.nodes.len()).then_some(it.base.len() + it.tops) };
        let mut pair: [Option<usize>; 2] = [top(self), top(other)];
        while let [Some(own), Some(rival)] = pair
            && self.state(own) == other.state(rival)
        {
            let below: [Vec<usize>; 2] = [self.below(own), other.below(rival)];
            if own == rival && own < self.base.len() || below.iter().all(Vec::is_empty) {
                return true;
            }
            pair = below.map(|nodes| nodes.first().copied().filter(|_| nodes.len() == 1));
        }
        false
    }

    fn state(&self, node: usize) -> StateId {
        self.base.get(node).copied().unwrap_or_else(|| self.nodes[node - self.base.len()].state)
    }

    fn below(&self, node: usize) -> Vec<usize> {
        match node.checked_sub(self.base.len()) {
            Some(index) => self.nodes[index].below.iter().copied().collect(),
            None => node.checked_sub(1).into_iter().collect(),
        }
    }

    /// Makes every reduction before `terminal`.
    fn reduce(&self, terminal: TerminalId, first: Option<Action>) -> Round<'_, 'a> {
        let mut round = Round {
            readings: self,
            nodes: self.nodes[self.tops..].to_vec(),
            work: Vec::new(),
            made: BTreeSet::new(),
            steps: 0,
        };
        round.follow_all_again();
        while let Some((index, below)) = round.work.pop() {
            let all = || -> Vec<Action> { self.table.rivals(self.grammar, round.nodes[index].state, terminal) };
            for action in first.filter(|_| index == 0).map_or_else(all, |only| vec![only]) {
                let Action::Reduce(production) = action else { continue };
                let length: usize = self.grammar.production(production).rhs.len();
                // Each node, with the one over it.
                let top: usize = round.first() + index;
                let mut uncovered: BTreeSet<(usize, usize)> =
                    BTreeSet::from([(if length == 0 { top } else { below }, top)]);
                for _ in 1..length {
                    let under =
                        |(node, _): (usize, usize)| round.below(node).into_iter().map(move |under| (under, node));
                    uncovered = uncovered.into_iter().flat_map(under).collect();
                    round.steps += uncovered.len();
                }
                for (node, over) in uncovered {
                    if node < self.base.len() {
                        round.made.insert(Made { node, production, split: round.age(over) });
                    }
                    let goto: Option<StateId> =
                        self.table.goto(round.state(node), self.grammar.production(production).lhs);
                    round.link(goto.expect("a reduction uncovers a goto on its rule"), node);
                }
            }
        }
        round
    }
}

impl Round<'_, '_> {
    /// The number of its first node.
    fn first(&self) -> usize {
        self.readings.base.len() + self.readings.tops
    }

    fn state(&self, node: usize) -> StateId {
        node.checked_sub(self.first()).map_or_else(|| self.readings.state(node), |index| self.nodes[index].state)
    }

    fn below(&self, node: usize) -> Vec<usize> {
        let own = |index: usize| -> Vec<usize> { self.nodes[index].below.iter().copied().collect() };
        node.checked_sub(self.first()).map_or_else(|| self.readings.below(node), own)
    }

    fn age(&self, node: usize) -> usize {
        let own = |index: usize| -> usize {
            self.readings.nodes.get(index).filter(|_| node < self.first()).unwrap_or(&self.nodes[0]).age
        };
        node.checked_sub(self.readings.base.len()).map_or(0, own)
    }

    /// Puts every edge on the list. The start state has none, but may make an empty reduction.
    fn follow_all_again(&mut self) {
        self.work.clear();
        for (index, node) in self.nodes.iter().enumerate() {
            self.work
                .extend(node.below.iter().copied().chain(node.below.is_empty().then_some(0)).map(|to| (index, to)));
        }
    }

    /// Puts the node for `state` over `below`.
    fn link(&mut self, state: StateId, below: usize) {
        self.steps += 1;
        let age: usize = self.nodes[0].age;
        let index: usize = find_or_add(&mut self.nodes, self.readings.nodes.len() - self.readings.tops, state, age);
        if !self.nodes[index].below.insert(below) {
            return;
        }
        // If an empty symbol stands on the node, the new edge lengthens paths that have been followed already.
        let own: usize = self.first() + index;
        if self.nodes.iter().any(|node| node.below.contains(&own)) {
            self.follow_all_again();
        } else {
            self.work.push((index, below));
        }
    }
}

/// The index of the node for `state` among those from `first` on. It is added if there is none.
fn find_or_add(nodes: &mut Vec<Node>, first: usize, state: StateId, age: usize) -> usize {
    (first..nodes.len()).find(|&index| nodes[index].state == state).unwrap_or_else(|| {
        nodes.push(Node { state, below: BTreeSet::new(), age });
        nodes.len() - 1
    })
}
