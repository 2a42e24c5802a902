//! How far a tree must grow to the left before a certain terminal can follow it.

use super::corners::Corners;
use crate::support::{BitSet, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each nonterminal, the fewest symbols before it in a tree that has `terminal` straight after it. It is `None` where
/// there is no such tree. The parser's state may ask for more.
pub fn distances(corners: &Corners<'_>, terminal: TerminalId) -> Vec<Option<usize>> {
    let count: usize = corners.nonterminals as usize;
    // For each nonterminal, those that can end it, each with the number of symbols before it.
    let mut endings: Vec<Vec<(usize, usize)>> = vec![Vec::new(); count];
    let mut queue: BinaryHeap<Reverse<(usize, usize)>> = BinaryHeap::new();
    for (production, rhs) in corners.grammar.productions.iter().zip(&corners.rhs) {
        for (position, &symbol) in rhs.iter().enumerate().filter(|&(_, &symbol)| symbol < corners.nonterminals) {
            let mut first = BitSet::new(corners.grammar.terminals.len());
            if corners.add_first(&rhs[position + 1..], &mut first) {
                endings[production.lhs.index()].push((symbol as usize, position));
            }
            if first.contains(terminal.index()) {
                queue.push(Reverse((0, symbol as usize)));
            }
        }
    }
    let mut distances: Vec<Option<usize>> = vec![None; count];
    while let Some(Reverse((distance, rule))) = queue.pop() {
        if distances[rule].is_none() {
            distances[rule] = Some(distance);
            queue.extend(endings[rule].iter().map(|&(last, before)| Reverse((distance + before, last))));
        }
    }
    distances
}
