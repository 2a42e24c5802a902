//! Every reading of the input at once, as a graph of states that stands on the parser's own stack.
//!
//! It is the graph-structured stack of Tomita, "Efficient Parsing for Natural Language" (1986). A node is a state, and an
//! edge is a symbol between two. Nodes up to `depth` are the parser's: node `n` is the state under its entry `n`.
//!
//! A *level* is the readings after some token, given by their *heads*. Feeding a terminal to a level makes a new one and
//! changes no other, so that repair can try many terminals on one level.

mod reduce;
mod winner;

pub use winner::Tie;

use super::rivals::Rivals;
use crate::machine::{Machine, mix};
use crate::tables::corrupt;
use alloc::vec::Vec;

/// The most steps that one terminal may take.
pub const MOST_STEPS: usize = 1 << 24;

/// The number of a node, an edge or a making. A long fork has many, so it is small.
type Id = u32;

/// Stands for no edge, no choice and no other making.
const NONE: Id = 0;

/// The parser's stack, on which the graph stands.
pub type Ground<'a> = Machine<'a, &'a dyn Fn(usize) -> usize>;

/// The work has passed its bound.
pub struct Spent;

#[derive(Clone, Copy, Default)]
struct Node {
    state: Id,
    /// The newest symbol that leads down from it.
    down: Id,
    /// The newest unfinished reduction that has come down to it, and goes on along any symbol that is added.
    waiting: Id,
    /// The newest edge that ends at it, if that is still an edge that does.
    up: Id,
    /// The latest of the older nodes right under it. Following these gives the *spine*: one reading's stack.
    under: Id,
    /// How many nodes the spine has from here down.
    height: Id,
    /// Whether several paths lead from it to the parser's stack.
    is_shared: bool,
    /// Equal for equal graphs under it, and seldom otherwise.
    hash: u64,
}

/// A symbol, or the last few symbols of a reduction that is not finished.
#[derive(Clone, Copy, Default)]
struct Edge {
    /// The node at which it starts.
    below: Id,
    /// The state or hook after the symbol, or the hook of the reduction.
    cell: Id,
    /// The move of `cell` on the terminal that is being fed.
    step: Id,
    /// How many more symbols the reduction takes; 0 for a symbol.
    rest: Id,
    /// The edge before it in [`Node::down`] or [`Node::waiting`].
    next: Id,
    /// The edge before it in [`Node::up`].
    next_up: Id,
    making: Making,
    /// Whether `making` is known to be the best of its makings.
    is_judged: bool,
    /// Whether no mark puts that before all the others.
    is_tied: bool,
}

/// One way in which an edge was made: of `left`, then `right`, and then by `choice`. Any of them may be missing.
#[derive(Clone, Copy, Default)]
struct Making {
    left: Id,
    right: Id,
    /// A rival, counted from 1.
    choice: Id,
    /// Another making of the same edge, counted from 1 in `others`.
    other: Id,
}

/// A token that has been shifted over a node.
#[derive(Clone, Copy)]
struct Head {
    below: Id,
    /// A state, a hook or `ACCEPT`.
    cell: Id,
    choice: Id,
}

/// How long each of the graph's vectors was when a level was complete.
#[derive(Clone, Copy)]
struct Level {
    heads: usize,
    nodes: usize,
    edges: usize,
    others: usize,
}

/// The readings. Its vectors are kept from one fork to the next.
#[derive(Default)]
pub struct Graph {
    /// How many entries the parser's stack has.
    depth: Id,
    levels: Vec<Level>,
    heads: Vec<Head>,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    others: Vec<Making>,
    /// [`Node::up`] for the parser's nodes, from the top down.
    ups: Vec<Id>,
    /// The edges that a walk has yet to visit.
    path: Vec<Id>,
    /// All the work done.
    pub steps: usize,
}

impl Graph {
    /// Starts again. Level 0 is the parser as it stands.
    pub fn start(&mut self, ground: Ground<'_>) {
        let Ok(depth) = Id::try_from(ground.depth) else { corrupt() };
        self.depth = depth;
        self.levels.clear();
        self.heads.clear();
        self.nodes.clear();
        self.others.clear();
        self.edges.clear();
        self.edges.push(Edge::default());
        self.add_stack(ground.depth, &[], ground.state);
    }

    /// Adds a level with one reading: the parser's lowest `entries`, more entries over the `states`, and the state `top`.
    pub fn add_stack(&mut self, entries: usize, states: &[usize], top: usize) -> usize {
        let first_node: usize = self.nodes.len();
        let mut below: Id = entries as Id;
        for &state in states {
            self.nodes.push(Node { state: state as Id, down: self.edges.len() as Id, ..Node::default() });
            self.edges.push(Edge { below, ..Edge::default() });
            below = self.depth + self.nodes.len() as Id;
        }
        self.heads.push(Head { below, cell: top as Id, choice: NONE });
        self.close_level(first_node)
    }

