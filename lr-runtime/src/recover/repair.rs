//! Finds the cheapest insertions and deletions after which the parser can take a few tokens.
//!
//! This is CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020), with a budget in
//! steps for their timeout. Only the best repair is wanted, so equal parsers are dropped where the paper merges them.

use super::habits::{Edit, Habits, Odds};
use super::trial::{Attempt, Trial};
use crate::machine::mix;
use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};
use lr_tables::TerminalIdx;

/// A repair works if this many tokens can be taken after it.
pub const SHIFTS: usize = 3;

/// Repairs are ranked by how many tokens they get through, up to this many.
const HORIZON: usize = 250;

/// A repair that gets through fewer than this may lose to one that costs one more.
pub const SHORT: usize = 25;

#[derive(Clone, Copy)]
struct Candidate {
    attempt: Attempt,
    /// The candidate before it, and the edit between.
    previous: Option<(usize, Edit)>,
    /// The shifts since the last other edit.
    shifts: usize,
    /// The tokens shifted or deleted in all, and those deleted.
    read: usize,
    deleted: usize,
    /// Whether it inserts something only for the next token to close it, as `(` before a stray `)`.
    has_empty_pair: bool,
    /// Whether it starts by putting a literal in place of a token that is spelt much like it.
    respells: bool,
    /// Whether it inserts a bracket inside which `layout` sees no line ends.
    hides_lines: bool,
    odds: Odds,
}

impl Candidate {
    /// Orders repairs that cost the same and get equally far, with the better first.
    fn rank(&self, other: &Self) -> Ordering {
        let traits = |it: &Self| -> (bool, bool) { (it.has_empty_pair, !it.respells) };
        traits(self).cmp(&traits(other)).then(other.odds.value.total_cmp(&self.odds.value))
    }
}

struct Search<'t, 'a> {
    trial: &'t mut Trial<'a>,
    candidates: Vec<Candidate>,
    /// The candidate for each parser that has been reached, by its hash.
    seen: BTreeMap<u64, usize>,
    /// The first candidate of the highest cost.
    level: usize,
    habits: &'t Habits,
    /// The literals that are spelt much like the offending token.
    alike: &'t [TerminalIdx],
    /// The terminals to insert. Of equally good repairs the first wins, so the commonest is first.
    terminals: Vec<TerminalIdx>,
}

/// A repair.
pub struct Found {
    pub edits: Vec<Edit>,
    /// What comes of them, a few tokens later.
    pub attempt: Attempt,
    /// How many tokens it gets through.
    pub reach: usize,
}

/// The best repair that can be found before the trial's steps reach `limit`.
pub fn search(trial: &mut Trial<'_>, limit: usize, habits: &Habits, alike: &[TerminalIdx]) -> Option<Found> {
    let attempt: Attempt = trial.origin;
    let candidates: Vec<Candidate> = alloc::vec![Candidate {
        attempt,
        previous: None,
        shifts: 0,
        read: 0,
        deleted: 0,
        has_empty_pair: false,
        respells: false,
        hides_lines: false,
        odds: habits.start()
    }];
    let mut terminals: Vec<TerminalIdx> = trial.terminals().collect();
    terminals.sort_by_key(|&terminal| Reverse(habits.uses[terminal.0]));
    let mut search: Search<'_, '_> =
        Search { trial, candidates, seen: BTreeMap::new(), level: 0, habits, alike, terminals };
    // How far it gets, and its candidate.
    let mut best: Option<(usize, usize)> = None;
    while search.level < search.candidates.len() && search.trial.steps() < limit {
        let is_second: bool = best.is_some();
        let mut successes: Vec<usize> = search.shift_all(limit);
        successes.sort_by(|&one, &other| search.candidates[one].rank(&search.candidates[other]));
        for &index in &successes {
            let Candidate { attempt, read, hides_lines, .. } = search.candidates[index];
            let reach: usize = read + search.trial.reach(attempt, HORIZON.saturating_sub(read));
            // If such a bracket is not the missing one, every later line is an error.
            if hides_lines && reach < SHORT {
                continue;
            }
            if best.is_none_or(|(farthest, _)| reach > farthest + if is_second { SHIFTS } else { 0 }) {
                best = Some((reach, index));
            }
            if reach >= HORIZON || search.trial.steps() >= limit {
                break;
            }
        }
        if is_second || best.is_some_and(|(reach, _)| reach >= SHORT) {
            break;
        }
        search.edit_all(limit);
    }
    let back =
        core::iter::successors(search.candidates[best?.1].previous, |&(before, _)| search.candidates[before].previous);
    let mut edits: Vec<Edit> = back.map(|(_, edit)| edit).skip_while(|&edit| edit == Edit::Shift).collect();
    edits.reverse();
    Some(Found { edits, attempt: search.candidates[best?.1].attempt, reach: best?.0 })
}

