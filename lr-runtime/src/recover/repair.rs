//! Finds the cheapest insertions and deletions after which the parser can take a few tokens.
//!
//! This is CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020), with a budget in
//! steps for their timeout. Only the best repair is wanted, so equal parsers are dropped where the paper merges them.

use super::Edit;
use super::stacks::mix;
use super::trial::{Parser, Trial};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A repair works if this many tokens can be taken after it.
pub const SHIFTS: usize = 3;

/// Repairs are ranked by how many tokens they get through, up to this many.
const HORIZON: usize = 250;

/// A repair that gets through fewer than this may lose to one that costs one more.
const SHORT: usize = 25;

#[derive(Clone, Copy)]
struct Node {
    parser: Parser,
    /// The node before it, and the edit between.
    previous: Option<(usize, Edit)>,
    /// The shifts since the last other edit.
    shifts: usize,
    /// The tokens shifted or deleted in all, and those deleted.
    read: usize,
    deleted: usize,
    /// Whether it inserts something only for the next token to close it, as `(` before a stray `)`.
    has_empty_pair: bool,
}

struct Search<'t, 'a> {
    trial: &'t mut Trial<'a>,
    nodes: Vec<Node>,
    seen: BTreeSet<u64>,
    /// The terminals to insert. Of equally good repairs the first wins, so the commonest is first.
    terminals: Vec<usize>,
}

/// The best repair that `budget` steps can find. `uses` says how often the input has had each terminal so far.
pub fn search(trial: &mut Trial<'_>, budget: usize, uses: &[usize]) -> Option<Vec<Edit>> {
    let (limit, parser): (usize, Parser) = (trial.steps + budget, trial.parser(0)?);
    let nodes: Vec<Node> =
        alloc::vec![Node { parser, previous: None, shifts: 0, read: 0, deleted: 0, has_empty_pair: false }];
    let mut terminals: Vec<usize> = (0..trial.end()).collect();
    terminals.sort_by_key(|&terminal| Reverse(uses[terminal]));
    let mut search: Search<'_, '_> = Search { trial, nodes, seen: BTreeSet::new(), terminals };
    // How far it gets, and its node.
    let mut best: Option<(usize, usize)> = None;
    let mut level: usize = 0;
    while level < search.nodes.len() && search.trial.steps < limit {
        let is_second: bool = best.is_some();
        let mut successes: Vec<usize> = search.shift_all(level, limit);
        // Of repairs that get equally far, the one that makes no empty pair wins, and then the one that deletes least.
        successes.sort_by_key(|&index| (search.nodes[index].has_empty_pair, search.nodes[index].deleted));
        for &index in &successes {
            let Node { parser, read, .. } = search.nodes[index];
            let reach: usize = read + search.trial.reach(parser, HORIZON.saturating_sub(read));
            if best.is_none_or(|(farthest, _)| reach > farthest + if is_second { SHIFTS } else { 0 }) {
                best = Some((reach, index));
            }
            if reach >= HORIZON || search.trial.steps >= limit {
                break;
            }
        }
        if is_second || best.is_some_and(|(reach, _)| reach >= SHORT) {
            break;
        }
        let next: usize = search.nodes.len();
        search.edit_all(level, limit);
        level = next;
    }
    let back = core::iter::successors(search.nodes[best?.1].previous, |&(before, _)| search.nodes[before].previous);
    let mut edits: Vec<Edit> = back.map(|(_, edit)| edit).skip_while(|&edit| edit == Edit::Shift).collect();
    edits.reverse();
    Some(edits)
}

impl Search<'_, '_> {
    /// Adds what shifts make of the nodes from `level` on, which costs nothing. Returns those that are repairs.
    fn shift_all(&mut self, level: usize, limit: usize) -> Vec<usize> {
        let (mut index, mut successes): (usize, Vec<usize>) = (level, Vec::new());
        while let Some(&node) = self.nodes.get(index) {
            if node.parser.accepted || node.shifts == SHIFTS {
                successes.push(index);
            } else if self.trial.steps < limit {
                let next: Option<Parser> = self.trial.shift(node.parser);
                self.add(index, Edit::Shift, next);
            }
            index += 1;
        }
        successes
    }

    /// Adds the nodes that cost one more than those from `level` on.
    fn edit_all(&mut self, level: usize, limit: usize) {
        for index in level..self.nodes.len() {
            let Node { parser, previous, shifts, .. } = self.nodes[index];
            if self.trial.steps >= limit || parser.accepted || shifts == SHIFTS {
                continue;
            }
            // To insert after a deletion is the same as to insert before it.
            let insertable: usize = if matches!(previous, Some((_, Edit::Delete))) { 0 } else { self.trial.end() };
            for rank in 0..insertable {
                let terminal: usize = self.terminals[rank];
                let next: Option<Parser> = self.trial.insert(parser, terminal);
                self.add(index, Edit::Insert(terminal), next);
            }
            let next: Option<Parser> = self.trial.delete(parser);
            self.add(index, Edit::Delete, next);
        }
    }

    /// Whether node `from` only inserts a literal, which the shift of another to `after` takes off the stack again.
    fn closes_insertion(&self, from: usize, after: Parser) -> bool {
        let Node { parser, previous: Some((0, Edit::Insert(inserted))), .. } = self.nodes[from] else { return false };
        !after.accepted
            && self.trial.stacks.depth(after.top) <= self.trial.stacks.depth(parser.top)
            && self.trial.is_literal(inserted)
            && self.trial.last_read(after).is_some_and(|shifted| self.trial.is_literal(shifted))
    }

    fn add(&mut self, from: usize, edit: Edit, parser: Option<Parser>) {
        let Some(parser) = parser else { return };
        let Node { shifts, read, deleted, .. } = self.nodes[from];
        let (is_shift, is_delete): (bool, bool) = (edit == Edit::Shift, edit == Edit::Delete);
        let shifts: usize = if is_shift { shifts + 1 } else { 0 };
        let (read, deleted): (usize, usize) =
            (read + usize::from(is_shift || is_delete), deleted + usize::from(is_delete));
        let traits: [usize; 4] = [parser.at, shifts, deleted, usize::from(is_delete)];
        if self.seen.insert(traits.into_iter().fold(self.trial.stacks.hash(parser.top), mix)) {
            let has_empty_pair: bool =
                self.nodes[from].has_empty_pair || is_shift && self.closes_insertion(from, parser);
            self.nodes.push(Node { parser, previous: Some((from, edit)), shifts, read, deleted, has_empty_pair });
        }
    }
}