    /// How many levels there are.
    pub fn levels(&self) -> usize {
        self.levels.len()
    }

    /// Frees all but the first `levels`, which are at least one.
    pub fn truncate(&mut self, levels: usize) {
        self.levels.truncate(levels);
        let Level { heads, nodes, edges, others } = self.levels[levels - 1];
        self.heads.truncate(heads);
        self.nodes.truncate(nodes);
        self.edges.truncate(edges);
        self.others.truncate(others);
    }

    /// Whether some reading of `level` would shift or accept `terminal`. If that is too much work to find out, it is
    /// taken to, and feeding it will fail.
    pub fn accepts(&mut self, ground: Ground<'_>, level: usize, terminal: usize) -> bool {
        let is_taken: Result<bool, Spent> = self.reduce(ground, level, Some(terminal), true);
        self.truncate(self.levels());
        is_taken.unwrap_or(true)
    }

    /// The new level of those readings of `level` that take `terminal`, if any do.
    pub fn feed(&mut self, ground: Ground<'_>, level: usize, terminal: usize) -> Result<Option<usize>, Spent> {
        let first_node: usize = self.nodes.len();
        let is_taken: Result<bool, Spent> = self.reduce(ground, level, Some(terminal), false);
        if let Ok(true) = is_taken {
            return Ok(Some(self.close_level(first_node)));
        }
        self.truncate(self.levels());
        is_taken.map(|_| None)
    }

    /// Makes a level of the newest heads. The nodes from `first_node` on get no more edges, so they can be summed up.
    fn close_level(&mut self, first_node: usize) -> usize {
        for index in first_node..self.nodes.len() {
            let own: Id = self.depth + 1 + index as Id;
            let mut node: Node = self.nodes[index];
            let mut edge: Id = node.down;
            while edge != NONE {
                let Edge { below, next, .. } = self.edges[edge as usize];
                if below < own {
                    node.under = node.under.max(below);
                    node.hash = node.hash.wrapping_add(mix(self.summary(below).hash, node.state as usize));
                }
                node.is_shared |= next != NONE;
                edge = next;
            }
            let under: Node = self.summary(node.under);
            self.nodes[index] = Node { height: under.height + 1, is_shared: node.is_shared || under.is_shared, ..node };
        }
        let Self { heads, nodes, edges, others, .. } = self;
        self.levels.push(Level { heads: heads.len(), nodes: nodes.len(), edges: edges.len(), others: others.len() });
        self.levels.len() - 1
    }

    /// The node with this number. One of the parser's has only its height and its hash.
    #[inline]
    fn summary(&self, node: Id) -> Node {
        match node.checked_sub(self.depth + 1) {
            Some(index) => self.nodes[index as usize],
            None => Node { height: node, hash: mix(0, node as usize), ..Node::default() },
        }
    }

    #[inline]
    fn heads(&self, level: usize) -> core::ops::Range<usize> {
        level.checked_sub(1).map_or(0, |before| self.levels[before].heads)..self.levels[level].heads
    }

    /// How many tokens come before `node`, which is not the parser's, on the way to the last level.
    fn tokens_before(&self, node: Id) -> usize {
        self.levels.partition_point(|level| level.nodes < (node - self.depth) as usize) - 1
    }

    /// The highest node of the spine of `level`.
    fn top(&self, level: usize) -> Id {
        self.heads[self.heads(level)].iter().map(|head| head.below).max().unwrap_or(0)
    }

    /// How many entries the spine of `level` has, and a hash of all its readings.
    pub fn measure(&self, level: usize) -> (usize, u64) {
        let heads = self.heads[self.heads(level)].iter();
        let hashes = heads.map(|head| mix(self.summary(head.below).hash, head.cell as usize));
        (self.summary(self.top(level)).height as usize, hashes.fold(0, u64::wrapping_add))
    }

    /// The levels at which the symbols of the last level's spine end, from the lowest up; and how many entries the lowest
    /// leaves on the stack. Under that, the spine is the parser's own stack.
    pub fn spine(&mut self) -> (Vec<usize>, usize) {
        let mut levels: Vec<usize> = alloc::vec![self.levels() - 1];
        let mut node: Id = self.top(levels[0]);
        while node > self.depth {
            levels.push(self.tokens_before(node));
            node = self.summary(node).under;
        }
        self.steps += levels.len();
        levels.reverse();
        (levels, node as usize)
    }
}

/// The forks of the table that `ground` runs. Only a table that has some leads here.
#[inline]
fn rivals(ground: Ground<'_>) -> Rivals<'_> {
    Rivals::of(ground.tables).unwrap_or_else(|| corrupt())
}
