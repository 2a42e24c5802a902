//! Two partial parse trees over the same symbols, one for each way out of a conflict, and the steps that grow them.
//!
//! Each side is its outermost item, whose dot is at the shared left edge, and what it still has to match on the right.

use super::corners::Corners;
use super::edge::{Edge, Parent};
use crate::automaton::Item;
use crate::explain::cause::Clash;
use crate::support::{ProductionId, TerminalId};

/// In a replay, the end of each production is a part too. Its number is this plus that of the production.
const END_OF: u32 = 1 << 31;

/// The production that `part` is the end of.
pub fn ended(part: u32) -> Option<ProductionId> {
    part.checked_sub(END_OF).map(ProductionId)
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Side {
    pub item: Item,
    /// The parts that are left to match: symbols and climbs, the next one first.
    pub rest: Vec<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pair {
    pub sides: [Side; 2],
    /// The states that the parser may be in at the left end.
    pub edge: Edge,
    /// The conflict's terminal, until it has been matched.
    pub awaited: Option<TerminalId>,
}

/// One way to grow a pair. Where only one side grows, its index comes first.
#[derive(Clone, Copy)]
pub enum Step {
    /// Both dots move left over one symbol, to this edge.
    Retreat(Edge),
    /// The side's tree goes under this parent.
    Rise(usize, Parent),
    /// The climb in front goes on through this production.
    Climb(usize, ProductionId),
    /// The climb in front is over.
    Arrive(usize),
    /// The nonterminal in front starts with this empty production.
    Empty(usize, ProductionId),
    /// Both go on with this symbol.
    Match(u32),
}

/// The parts of `production` from `from` on, with its end if `replay`.
fn parts(corners: &Corners<'_>, production: ProductionId, from: usize, replay: bool) -> Vec<u32> {
    let mut parts: Vec<u32> = corners.rhs[production.index()][from..].to_vec();
    if replay {
        parts.push(END_OF + production.0);
    }
    parts
}

impl Pair {
    pub fn new(corners: &Corners<'_>, clash: &Clash, edge: Edge, replay: bool) -> Self {
        let side = |item: Item| Side { item, rest: parts(corners, item.production, item.dot as usize, replay) };
        Self { sides: clash.items.map(side), edge, awaited: Some(clash.terminal) }
    }

    /// Takes `step`. In a `replay` the ends of productions are kept among the parts; none may be in front.
    pub fn take(&mut self, corners: &mut Corners<'_>, step: Step, replay: bool) {
        match step {
            Step::Retreat(edge) => {
                self.sides.iter_mut().for_each(|side| side.item.dot -= 1);
                self.edge = edge;
            }
            Step::Rise(side, Parent { item: parent, edge, distant }) => {
                let Side { item, rest } = &mut self.sides[side];
                if distant {
                    let next: u32 = corners.rhs[parent.production.index()][parent.dot as usize];
                    rest.push(corners.climb_number(corners.lhs(item.production), next));
                }
                rest.append(&mut parts(corners, parent.production, parent.dot as usize + 1, replay));
                (*item, self.edge) = (parent, edge);
            }
            Step::Climb(side, production) | Step::Empty(side, production) => {
                let rest: &mut Vec<u32> = &mut self.sides[side].rest;
                let to: u32 = corners.climb(rest[0]).map_or(rest[0], |climb| climb.to);
                // A climb has already matched the first symbol of its production.
                let matched: usize = usize::from(matches!(step, Step::Climb(..)));
                let mut longer: Vec<u32> = parts(corners, production, matched, replay);
                rest[0] = corners.climb_number(corners.lhs(production), to);
                longer.append(rest);
                *rest = longer;
            }
            Step::Arrive(side) => _ = self.sides[side].rest.remove(0),
            Step::Match(symbol) => {
                for Side { rest, .. } in &mut self.sides {
                    if rest[0] < corners.nonterminals {
                        rest[0] = corners.climb_number(symbol, rest[0])
                    } else {
                        _ = rest.remove(0)
                    }
                }
                self.awaited = None;
            }
        }
    }

    /// Whether both are whole trees of one nonterminal.
    pub fn is_ambiguity(&self, corners: &Corners<'_>) -> bool {
        let [left, right] = &self.sides;
        let whole = |side: &Side| -> bool { side.rest.is_empty() && side.item.dot == 0 };
        whole(left) && whole(right) && corners.lhs(left.item.production) == corners.lhs(right.item.production)
    }
}
