//! Arranges a small DFA as structured control flow, for the macro to emit as code.
//!
//! The method is Ramsey's ("Beyond Relooper", 2022): a state that one move leads to is nested in that move, a state
//! that several lead to follows a block in its immediate dominator, and a move back to a dominator repeats a loop. Any
//! other move back, and any character that must be decoded, is left to the tables.

use super::Lexer;
use super::dfa::{DEAD, Dfa};
use super::pack::{Packer, Ranges, add_byte};
use super::witness::Paths;
use lr_tables::lexer::{ACTION, Range, range};

/// The most states that become code. Beyond it, the code would slow the build.
const MAX_STATES: usize = 64;
/// The most ranges of bytes that the code may test.
const MAX_RANGES: usize = 400;
/// The most ranges that a run tests. With more, the state loops a byte at a time.
const MAX_RUN_RANGES: usize = 6;

/// The code of one state.
#[derive(Clone, Debug)]
pub struct Node {
    /// Its number in the tables.
    pub state: usize,
    /// The action of the text so far, as in the tables.
    pub action: usize,
    /// Some [`Jump::Repeat`] names it.
    pub repeats: bool,
    /// The bytes to skip first, many at a time.
    pub run: Option<Run>,
    /// Where the next byte leads. Any other byte ends the token.
    pub moves: Vec<(Ranges, Jump)>,
    /// The states that a [`Jump::Join`] within names. Each may jump to those after it.
    pub joins: Vec<Node>,
}

impl Node {
    /// The action of text that matches nothing.
    pub const NO_MATCH: usize = ACTION;
}

/// Bytes that keep the DFA in one state.
#[derive(Clone, Debug)]
pub struct Run {
    /// The ranges.
    pub ranges: Vec<Range>,
    /// The ranges hold the bytes that end the run, not those that continue it.
    pub inverted: bool,
}

/// What follows a byte.
#[derive(Clone, Debug)]
pub enum Jump {
    /// The token ends with it, and has this action.
    Take(usize),
    /// The state that nothing else leads to.
    Nest(Node),
    /// These bytes must come next, or nothing matches here.
    Expect(Vec<u8>, Box<Jump>),
    /// An enclosing state, again.
    Repeat(usize),
    /// One of the `joins` of an enclosing state.
    Join(usize),
    /// The tables read the byte, and the rest of the token.
    Tables,
}

impl Lexer {
    /// The first state of each mode, unless the lexer is too large to be worth emitting as code.
    pub fn flow(&self) -> Option<Vec<Node>> {
        let dfa: &Dfa = &self.dfa;
        let starts: &[usize] = &dfa.starts[..self.spec.modes.len()];
        if Paths::new(dfa, &self.alphabet, starts).order.into_iter().filter(|&state| dfa.has_moves(state)).count()
            > MAX_STATES
        {
            return None;
        }
        let packer: Packer<'_> = Packer::new(self);
        let moves: Vec<Moves> = (0..dfa.len()).map(|state| moves(&packer, dfa, state)).collect();
        let mut size: usize = 0;
        let mode = |&start: &usize| -> Option<Node> {
            let graph: Graph<'_> = Graph::new(&packer, &moves, start);
            size += graph.order.iter().flat_map(|&state| &moves[state]).map(|(ranges, _)| ranges.len()).sum::<usize>();
            let mut first: Node = (size <= MAX_RANGES).then(|| graph.node(start))?;
            if !first.repeats && first.run.is_none() {
                // The runtime has already dealt with these.
                first.moves.retain(|(_, jump)| !matches!(jump, Jump::Take(action) if *action < self.spec.end));
            }
            Some(first)
        };
        starts.iter().map(mode).collect()
    }
}

/// The bytes that lead to each state; or to `None`, if they must be decoded.
type Moves = Vec<(Ranges, Option<usize>)>;

fn moves(packer: &Packer<'_>, dfa: &Dfa, state: usize) -> Moves {
    let all_lead = |from: usize, to: usize| packer.wide_classes.iter().all(|&class| dfa.row(from)[class] == to);
    // Wide characters need no decoding if all lead to a state that takes the rest of their bytes.
    let wide: Option<usize> = packer.wide_classes.first().map(|&class| dfa.row(state)[class]);
    let wide: Option<usize> = wide.filter(|&to| all_lead(state, to) && (to == DEAD || all_lead(to, to)));
    let mut moves: Moves = Vec::new();
    for (byte, class) in (0..=u8::MAX).zip(&packer.byte_classes) {
        let target: Option<usize> = class.map_or(wide, |class| Some(dfa.row(state)[class]));
        match moves.iter_mut().find(|(_, other)| *other == target) {
            Some((ranges, _)) => add_byte(ranges, byte),
            None if target == Some(DEAD) => {}
            None => moves.push((vec![(byte, byte)], target)),
        }
    }
    moves
}

/// The states of one mode.
struct Graph<'a> {
    packer: &'a Packer<'a>,
    moves: &'a [Moves],
    /// In reverse postorder. A move is *forward* if it leads to a later state.
    order: Vec<usize>,
    /// For each state, its place in `order`.
    rank: Vec<usize>,
    /// For each state, its immediate dominator over the forward moves.
    dominator: Vec<usize>,
    /// For each state, how many forward moves lead to it.
    entrances: Vec<usize>,
    /// For each state, whether it dominates a move back to it.
    repeats: Vec<bool>,
}

