//! Two partial parse trees over the same symbols, one for each way out of a conflict, and the steps that grow them.
//!
//! Each side is its outermost item, whose dot is at the shared left edge, and what it still has to match on the right.

use super::corners::Corners;
use crate::automaton::Item;
use crate::support::ProductionId;

/// In a replay, a part with this bit ends the production in its other bits.
pub const END_OF: u32 = 1 << 31;

#[derive(Clone, Debug)]
pub struct Side {
    pub item: Item,
    /// Symbols and climbs, the next one first.
    pub rest: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Pair {
    pub sides: [Side; 2],
    /// The states that the parser may be in at the left end.
    pub edge: u32,
    /// Whether the conflict's terminal is still to be matched.
    pub waiting: bool,
}

/// A step. A `usize` is the side that takes it.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Both dots move left over one symbol, to this edge.
    Retreat(u32),
    /// The side's tree goes under this item at this edge: as its next symbol, or if `true` somewhere down its left.
    Rise(usize, Item, u32, bool),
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
        parts.push(END_OF | production.0);
    }
    parts
}

impl Pair {
    pub fn new(corners: &Corners<'_>, items: [Item; 2], edge: u32, replay: bool) -> Self {
        let side =
            |item: Item| -> Side { Side { item, rest: parts(corners, item.production, item.dot as usize, replay) } };
        Self { sides: items.map(side), edge, waiting: true }
    }

    /// Takes `step`. In a `replay` the ends of productions are kept among the parts; none may be in front.
    pub fn take(&mut self, corners: &mut Corners<'_>, step: Step, replay: bool) {
        match step {
            Step::Retreat(edge) => {
                self.sides.iter_mut().for_each(|side| side.item.dot -= 1);
                self.edge = edge;
            }
            Step::Rise(side, parent, edge, distant) => {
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
                let (to, from): (u32, usize) = corners.climb(rest[0]).map_or((rest[0], 0), |climb| (climb.to, 1));
                let mut longer: Vec<u32> = parts(corners, production, from, replay);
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
                self.waiting = false;
            }
        }
    }

    /// Whether both are whole trees of one nonterminal.
    pub fn is_ambiguity(&self, corners: &Corners<'_>) -> bool {
        let [left, right] = &self.sides;
        let whole = |side: &Side| -> bool { side.rest.is_empty() && side.item.dot == 0 };
        whole(left) && whole(right) && corners.lhs(left.item.production) == corners.lhs(right.item.production)
    }

    /// Writes all of it as numbers.
    pub fn encode(&self, key: &mut Vec<u32>) {
        let [left, right] = &self.sides;
        key.clear();
        key.extend_from_slice(&[self.edge, self.waiting as u32, left.item.production.0, left.item.dot]);
        key.extend_from_slice(&[right.item.production.0, right.item.dot, left.rest.len() as u32]);
        key.extend_from_slice(&left.rest);
        key.extend_from_slice(&right.rest);
    }

    pub fn decode(key: &[u32]) -> Self {
        let (left, right): (&[u32], &[u32]) = key[7..].split_at(key[6] as usize);
        let side = |at: usize, rest: &[u32]| Side {
            item: Item { production: ProductionId(key[at]), dot: key[at + 1] },
            rest: rest.to_vec(),
        };
        Self { sides: [side(2, left), side(4, right)], edge: key[0], waiting: key[1] == 1 }
    }
}
