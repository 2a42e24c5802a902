//! Finds the cheapest insertions and deletions after which the parser can take a few tokens, and goes on well.
//!
//! This is CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020), with a budget in
//! steps for their timeout. Only the best repair is wanted, so equal parsers are dropped where the paper merges them. Here
//! edits differ in cost, and a repair also pays for how it ends.

use super::habits::{Edit, Habits, Odds};
use super::judge::{Verdict, follow};
use super::trial::{Attempt, Step, Trial};
use crate::machine::mix;
use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};
use core::ops::Range;
use lr_tables::{Pairing, TerminalIdx};

/// A repair works if this many tokens can be taken after it.
pub const SHIFTS: usize = 3;

/// What most edits cost. To close a pair costs one less, and so does to delete a token that was just replaced.
const EDIT: usize = 2;

/// What it costs to open a pair, which is the most.
const OPENING: usize = 3;

/// What it costs to abandon the end of a line that was left unfinished, and to drop all of a line.
const ABANDONING: usize = 5;
const DROPPING: usize = 7;

/// No more symbols or tokens of a line than this are dropped, and no more tokens with those of the pairs that it opens.
const LONGEST_LINE: usize = 32;
const MOST_DROPPED: usize = 1_000;

/// Once there is some repair, the search for a better one may take this many steps.
const STEPS_TO_IMPROVE: usize = 10_000;

/// The candidates that were made within the limit may take this many steps more.
const STEPS_TO_FINISH: usize = 2_000;

/// What it costs to insert a terminal with this `pairing`.
pub fn cost(pairing: Pairing) -> usize {
    match (pairing.has(Pairing::OPENS), pairing.has(Pairing::CLOSES)) {
        (true, false) => OPENING,
        (false, true) => EDIT - 1,
        _ => EDIT,
    }
}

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
    /// Whether it starts by putting a literal in place of a token that is spelt much like it.
    respells: bool,
    odds: Odds,
}

impl Candidate {
    /// Orders repairs that cost the same and end equally well, with the better first.
    fn rank(&self, other: &Self) -> Ordering {
        other.respells.cmp(&self.respells).then(other.odds.value.total_cmp(&self.odds.value))
    }

    fn is_repair(&self) -> bool {
        self.attempt.accepted || self.shifts == SHIFTS
    }
}

struct Search<'t, 'a> {
    trial: &'t mut Trial<'a>,
    limit: usize,
    /// In order of cost.
    candidates: Vec<Candidate>,
    /// For each cost so far, its first candidate.
    levels: Vec<usize>,
    /// The candidate for each parser that has been reached, by its hash.
    seen: BTreeMap<u64, usize>,
    habits: &'t Habits,
    /// The literals that are spelt much like the offending token.
    alike: &'t [TerminalIdx],
    /// The terminals to insert, by their cost. Of equally good repairs the first wins, so the likeliest is first.
    terminals: [Vec<TerminalIdx>; OPENING],
    best: Option<Found>,
}

/// A repair.
pub struct Found {
    pub edits: Vec<Edit>,
    /// What comes of them, a few tokens later.
    pub attempt: Attempt,
    pub verdict: Verdict,
    /// What the edits and the end cost together.
    total: usize,
}