impl Search<'_, '_> {
    /// Adds what shifts make of the costliest candidates, which costs nothing. Returns those that are repairs.
    fn shift_all(&mut self, limit: usize) -> Vec<usize> {
        let mut index: usize = self.level;
        let mut successes: Vec<usize> = Vec::new();
        while let Some(&candidate) = self.candidates.get(index) {
            if candidate.attempt.accepted || candidate.shifts == SHIFTS {
                successes.push(index);
            } else if self.trial.steps() < limit {
                let next: Option<Attempt> = self.trial.shift(candidate.attempt);
                self.add(index, Edit::Shift, next);
            }
            index += 1;
        }
        successes
    }

    /// Adds the candidates that cost one more than the costliest.
    fn edit_all(&mut self, limit: usize) {
        let cheaper: usize = core::mem::replace(&mut self.level, self.candidates.len());
        for index in cheaper..self.level {
            let Candidate { attempt, previous, shifts, .. } = self.candidates[index];
            if self.trial.steps() >= limit || attempt.accepted || shifts == SHIFTS {
                continue;
            }
            // To insert after a deletion is the same as to insert before it.
            let insertable: usize = if matches!(previous, Some((_, Edit::Delete))) { 0 } else { self.trial.end().0 };
            for rank in 0..insertable {
                let terminal: TerminalIdx = self.terminals[rank];
                let next: Option<Attempt> = self.trial.insert(attempt, terminal);
                self.add(index, Edit::Insert(terminal), next);
            }
            let next: Option<Attempt> = self.trial.delete(attempt);
            self.add(index, Edit::Delete, next);
        }
    }

    /// Whether candidate `from` only inserts a literal, which the shift of another to `after` takes off the stack again.
    fn closes_insertion(&self, from: usize, after: Attempt) -> bool {
        let Candidate { attempt, previous: Some((0, Edit::Insert(inserted))), .. } = self.candidates[from] else {
            return false;
        };
        !after.accepted
            && self.trial.depth(after) <= self.trial.depth(attempt)
            && self.trial.names.literal(inserted).is_some()
            && self.trial.last_read(after).is_some_and(|shifted| self.trial.names.literal(shifted).is_some())
    }

    fn add(&mut self, from: usize, edit: Edit, attempt: Option<Attempt>) {
        let Some(attempt) = attempt else { return };
        let before: Candidate = self.candidates[from];
        let is_shift: bool = edit == Edit::Shift;
        let is_delete: bool = edit == Edit::Delete;
        let new: Candidate = Candidate {
            attempt,
            previous: Some((from, edit)),
            shifts: if is_shift { before.shifts + 1 } else { 0 },
            read: before.read + usize::from(is_shift || is_delete),
            deleted: before.deleted + usize::from(is_delete),
            has_empty_pair: before.has_empty_pair || is_shift && self.closes_insertion(from, attempt),
            respells: match edit {
                Edit::Insert(terminal) if from == 0 => self.alike.contains(&terminal),
                _ => before.respells && (before.read > 0 || is_delete),
            },
            hides_lines: before.hides_lines
                || !is_shift
                    && self.trial.cursor(attempt).context.brackets > self.trial.cursor(before.attempt).context.brackets,
            odds: self.habits.after(before.odds, edit, self.trial.last_read(attempt)),
        };
        let traits: [usize; 4] = [attempt.at, new.shifts, new.deleted, usize::from(is_delete)];
        match self.seen.entry(traits.into_iter().fold(self.trial.hash(attempt), mix)) {
            Entry::Vacant(entry) => {
                entry.insert(self.candidates.len());
                self.candidates.push(new);
            }
            // Candidates are made in order of cost and then of shifts, so nothing has been made from such a twin yet.
            Entry::Occupied(entry) => {
                let twin: usize = *entry.get();
                if twin >= self.level && twin > from && new.rank(&self.candidates[twin]).is_lt() {
                    self.candidates[twin] = new;
                }
            }
        }
    }
}
