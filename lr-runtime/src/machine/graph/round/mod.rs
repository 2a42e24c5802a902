//! Makes every reduction that some stacks can make before a terminal, by every rival, and shifts it.
//!
//! A reduction takes its symbols one at a time, and those that reach the same node with as many left are joined. That keeps
//! the work cubic at worst, as in Scott, Johnstone and Economopoulos, "BRNGLR: a cubic Tomita-style GLR parsing algorithm"
//! (2007). After an empty symbol, a node may get another entry once a reduction has passed it. So reductions wait at such
//! a node, and each pair of a reduction and an entry is combined once, by whichever comes later.

mod judge;

use super::derivation::Derivation;
use super::{Entry, EntryId, Graph, MOST_STEPS, Spent, Stacks, Symbol, Token};
use crate::machine::base::Base;
use crate::span::NOWHERE;
use alloc::vec::Vec;
use judge::{Candidate, Judged};
use lr_tables::{Hook, Move, State, Tables, TerminalIdx, corrupt};

/// What a new edge costs, in steps. It takes more memory than another way to make an old one.
const EDGE_STEPS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
struct EdgeId(u32);

/// A symbol that this round has made, or the last few symbols of a reduction that is not finished.
#[derive(Clone, Copy)]
struct Edge {
    below: EntryId,
    /// The state or hook after the symbol, or the hook of the reduction.
    next: Move,
    /// What that does before the terminal.
    action: Move,
    /// How many more symbols the reduction takes; 0 for a symbol.
    rest: usize,
    /// As in [`Symbol`].
    start: usize,
    way: Way,
    /// The edge before it that lies on the same node.
    beside: Option<EdgeId>,
    /// The reduction before it that waits at the same node.
    waiting: Option<EdgeId>,
    judged: Judged,
}

/// The rivals that went into something: they are known, or are those of an edge.
#[derive(Clone, Copy)]
enum Rivals {
    Known(Derivation),
    Of(EdgeId),
}

const NO_RIVAL: Rivals = Rivals::Known(Derivation::PLAIN);

/// One way in which an edge was made.
#[derive(Clone, Copy)]
struct Way {
    parts: [Rivals; 2],
    /// The reduction that finished it, and where the second of its symbols starts, or 0 if the first is the base's.
    operator: Option<(Hook, usize)>,
    /// The index in [`Scratch::others`] of another way.
    other: Option<u32>,
}

/// An entry that this round has made.
#[derive(Clone, Copy)]
struct Attached {
    edge: EdgeId,
    /// If it is the first of its node: the newest reduction that has come down to it.
    waiting: Option<EdgeId>,
}

/// A top symbol, with the move after it.
#[derive(Clone, Copy)]
struct Top {
    below: EntryId,
    next: Move,
    rivals: Rivals,
    start: usize,
}

/// The vectors of a round, which are kept for the next.
#[derive(Default)]
pub struct Scratch {
    edges: Vec<Edge>,
    others: Vec<Way>,
    attached: Vec<Attached>,
    /// The nodes among those.
    nodes: Vec<(State, EntryId)>,
    /// For each node, the newest edge on it, if that is still an edge that is. See [`Round::newest`].
    newest: Vec<EdgeId>,
    /// What it leaves.
    tops: Vec<Top>,
    work: Vec<EdgeId>,
    candidates: Vec<Candidate>,
}

/// The reductions before one terminal.
struct Round<'g, 'a> {
    graph: &'g mut Graph,
    base: Base<'a>,
    /// Without one, it makes only the reductions that need no lookahead.
    terminal: Option<TerminalIdx>,
    /// The token that is being fed, or else was last.
    token: Token,
    /// The last entry that was there before.
    last_old: EntryId,
    /// The steps at which it gives up.
    limit: usize,
}

impl Graph {
    /// [`Graph::feed`], for any stacks and any moves.
    pub(super) fn feed_all(&mut self, base: Base<'_>, stacks: Stacks, token: Token) -> Result<Option<Stacks>, Spent> {
        self.round(base, Some(token.terminal), token).run(stacks)
    }

    /// The one stack that `stacks` become by the reductions that must follow `token`, if they all meet in those.
    ///
    /// Otherwise those reductions wait for the next terminal, before which others may make the same rules.
    pub fn meet(&mut self, base: Base<'_>, stacks: Stacks, token: Token) -> Option<Stacks> {
        if self.siblings(base, stacks.0).any(|top| base.tables.hook(top.next).is_none()) {
            return None;
        }
        let (size, steps) = (self.size(), self.steps);
        let met: Option<Stacks> =
            self.round(base, None, token).run(stacks).ok().flatten().filter(|&met| self.is_single(met));
        if met.is_none() {
            self.truncate(size);
            self.steps = steps;
        }
        met
    }