/// The best repair that can be found before the trial's steps reach `limit`. If the origin takes a few tokens as it is, that
/// may have no edit.
pub fn search(trial: &mut Trial<'_>, limit: usize, habits: &Habits, alike: &[TerminalIdx]) -> Option<Found> {
    let (attempt, names) = (trial.origin, trial.names);
    let first =
        Candidate { attempt, previous: None, shifts: 0, read: 0, deleted: 0, respells: false, odds: habits.start() };
    let mut order: Vec<TerminalIdx> = trial.insertable().collect();
    order.sort_by_cached_key(|&terminal| {
        let text: &str = names.literal(terminal).unwrap_or_default();
        (Reverse(habits.uses[terminal.0]), !matches!(text, "," | ";"), text.starts_with(char::is_alphabetic))
    });
    let mut terminals: [Vec<TerminalIdx>; OPENING] = Default::default();
    // Text that is no token may be tokens of another mode, and one is as likely to lack its opening as its end.
    let is_token: bool = trial.next(&mut { attempt }).terminal.is_some();
    for terminal in order {
        terminals[if is_token { cost(names.pairing(terminal)) } else { EDIT } - 1].push(terminal);
    }
    let (candidates, levels, seen) = (alloc::vec![first], alloc::vec![0], BTreeMap::new());
    let mut search: Search<'_, '_> =
        Search { trial, limit, candidates, levels, seen, habits, alike, terminals, best: None };
    for cost in 0.. {
        let is_exhausted: bool = cost > OPENING && search.levels[cost - OPENING] == search.candidates.len();
        let is_over: bool = is_exhausted || !search.has_steps();
        if cost == ABANDONING || is_over && cost < ABANDONING {
            search.try_losing_line();
        }
        if is_over || search.best.as_ref().is_some_and(|best| best.total <= cost) {
            break;
        } else if cost > 0 {
            search.edit_all(cost);
        }
        search.judge_all(cost);
    }
    search.best
}

impl Search<'_, '_> {
    fn has_steps(&self) -> bool {
        self.trial.steps() < self.limit
    }

    /// Adds the candidates of this `cost` that end with an edit.
    fn edit_all(&mut self, cost: usize) {
        self.levels.push(self.candidates.len());
        for extra in 1..=OPENING.min(cost) {
            let level: Range<usize> = self.levels[cost - extra]..self.levels[cost - extra + 1];
            for index in level {
                let candidate @ Candidate { attempt, previous, .. } = self.candidates[index];
                if !self.has_steps() || candidate.is_repair() {
                    continue;
                }
                // To insert after a deletion is the same as to insert before it.
                let (may_insert, deletion): (bool, usize) = match previous {
                    Some((_, Edit::Delete)) => (false, EDIT),
                    Some((_, Edit::Insert(terminal))) if self::cost(self.trial.names.pairing(terminal)) >= EDIT => {
                        (true, EDIT - 1)
                    }
                    _ => (true, EDIT),
                };
                for rank in 0..if may_insert { self.terminals[extra - 1].len() } else { 0 } {
                    let terminal: TerminalIdx = self.terminals[extra - 1][rank];
                    let next: Option<Attempt> = self.trial.insert(attempt, terminal);
                    self.add(index, Edit::Insert(terminal), next);
                }
                if extra == deletion {
                    let next: Option<Attempt> = self.trial.delete(attempt);
                    self.add(index, Edit::Delete, next);
                }
            }
        }
    }

    /// Adds what shifts make of the candidates of this `cost`, which costs nothing, and judges those that are repairs.
    fn judge_all(&mut self, cost: usize) {
        let (mut index, limit): (usize, usize) = (self.levels[cost], self.limit + STEPS_TO_FINISH);
        let mut repairs: Vec<usize> = Vec::new();
        while let Some(&candidate) = self.candidates.get(index) {
            if candidate.is_repair() {
                repairs.push(index);
            } else if self.trial.steps() < limit {
                let next: Option<Attempt> = self.trial.shift(candidate.attempt);
                self.add(index, Edit::Shift, next);
            }
            index += 1;
        }
        repairs.sort_by(|&one, &other| self.candidates[one].rank(&self.candidates[other]));
        for index in repairs {
            let steps = core::iter::successors(self.candidates[index].previous, |&(before, _)| {
                self.candidates[before].previous
            });
            let mut edits: Vec<Edit> = steps.map(|(_, edit)| edit).skip_while(|&edit| edit == Edit::Shift).collect();
            edits.reverse();
            if self.offer(edits, self.candidates[index].attempt, cost) || self.trial.steps() >= limit {
                break;
            }
        }
    }

    /// Judges `edits` of this `cost`, which lead to `attempt`. Says whether they end well.
    fn offer(&mut self, edits: Vec<Edit>, attempt: Attempt, cost: usize) -> bool {
        let Some(course) = follow(self.trial, &edits) else { return false };
        let verdict: Verdict = course.judge(self.trial);
        let total: usize = cost + verdict.penalty;
        if self
            .best
            .as_ref()
            .is_none_or(|best| (total, Reverse(verdict.reach)) < (best.total, Reverse(best.verdict.reach)))
        {
            self.best = Some(Found { edits, attempt, verdict, total });
        }
        self.limit = self.limit.min(self.trial.steps() + STEPS_TO_IMPROVE);
        verdict.penalty == 0
    }