impl<'a> Graph<'a> {
    fn new(packer: &'a Packer<'a>, moves: &'a [Moves], start: usize) -> Self {
        let count: usize = moves.len();
        let mut order: Vec<usize> = Vec::new();
        postorder(moves, start, &mut vec![false; count], &mut order);
        order.reverse();
        let mut rank: Vec<usize> = vec![0; count];
        order.iter().enumerate().for_each(|(index, &state)| rank[state] = index);
        let dominator: Vec<usize> = vec![start; count];
        let entrances: Vec<usize> = vec![0; count];
        let repeats: Vec<bool> = vec![false; count];
        let mut graph: Self = Self { packer, moves, order: order.clone(), rank, dominator, entrances, repeats };
        for from in order {
            moves[from].iter().filter_map(|&(_, to)| to).for_each(|to| graph.link(from, to));
        }
        graph
    }

    fn link(&mut self, from: usize, to: usize) {
        if self.rank[to] <= self.rank[from] {
            self.repeats[to] |= if to == from { self.run(to).is_none() } else { self.meet(from, to) == to };
        } else {
            self.dominator[to] = if self.entrances[to] == 0 { from } else { self.meet(from, self.dominator[to]) };
            self.entrances[to] += 1;
        }
    }

    /// The last state that dominates both.
    fn meet(&self, mut left: usize, mut right: usize) -> usize {
        while left != right {
            let later: &mut usize = if self.rank[left] > self.rank[right] { &mut left } else { &mut right };
            *later = self.dominator[*later];
        }
        left
    }

    fn number(&self, state: usize) -> usize {
        self.packer.entries[state]
    }

    fn action(&self, state: usize) -> usize {
        self.packer.exits[state] & ACTION
    }

    fn run(&self, state: usize) -> Option<Run> {
        self.moves[state].iter().find(|(_, to)| *to == Some(state)).and_then(|(ranges, _)| run(ranges))
    }

    fn node(&self, state: usize) -> Node {
        let joins_here = |&&other: &&usize| {
            self.entrances[other] > 1 && self.dominator[other] == state && !self.moves[other].is_empty()
        };
        let jump = |to: Option<usize>| -> Jump { to.map_or(Jump::Tables, |to| self.jump(state, to)) };
        let run: Option<Run> = self.run(state);
        let moves = self.moves[state].iter().filter(|(_, to)| run.is_none() || *to != Some(state));
        Node {
            state: self.number(state),
            action: self.action(state),
            repeats: self.repeats[state],
            moves: moves.map(|(ranges, to)| (ranges.clone(), jump(*to))).collect(),
            run,
            joins: self.order.iter().filter(joins_here).map(|&other| self.node(other)).collect(),
        }
    }

    fn jump(&self, from: usize, to: usize) -> Jump {
        if self.moves[to].is_empty() {
            Jump::Take(self.action(to))
        } else if self.rank[to] <= self.rank[from] {
            if self.meet(from, to) == to { Jump::Repeat(self.number(to)) } else { Jump::Tables }
        } else if self.entrances[to] > 1 {
            Jump::Join(self.number(to))
        } else {
            nest(self.node(to))
        }
    }
}

/// Merges states that match nothing and have one way on, such as the inside of a keyword, into one comparison.
fn nest(mut node: Node) -> Jump {
    let is_bare: bool = node.action == Node::NO_MATCH && !node.repeats && node.run.is_none() && node.joins.is_empty();
    let [(ranges, jump)] = &node.moves[..] else { return Jump::Nest(node) };
    let byte: u8 = match ranges[..] {
        [(low, high)] if low == high && is_bare && !matches!(jump, Jump::Tables) => low,
        _ => return Jump::Nest(node),
    };
    match node.moves.remove(0).1 {
        Jump::Expect(rest, then) => Jump::Expect([vec![byte], rest].concat(), then),
        then => Jump::Expect(vec![byte], Box::new(then)),
    }
}

fn postorder(moves: &[Moves], state: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[state], true) {
        moves[state].iter().filter_map(|&(_, to)| to).for_each(|to| postorder(moves, to, seen, order));
        order.push(state);
    }
}

/// The cheaper way to test a block for the bytes `inside`, if either is cheap.
fn run(inside: &Ranges) -> Option<Run> {
    let mut outside: Ranges = Vec::new();
    let is_inside = |byte: u8| inside.iter().any(|&(low, high)| low <= byte && byte <= high);
    (0..=u8::MAX).filter(|&byte| !is_inside(byte)).for_each(|byte| add_byte(&mut outside, byte));
    let cost = |ranges: &Ranges| -> usize { ranges.iter().map(|(low, high)| 2 + usize::from(low != high)).sum() };
    let inverted: bool = cost(&outside) < cost(inside);
    let ranges: &Ranges = if inverted { &outside } else { inside };
    (ranges.len() <= MAX_RUN_RANGES)
        .then(|| Run { ranges: ranges.iter().map(|&(low, high)| range(low, high)).collect(), inverted })
}