    fn round<'a>(&mut self, base: Base<'a>, terminal: Option<TerminalIdx>, token: Token) -> Round<'_, 'a> {
        let last_old = EntryId(self.base_top.0 + self.entries.len() as u32);
        let limit: usize = self.steps + MOST_STEPS;
        Round { graph: self, base, terminal, token, last_old, limit }
    }
}

impl Round<'_, '_> {
    fn run(&mut self, stacks: Stacks) -> Result<Option<Stacks>, Spent> {
        let Scratch { edges, others, attached, nodes, tops, .. } = &mut self.graph.round;
        edges.clear();
        others.clear();
        attached.clear();
        nodes.clear();
        tops.clear();
        let mut top: EntryId = stacks.0;
        while top != EntryId::NONE {
            let Entry { symbol, next, sibling, .. } = self.graph.entry(&self.base, top);
            self.link(
                next,
                0,
                symbol.below,
                symbol.start,
                Way { parts: [Rivals::Known(symbol.derivation), NO_RIVAL], operator: None, other: None },
            );
            top = sibling;
        }
        let mut done: usize = 0;
        while done < self.graph.round.edges.len() {
            if self.graph.steps > self.limit {
                return Err(Spent);
            }
            self.follow(EdgeId(done as u32));
            done += 1;
        }
        self.finish()
    }

    #[inline(always)]
    fn edge(&mut self, id: EdgeId) -> &mut Edge {
        &mut self.graph.round.edges[id.0 as usize]
    }

    /// What is known of `entry`, if this round made it.
    #[inline(always)]
    fn attached(&mut self, entry: EntryId) -> Option<&mut Attached> {
        self.graph.round.attached.get_mut(entry.0.checked_sub(self.last_old.0 + 1)? as usize)
    }

    /// Does all that a new edge allows.
    #[inline]
    fn follow(&mut self, id: EdgeId) {
        let Edge { below, next, action, rest, start, .. } = *self.edge(id);
        if rest > 0 {
            if let Some(node) = self.attached(below) {
                self.edge(id).waiting = node.waiting.replace(id);
            }
            let mut entry: EntryId = below;
            while entry != EntryId::NONE {
                entry = self.combine(entry, id);
            }
        } else if action == Move::ACCEPT || action == Move::ERROR && self.terminal.is_none() {
            self.graph.round.tops.push(Top { below, next, rivals: Rivals::Of(id), start });
        } else if action != Move::ERROR {
            self.make(id, action, NO_RIVAL, &mut None);
        } else {
            let mut node: Option<Option<EntryId>> = None;
            for (rival, action) in self.base.tables.rivals(State(next.0), self.token.terminal) {
                self.make(id, action, Rivals::Known(Derivation::of(rival)), &mut node);
            }
        }
    }

    /// Takes `action` after the symbol `id`. `node` keeps what [`Self::attach`] gave for that edge.
    #[inline(always)]
    fn make(&mut self, id: EdgeId, action: Move, rival: Rivals, node: &mut Option<Option<EntryId>>) {
        let tables: &Tables<'_> = self.base.tables;
        let hook: Option<Hook> = tables.hook(action);
        if let Some(hook) = hook
            && let Some(rest) = tables.reduction(hook).length.checked_sub(1)
        {
            let Edge { below, start, .. } = *self.edge(id);
            return self.descend(hook, rest, below, [start, NOWHERE], [Rivals::Of(id), rival]);
        }
        // A move that takes nothing off the stack is made once for a node, however many entries it has.
        let Some(below) = *node.get_or_insert_with(|| self.attach(id)) else { return };
        match hook {
            Some(hook) => self.descend(hook, 0, below, [NOWHERE; 2], [rival, NO_RIVAL]),
            None => {
                let next: Move = if action == Move::ACCEPT { self.edge(id).next } else { tables.after_shift(action) };
                self.graph.round.tops.push(Top { below, next, rivals: rival, start: self.token.span.start });
            }
        }
    }