    /// Offers to give up the line of the error: as little as will do if that line is over, and else all of it.
    fn try_losing_line(&mut self) {
        let most: usize = self.trial.line_symbols.min(LONGEST_LINE);
        let first: Step = self.trial.next(&mut { self.trial.origin });
        if first.indent.is_some() || first.ends_line {
            for count in 1..=most {
                if self.try_losing(count, 0, ABANDONING) {
                    return;
                }
            }
        }
        let (symbols, indent) = first.indent.map_or((most, self.trial.nesting.indent), |indent| (0, indent));
        let (mut attempt, mut step, mut open): (Attempt, Step, usize) = (self.trial.origin, first, 0);
        let mut has_lines: bool = false;
        // It goes past the end of the line only inside a pair which that opens, and which is indented as it should be.
        for tokens in 1.. {
            let pairing: Pairing = self.trial.pairing(step);
            open =
                (open + usize::from(pairing.has(Pairing::OPENS))).saturating_sub(pairing.has(Pairing::CLOSES).into());
            let Some(next) = self.trial.delete(attempt).filter(|_| tokens <= MOST_DROPPED) else { return };
            (attempt, step) = (next, self.trial.next(&mut { next }));
            let goes_on: bool =
                step.indent.is_none_or(|it| it > indent || self.trial.pairing(step).has(Pairing::CLOSES));
            let is_at_end: bool = (step.indent.is_some() || step.ends_line) && (open == 0 || !goes_on);
            let may_stop: bool = is_at_end || open == 0 && pairing.has(Pairing::CLOSES) && has_lines;
            has_lines |= step.indent.is_some();
            let ends_well: bool = may_stop
                && (self.try_losing(symbols, tokens, DROPPING) || symbols > 0 && self.try_losing(0, tokens, DROPPING));
            if ends_well || is_at_end || open == 0 && tokens >= LONGEST_LINE {
                return;
            }
        }
    }

    /// Offers to abandon so many `symbols` and delete so many `tokens`, with the end of their line if that is in the way.
    fn try_losing(&mut self, symbols: usize, tokens: usize, cost: usize) -> bool {
        let mut edits: Vec<Edit> = (symbols > 0).then_some(Edit::Abandon(symbols)).into_iter().collect();
        edits.resize(edits.len() + tokens, Edit::Delete);
        let Some(mut attempt) = follow(self.trial, &edits).map(|course| course.attempt) else { return false };
        if self.trial.next(&mut { attempt }).ends_line && self.trial.shift(attempt).is_none() {
            edits.push(Edit::Delete);
            attempt = self.trial.delete(attempt).unwrap_or(attempt);
        }
        let shift = |attempt: Attempt, _| if attempt.accepted { Some(attempt) } else { self.trial.shift(attempt) };
        (0..SHIFTS).try_fold(attempt, shift).is_some_and(|attempt| self.offer(edits, attempt, cost))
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
            respells: match edit {
                Edit::Insert(terminal) if from == 0 => self.alike.contains(&terminal),
                _ => before.respells && (before.read > 0 || is_delete),
            },
            odds: self.habits.after(before.odds, edit, self.trial.last_read(attempt)),
        };
        let traits: [usize; 5] = [attempt.at, new.shifts, new.deleted, is_delete.into(), new.respells.into()];
        match self.seen.entry(traits.into_iter().fold(self.trial.hash(attempt), mix)) {
            Entry::Vacant(entry) => {
                entry.insert(self.candidates.len());
                self.candidates.push(new);
            }
            // Candidates are made in order of cost and then of shifts, so nothing has been made from such a twin yet.
            Entry::Occupied(entry) => {
                let twin: usize = *entry.get();
                if self.levels.last().is_some_and(|&level| twin >= level)
                    && twin > from
                    && new.rank(&self.candidates[twin]).is_lt()
                {
                    self.candidates[twin] = new;
                }
            }
        }
    }
}
