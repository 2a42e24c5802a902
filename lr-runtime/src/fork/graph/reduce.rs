//! Makes every reduction that the readings of a level can make before a terminal, and shifts it.
//!
//! A reduction takes its symbols one at a time, and those that reach the same node with as many left are joined. That keeps
//! the work cubic at worst, as in Scott, Johnstone and Economopoulos, "BRNGLR: a cubic Tomita-style GLR parsing algorithm"
//! (2007). After an empty symbol, a node may get another edge once a reduction has passed it. So reductions wait at such
//! a node, and each pair of a reduction and an edge is combined once, by whichever comes later.

use super::{Edge, Graph, Ground, Head, Id, MOST_STEPS, Making, NONE, Node, Spent, rivals};
use crate::tables::{ACCEPT, ERROR, Tables, corrupt};

/// What a new edge costs, in steps. It takes more memory than another making of an old one.
const EDGE_STEPS: usize = 2;

/// The most edges that there may be before a terminal is fed, which keeps their numbers from overflowing.
const MOST_EDGES: usize = 1 << 30;

/// The work for one terminal.
struct Round<'g, 'a> {
    graph: &'g mut Graph,
    ground: Ground<'a>,
    terminal: Option<usize>,
    /// The first edge and the first node that it makes.
    first_edge: Id,
    first_node: usize,
}

impl Graph {
    /// Adds the edges of the reductions before `terminal`, and a head for each shift. Says whether there is any.
    /// If one `is_enough`, it stops there. Without a terminal, it makes just the reductions that are the only move.
    pub(super) fn reduce(
        &mut self,
        ground: Ground<'_>,
        level: usize,
        terminal: Option<usize>,
        is_enough: bool,
    ) -> Result<bool, Spent> {
        let limit: usize = if self.edges.len() < MOST_EDGES { self.steps + MOST_STEPS } else { 0 };
        let heads: usize = self.heads.len();
        let mut next: usize = self.edges.len();
        let mut round = Round { first_edge: next as Id, first_node: self.nodes.len(), graph: self, ground, terminal };
        for index in round.graph.heads(level) {
            let Head { below, cell, choice } = round.graph.heads[index];
            round.link(cell as usize, 0, below, Making { choice, ..Making::default() });
        }
        while next < round.graph.edges.len() && !(is_enough && round.graph.heads.len() > heads) {
            if round.graph.steps > limit {
                return Err(Spent);
            }
            round.follow(next as Id);
            next += 1;
        }
        Ok(self.heads.len() > heads)
    }
}

impl Round<'_, '_> {
    /// Does all that a new edge allows.
    #[inline]
    fn follow(&mut self, edge: Id) {
        let Edge { below, cell, step, rest, .. } = self.graph.edges[edge as usize];
        if rest > 0 {
            let index: usize = (below - self.graph.depth - 1) as usize;
            if index >= self.first_node {
                self.graph.edges[edge as usize].next = core::mem::replace(&mut self.graph.nodes[index].waiting, edge);
            }
            let mut symbol: Id = self.graph.nodes[index].down;
            while symbol != NONE {
                symbol = self.combine(symbol, edge).0;
            }
        } else if step as usize != ERROR {
            self.make(edge, step as usize, NONE, &mut None);
        } else if let Some(terminal) = self.terminal {
            let mut node: Option<Option<Id>> = None;
            for (rival, step) in rivals(self.ground).all(cell as usize, terminal) {
                self.make(edge, step, rival as Id + 1, &mut node);
            }
        }
    }

    /// Makes the move `step` after the symbol `edge`. `node` keeps what [`Self::attach`] gave for that edge.
    #[inline(always)]
    fn make(&mut self, edge: Id, step: usize, choice: Id, node: &mut Option<Option<Id>>) {
        let tables: &Tables<'_> = self.ground.tables;
        let length: Option<usize> = tables.is_hook(step).then(|| tables.hook(step).0);
        if let Some(length @ 1..) = length {
            let below: Id = self.graph.edges[edge as usize].below;
            return self.descend(step, length - 1, below, Making { right: edge, choice, ..Making::default() });
        }
        // A move that takes nothing off the stack is made once for a node, however many edges it has.
        let Some(below) = *node.get_or_insert_with(|| self.attach(edge)) else { return };
        if length.is_some() {
            self.descend(step, 0, below, Making { choice, ..Making::default() });
        } else {
            let cell: usize = if step == ACCEPT { ACCEPT } else { tables.after_shift(step) };
            self.graph.heads.push(Head { below, cell: cell as Id, choice });
        }
    }