    /// Makes the symbol `id` an entry of the node for its state. Returns that node if it is new.
    fn attach(&mut self, id: EdgeId) -> Option<EntryId> {
        let Edge { below, next, start, .. } = *self.edge(id);
        let state = State(next.0);
        let known: Option<EntryId> = self.graph.round.nodes.iter().find(|node| node.0 == state).map(|node| node.1);
        let sibling: EntryId = known.map_or(EntryId::NONE, |node| self.graph.entry(&self.base, node).sibling);
        let entry: EntryId = self.graph.push(Symbol { start, ..Symbol::on(below) }, next, sibling);
        self.graph.round.attached.push(Attached { edge: id, waiting: None });
        let Some(node) = known else {
            self.graph.round.nodes.push((state, entry));
            return Some(entry);
        };
        let index: usize = self.graph.index(node)?;
        self.graph.entries[index].sibling = entry;
        let mut waiting: Option<EdgeId> = self.attached(node)?.waiting;
        while let Some(reduction) = waiting {
            self.combine(entry, reduction);
            waiting = self.edge(reduction).waiting;
        }
        None
    }

    /// Lets `reduction` take the symbol of `entry`. Returns the sibling after that.
    #[inline]
    fn combine(&mut self, entry: EntryId, reduction: EdgeId) -> EntryId {
        let Entry { symbol, sibling, .. } = self.graph.entry(&self.base, entry);
        let Edge { next, rest, start, .. } = *self.edge(reduction);
        let rivals: Rivals = self.attached(entry).map_or(Rivals::Known(symbol.derivation), |new| Rivals::Of(new.edge));
        self.descend(Hook(next.0), rest - 1, symbol.below, [symbol.start, start], [rivals, Rivals::Of(reduction)]);
        sibling
    }

    /// Goes on with a reduction by `hook` that has come down to `node`, and takes `rest` more symbols. It is
    /// told where the last symbol that it took starts, and where those after that do.
    #[inline]
    fn descend(&mut self, hook: Hook, rest: usize, node: EntryId, [first, second]: [usize; 2], parts: [Rivals; 2]) {
        let start: usize = first.min(second);
        let way = Way { parts, operator: Some((hook, if rest == 0 { second } else { 0 })), other: None };
        if rest > 0 && node > self.graph.base_top {
            return self.link(Move(hook.0), rest, node, start, Way { operator: None, ..way });
        }
        let Some(below @ 1..) = node.0.checked_sub(rest as u32) else { corrupt() };
        let state: State = self.graph.entry(&self.base, EntryId(below)).state();
        self.link(self.base.tables.goto(state, self.base.tables.reduction(hook).column), 0, EntryId(below), start, way);
    }

    /// Adds an edge. If it is there already, two readings have met.
    fn link(&mut self, next: Move, rest: usize, below: EntryId, start: usize, way: Way) {
        let tables: &Tables<'_> = self.base.tables;
        let action: Move =
            tables.state(next).map_or(next, |state| self.terminal.map_or(Move::ERROR, |it| tables.action(state, it)));
        self.graph.steps += 1;
        let newest: EdgeId = *self.newest(below);
        let is_current: bool = self.graph.round.edges.get(newest.0 as usize).is_some_and(|edge| edge.below == below);
        let beside: Option<EdgeId> = is_current.then_some(newest);
        let mut known: Option<EdgeId> = beside;
        while let Some(id) = known {
            let edge: Edge = *self.edge(id);
            if edge.action == action && edge.rest == rest && self.is_same(edge.next, next) {
                self.edge(id).way.other = Some(self.graph.round.others.len() as u32);
                return self.graph.round.others.push(Way { other: edge.way.other, ..way });
            }
            known = edge.beside;
        }
        self.graph.steps += EDGE_STEPS;
        *self.newest(below) = EdgeId(self.graph.round.edges.len() as u32);
        let edge = Edge { below, next, action, rest, start, way, beside, waiting: None, judged: Judged::Not };
        self.graph.round.edges.push(edge);
    }

    /// Whether two moves over one node, which have the same action, have the same symbol under them. Where packing took
    /// out unit rules, they may though they differ.
    #[inline]
    fn is_same(&self, one: Move, other: Move) -> bool {
        let tables: &Tables<'_> = self.base.tables;
        match (tables.state(one), tables.state(other), self.terminal) {
            _ if one == other => true,
            (Some(one), Some(other), Some(terminal)) => {
                tables.top_rule(one, terminal) == tables.top_rule(other, terminal)
            }
            (_, _, terminal) => terminal.is_some(),
        }
    }

    /// The slot of `node` in [`Scratch::newest`]. The graph's own nodes have the even ones, and those of the base, from the
    /// top down, the odd ones.
    #[inline]
    fn newest(&mut self, node: EntryId) -> &mut EdgeId {
        let slot: usize =
            self.graph.index(node).map_or_else(|| 2 * (self.graph.base_top.0 - node.0) as usize + 1, |own| 2 * own);
        let newest: &mut Vec<EdgeId> = &mut self.graph.round.newest;
        if newest.len() <= slot {
            newest.resize(slot + 16, EdgeId(0));
        }
        &mut newest[slot]
    }
}
