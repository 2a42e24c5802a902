//! Finds the cheapest insertions and deletions after which the parser can take a few tokens.
//!
//! This is CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020), with a budget in
//! steps for their timeout. Only the best repair is wanted, so equal parsers are dropped where the paper merges them.

use super::Edit;
use crate::machine::mix;
use crate::trial::{Reading, Trial};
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
struct Candidate {
    reading: Reading,
    /// The candidate before it, and the edit between.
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
    candidates: Vec<Candidate>,
    seen: BTreeSet<u64>,
    /// The terminals to insert. Of equally good repairs the first wins, so the commonest is first.
    terminals: Vec<usize>,
}

/// The best repair that `budget` steps can find. `uses` says how often the input has had each terminal so far.
pub fn search(trial: &mut Trial<'_>, budget: usize, uses: &[usize]) -> Option<Vec<Edit>> {
    let limit: usize = trial.steps + budget;
    let reading: Reading = trial.start(0)?;
    let candidates: Vec<Candidate> =
        alloc::vec![Candidate { reading, previous: None, shifts: 0, read: 0, deleted: 0, has_empty_pair: false }];
    let mut terminals: Vec<usize> = trial.terminals().collect();
    terminals.sort_by_key(|&terminal| Reverse(uses[terminal]));
    let mut search: Search<'_, '_> = Search { trial, candidates, seen: BTreeSet::new(), terminals };
    // How far it gets, and its candidate.
    let mut best: Option<(usize, usize)> = None;
    let mut level: usize = 0;
    while level < search.candidates.len() && search.trial.steps < limit {
        let is_second: bool = best.is_some();
        let mut successes: Vec<usize> = search.shift_all(level, limit);
        // Of repairs that get equally far, the one that makes no empty pair wins, and then the one that deletes least.
        successes.sort_by_key(|&index| (search.candidates[index].has_empty_pair, search.candidates[index].deleted));
        for &index in &successes {
            let Candidate { reading, read, .. } = search.candidates[index];
            let reach: usize = read + search.trial.reach(reading, HORIZON.saturating_sub(read));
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
        let next: usize = search.candidates.len();
        search.edit_all(level, limit);
        level = next;
    }
    let back =
        core::iter::successors(search.candidates[best?.1].previous, |&(before, _)| search.candidates[before].previous);
    let mut edits: Vec<Edit> = back.map(|(_, edit)| edit).skip_while(|&edit| edit == Edit::Shift).collect();
    edits.reverse();
    Some(edits)
}

impl Search<'_, '_> {
    /// Adds what shifts make of the candidates from `level` on, which costs nothing. Returns those that are repairs.
    fn shift_all(&mut self, level: usize, limit: usize) -> Vec<usize> {
        let mut index: usize = level;
        let mut successes: Vec<usize> = Vec::new();
        while let Some(&candidate) = self.candidates.get(index) {
            if candidate.reading.accepted || candidate.shifts == SHIFTS {
                successes.push(index);
            } else if self.trial.steps < limit {
                let next: Option<Reading> = self.trial.shift(candidate.reading);
                self.add(index, Edit::Shift, next);
            }
            index += 1;
        }
        successes
    }

    /// Adds the candidates that cost one more than those from `level` on.
    fn edit_all(&mut self, level: usize, limit: usize) {
        for index in level..self.candidates.len() {
            let Candidate { reading, previous, shifts, .. } = self.candidates[index];
            if self.trial.steps >= limit || reading.accepted || shifts == SHIFTS {
                continue;
            }
            // To insert after a deletion is the same as to insert before it.
            let insertable: usize = if matches!(previous, Some((_, Edit::Delete))) { 0 } else { self.trial.end() };
            for rank in 0..insertable {
                let terminal: usize = self.terminals[rank];
                let next: Option<Reading> = self.trial.insert(reading, terminal);
                self.add(index, Edit::Insert(terminal), next);
            }
            let next: Option<Reading> = self.trial.delete(reading);
            self.add(index, Edit::Delete, next);
        }
    }

    /// Whether candidate `from` only inserts a literal, which the shift of another to `after` takes off the stack again.
    fn closes_insertion(&self, from: usize, after: Reading) -> bool {
        let Candidate { reading, previous: Some((0, Edit::Insert(inserted))), .. } = self.candidates[from] else {
            return false;
        };
        !after.accepted
            && self.trial.branches.depth(after.top) <= self.trial.branches.depth(reading.top)
            && self.trial.is_literal(inserted)
            && self.trial.last_read(after).is_some_and(|shifted| self.trial.is_literal(shifted))
    }

    fn add(&mut self, from: usize, edit: Edit, reading: Option<Reading>) {
        let Some(reading) = reading else { return };
        let Candidate { shifts, read, deleted, .. } = self.candidates[from];
        let is_shift: bool = edit == Edit::Shift;
        let is_delete: bool = edit == Edit::Delete;
        let shifts: usize = if is_shift { shifts + 1 } else { 0 };
        let read: usize = read + usize::from(is_shift || is_delete);
        let deleted: usize = deleted + usize::from(is_delete);
        let traits: [usize; 4] = [reading.at, shifts, deleted, usize::from(is_delete)];
        if self.seen.insert(traits.into_iter().fold(self.trial.branches.hash(reading.top), mix)) {
            let has_empty_pair: bool =
                self.candidates[from].has_empty_pair || is_shift && self.closes_insertion(from, reading);
            self.candidates.push(Candidate {
                reading,
                previous: Some((from, edit)),
                shifts,
                read,
                deleted,
                has_empty_pair,
            });
        }
    }
}
