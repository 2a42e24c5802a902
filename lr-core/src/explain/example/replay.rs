//! Turns the steps of a search into the moves of two parses, and checks them against the table.
//!
//! The search knows only the grammar. This is where an example that precedence has ruled out is dropped.

use super::Example;
use super::corners::{Climb, Corners};
use super::edge::Edge;
use super::pair::{Pair, Step, ended};
use crate::automaton::Item;
use crate::explain::{cause::Clash, subject::Subject, tree::Move};
use crate::support::{StateId, Symbol};

/// How many states are tried as the origin. The states of one edge seldom differ in what they allow.
const MOST_ORIGINS: usize = 8;

/// The example that `steps` make of `clash`, if the table allows both parses from one of `origins`.
pub fn replay(
    subject: &Subject<'_>,
    corners: &mut Corners<'_>,
    clash: &Clash,
    steps: &[Step],
    origins: &[StateId],
) -> Option<Example> {
    let mut pair = Pair::new(corners, clash, Edge::default(), true);
    let mut prefix: Vec<Symbol> = Vec::new();
    let mut moves: [Vec<Move>; 2] = Default::default();
    reduce(&mut pair, &mut moves);
    for &step in steps {
        let Item { production, dot } = pair.sides[0].item;
        match step {
            Step::Retreat(_) => prefix.insert(0, corners.symbol(corners.rhs[production.index()][dot as usize - 1])),
            Step::Match(symbol) => moves.iter_mut().for_each(|moves| moves.push(Move::Shift(corners.symbol(symbol)))),
            _ => {}
        }
        pair.take(corners, step, true);
        reduce(&mut pair, &mut moves);
    }
    let mut example = Example { clash: clash.clone(), origin: StateId(0), state: StateId(0), prefix, moves };
    let [left, right]: [Vec<Move>; 2] = [0, 1].map(|side| example.all_moves(side));
    let allows =
        |&origin: &StateId| subject.allows(origin, &[&left, &right], Some((example.prefix.len(), clash.terminal)));
    example.origin = origins.iter().copied().take(MOST_ORIGINS).find(allows)?;
    example.state = example.prefix.iter().try_fold(example.origin, |state, &symbol| subject.target(state, symbol))?;
    example.moves.iter_mut().zip(pair.sides).for_each(|(moves, side)| moves.extend(ending(corners, &side.rest)));
    Some(example)
}

/// Reduces the productions that end at the front of each side.
fn reduce(pair: &mut Pair, moves: &mut [Vec<Move>; 2]) {
    for (side, moves) in pair.sides.iter_mut().zip(moves) {
        let count: usize = side.rest.iter().map_while(|&part| ended(part)).count();
        moves.extend(side.rest.drain(..count).filter_map(ended).map(Move::Reduce));
    }
}

/// The moves that get through `rest` by a short way.
fn ending(corners: &Corners<'_>, rest: &[u32]) -> Vec<Move> {
    let mut moves: Vec<Move> = Vec::new();
    for &part in rest {
        if let Some(production) = ended(part) {
            moves.push(Move::Reduce(production));
        } else if let Some(&Climb { from, to, .. }) = corners.climb(part) {
            for step in corners.shortest_climb(from, to) {
                moves.extend(corners.rhs[step.index()][1..].iter().map(|&symbol| Move::Shift(corners.symbol(symbol))));
                moves.push(Move::Reduce(step));
            }
        } else {
            moves.push(Move::Shift(corners.symbol(part)));
        }
    }
    moves
}