    /// Hangs the symbol `edge` from the node for its state. Returns that node if it is new.
    fn attach(&mut self, edge: Id) -> Option<Id> {
        let state: Id = self.graph.edges[edge as usize].cell;
        let Some(node) = self.graph.nodes[self.first_node..].iter_mut().find(|node| node.state == state) else {
            self.graph.nodes.push(Node { state, down: edge, ..Node::default() });
            return Some(self.graph.depth + self.graph.nodes.len() as Id);
        };
        self.graph.edges[edge as usize].next = core::mem::replace(&mut node.down, edge);
        let mut reduction: Id = node.waiting;
        while reduction != NONE {
            reduction = self.combine(edge, reduction).1;
        }
        None
    }

    /// Lets `reduction` take `symbol`. Returns the edges that come after the two in their lists.
    #[inline]
    fn combine(&mut self, symbol: Id, reduction: Id) -> (Id, Id) {
        let Edge { below, next: next_symbol, .. } = self.graph.edges[symbol as usize];
        let Edge { cell, rest, next, .. } = self.graph.edges[reduction as usize];
        self.descend(
            cell as usize,
            rest as usize - 1,
            below,
            Making { left: symbol, right: reduction, ..Making::default() },
        );
        (next_symbol, next)
    }

    /// Goes on with a reduction by `hook` that has come down to `node`, and takes `rest` more symbols.
    #[inline]
    fn descend(&mut self, hook: usize, rest: usize, node: Id, making: Making) {
        let (below, state): (Id, usize) = match node.checked_sub(self.graph.depth + 1) {
            Some(_) if rest > 0 => return self.link(hook, rest as Id, node, making),
            Some(index) => (node, self.graph.nodes[index as usize].state as usize),
            None => {
                let Some(entry @ 1..) = (node as usize).checked_sub(rest) else { corrupt() };
                (entry as Id, (self.ground.below)(entry))
            }
        };
        self.link(self.ground.tables.goto(state, self.ground.tables.hook(hook).1), 0, below, making);
    }

    /// Adds an edge. If it is there already, two readings have met.
    fn link(&mut self, cell: usize, rest: Id, below: Id, making: Making) {
        let tables: &Tables<'_> = self.ground.tables;
        let step: usize = match self.terminal {
            _ if cell < tables.first_state => cell,
            Some(terminal) => tables.action(cell, terminal),
            None => ERROR,
        };
        self.graph.steps += 1;
        let newest: Id = *self.up(below);
        let is_current: bool = self.graph.edges.get(newest as usize).is_some_and(|edge| edge.below == below);
        let next_up: Id = if is_current { newest } else { NONE };
        let mut known: Id = next_up;
        while known >= self.first_edge {
            let edge: &Edge = &self.graph.edges[known as usize];
            if edge.step as usize == step && edge.rest == rest && self.is_same(edge.cell as usize, cell) {
                let Graph { edges, others, .. } = &mut *self.graph;
                let first: &mut Making = &mut edges[known as usize].making;
                others.push(Making { other: first.other, ..making });
                first.other = others.len() as Id;
                return;
            }
            known = edge.next_up;
        }
        self.graph.steps += EDGE_STEPS;
        *self.up(below) = self.graph.edges.len() as Id;
        self.graph.edges.push(Edge {
            below,
            cell: cell as Id,
            step: step as Id,
            rest,
            next_up,
            making,
            ..Edge::default()
        });
    }

    /// Whether two cells over one node, which make the same move, have the same symbol under them. Where packing took out
    /// unit rules, they may though they differ.
    #[inline]
    fn is_same(&self, cell: usize, other: usize) -> bool {
        let symbol = |state: usize, terminal: usize| -> usize { rivals(self.ground).symbol(state, terminal) };
        let is_hook: bool = cell.min(other) < self.ground.tables.first_state;
        cell == other || self.terminal.is_some_and(|next| is_hook || symbol(cell, next) == symbol(other, next))
    }

    #[inline]
    fn up(&mut self, node: Id) -> &mut Id {
        let Graph { depth, nodes, ups, .. } = &mut *self.graph;
        let Some(index) = depth.checked_sub(node) else { return &mut nodes[(node - *depth - 1) as usize].up };
        if ups.len() <= index as usize {
            ups.resize(index as usize + 1, NONE);
        }
        &mut ups[index as usize]
    }
}
