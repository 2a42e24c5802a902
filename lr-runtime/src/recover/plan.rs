//! Chooses the way past an error, on the machine alone.

use super::habits::{Edit, Habits, is_alike};
use super::judge::{Course, SHORT};
use super::repair::{self, Found, SHIFTS};
use super::skip::{self, ErrorPlaces, Resumption};
use super::trial::{Attempt, Passes, STEPS_PER_TOKEN, Step, Trial};
use crate::lex::{Cursor, Fault, Origin, Peeked};
use crate::machine::{Progress, Reading, Readings, Stacks};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use lr_tables::{Move, Pairing, TerminalIdx};

/// The steps that one search may take.
const STEPS_PER_SEARCH: usize = 300_000;

/// When more repairs in a row than this soon meet another error, they may all be serving something that is never
/// finished, so it is abandoned if that helps.
const MOST_SHORT_REPAIRS: usize = 2;

/// The places where a misaligned line might belong are ranked by how many tokens they get through, up to this many.
const ALIGNMENT_HORIZON: usize = 100;

/// Once the search for what follows some `error` has read to the end of input this often, it skips only a few tokens.
const FUTILE_SCANS: usize = 8;
const FEW_TOKENS: usize = 100;

/// How many errors a fork may stay open across.
const ERRORS_IN_FORK: usize = 8;

/// A way past an error.
pub enum Plan {
    /// Make these edits.
    Repair(Vec<Edit>),
    /// Lose some tokens and symbols, passing over these faults.
    Resume(Resumption, Passes),
    /// Lose those, and take `error` in their place.
    Alternative(Resumption, Passes),
    /// Go on from this cursor, which puts a misaligned line in some block.
    Realign(Cursor),
    /// Delete the text that is no token.
    DeleteUnreadable,
    /// Nothing lets parsing go on in what is left of the input.
    Nothing,
}

/// What an `error` alternative loses.
struct Loss {
    /// How many symbols.
    popped: usize,
    /// Whether it is all in one line, and the lines under that which are indented more.
    is_in_line: bool,
    /// Whether it has an opening without its closing token, or the reverse.
    breaks_pair: bool,
}

/// What one plan leaves to the next.
#[derive(Clone, Default)]
pub struct History {
    /// For the state after an `error`, how often its search has read to the end of input.
    futile_scans: BTreeMap<Move, usize>,
    /// How many repairs in a row have soon met another error.
    short_repairs: usize,
}

pub struct Planner<'a> {
    pub trial: Trial<'a>,
    pub habits: &'a Habits,
    pub error_places: &'a mut ErrorPlaces,
    pub history: History,
    /// What repairs look past. With modes that is not unreadable text, as a repair may make it readable.
    pub passes: Passes,
}

impl Planner<'_> {
    /// The way past the error at `next`, with what comes of it.
    pub fn plan(&mut self, next: &Peeked) -> (Plan, Option<Attempt>) {
        let found: Option<(Plan, Attempt)> = match next.found {
            _ if !self.trial.names.repairs => self.alternative(),
            _ if next.is_past_limit() => None,
            Err(Fault::Misaligned) => self.realign(next),
            _ if next.is_unreadable() => {
                self.alternative_in_line().or_else(|| self.make_readable(next)).or_else(|| {
                    self.trial.passes = Passes::Nothing;
                    Some((Plan::DeleteUnreadable, self.trial.delete(self.trial.origin)?))
                })
            }
            _ => match self.alternative() {
                Some(alternative) => self.outdo(&alternative.0, next).or(Some(alternative)),
                None => self.repair(next),
            },
        };
        found.map_or((Plan::Nothing, None), |(plan, attempt)| (plan, Some(attempt)))
    }

    /// Some stacks of which the first is the reading to follow, given what comes of a plan.
    ///
    /// If that leaves a fork open, this reads on until it is settled, making plans for the errors on the way.
    pub fn rehearse(&mut self, mut attempt: Option<Attempt>) -> Stacks {
        let mut readings = Readings::default();
        for _ in 0..ERRORS_IN_FORK {
            let Some(edited) = attempt else {
                return skip::close(&mut self.trial).map_or(self.trial.origin, |(_, closed)| closed).stacks;
            };
            if edited.accepted || self.trial.graph.is_single(edited.stacks) {
                return edited.stacks;
            }
            readings.start(Reading::new(edited.stacks, self.trial.cursor(edited)));
            let mut progress = Progress::Open;
            while matches!(progress, Progress::Open) && self.trial.steps() <= self.trial.limit {
                progress = readings.step(self.trial.graph, self.trial.base, self.trial.input.peek);
                self.trial.limit += STEPS_PER_TOKEN;
            }
            let Progress::Failed = progress else { return readings.first().unwrap_or(edited.stacks) };
            let (Reading { stacks, cursor, .. }, next) = readings.failure();
            self.trial.origin = self.trial.moved(Attempt { stacks, ..edited }, cursor);
            attempt = self.plan(&next).1;
        }
        attempt.unwrap_or(self.trial.origin).stacks
    }

    /// The way on by an `error` alternative, if there is one.
    pub fn alternative(&mut self) -> Option<(Plan, Attempt)> {
        let Self { trial, history, .. } = self;
        if trial.names.error >= trial.end() {
            return None;
        }
        trial.passes = if trial.names.repairs { Passes::Misaligned } else { Passes::Nothing };
        let places: Vec<(usize, Attempt)> = self.error_places.find(trial);
        let states: Vec<Move> = places.iter().map(|(_, place)| trial.graph.next(trial.base, place.stacks)).collect();
        let scans: usize = states.iter().map(|state| history.futile_scans.get(state).copied().unwrap_or(0)).min()?;
        let most_skipped: usize = if scans < FUTILE_SCANS { usize::MAX } else { FEW_TOKENS };
        let found: Option<Resumption> = skip::resume(trial, &places, 1, most_skipped, trial.names.repairs);
        if found.is_none_or(|plan| plan.is_last_resort) {
            for state in states {
                history.futile_scans.entry(state).and_modify(|count| *count = (*count).max(scans + 1)).or_insert(1);
            }
        }
        found.map(|plan| (Plan::Alternative(plan, trial.passes), plan.attempt))
    }

    /// The way on by an `error` alternative, unless that loses more than the line of the error.
    fn alternative_in_line(&mut self) -> Option<(Plan, Attempt)> {
        self.alternative().filter(|(plan, _)| self.loss(plan).is_none_or(|loss| loss.is_in_line))
    }

    /// A repair of the error at `next`, if it loses less than the `alternative` and ends no worse.
    ///
    /// An alternative that loses only part of one line has done as the grammar asks, unless it also breaks a pair and ends
    /// the worse for it.
    fn outdo(&mut self, alternative: &Plan, next: &Peeked) -> Option<(Plan, Attempt)> {
        let (&Plan::Alternative(Resumption { attempt, .. }, _), Some(loss)) = (alternative, self.loss(alternative))
        else {
            return None;
        };
        if loss.is_in_line && !loss.breaks_pair {
            return None;
        }
        let mut course = Course::new(&mut self.trial);
        course.go_to(&self.trial, attempt);
        course.nesting.keep(self.trial.depth(self.trial.origin).saturating_sub(loss.popped));
        let penalty: usize = course.judge(&mut self.trial).penalty;
        let most: usize = penalty.checked_sub(usize::from(loss.is_in_line))?;
        let found: Found = self.search(next).filter(|found| found.verdict.penalty <= most)?;
        Some((Plan::Repair(found.edits), found.attempt))
    }

    /// What `plan` loses, if it takes an `error` alternative.
    fn loss(&mut self, plan: &Plan) -> Option<Loss> {
        let &Plan::Alternative(Resumption { skipped, popped, .. }, _) = plan else { return None };
        let trial: &mut Trial<'_> = &mut self.trial;
        let mut kept = trial.nesting.clone();
        kept.keep(trial.depth(trial.origin).saturating_sub(popped));
        let mut open: isize = (trial.nesting.count() - kept.count()) as isize;
        let mut is_in_line: bool = popped <= trial.line_symbols || !trial.graph.is_base(trial.origin.stacks);
        let mut attempt: Attempt = trial.origin;
        for number in 0..skipped {
            let step @ Step { indent, .. } = trial.next(&mut attempt);
            let pairing: Pairing = trial.pairing(step);
            open += isize::from(pairing.has(Pairing::OPENS)) - isize::from(pairing.has(Pairing::CLOSES));
            is_in_line &= indent.is_none_or(|indent| indent > trial.nesting.indent) || number == 0 && popped == 0;
            attempt = trial.skip(attempt).filter(|_| is_in_line).unwrap_or(attempt);
            if !is_in_line {
                break;
            }
        }
        Some(Loss { popped, is_in_line, breaks_pair: open != 0 })
    }

    /// Some edits after which parsing goes on better than it does with none, where the next token may be no error.
    pub fn improve(&mut self) -> Option<Found> {
        self.trial.passes = self.passes;
        let limit: usize = self.trial.limit.min(self.trial.steps() + STEPS_PER_SEARCH);
        repair::search(&mut self.trial, limit, self.habits, &[]).filter(|found| !found.edits.is_empty())
    }

    /// The fewest edits that let a token be taken or the input accepted; or else the least that can be lost.
    fn repair(&mut self, next: &Peeked) -> Option<(Plan, Attempt)> {
        let passes: Passes = self.passes;
        let resume = |plan: Resumption| -> (Plan, Attempt) { (Plan::Resume(plan, passes), plan.attempt) };
        let Some(Found { edits, attempt, verdict, .. }) = self.search(next) else {
            let is_over: bool = next.found == Ok(self.trial.end()) || next.origin == Origin::End;
            return if is_over { None } else { skip::resynchronise(&mut self.trial).map(resume) };
        };
        // To delete all that is left of a prefix always works, and shows nothing.
        let deleted: usize = edits.iter().rev().take_while(|&&edit| edit == Edit::Delete).count();
        if self.trial.is_prefix
            && attempt.accepted
            && let Some(plan) = skip::resynchronise(&mut self.trial).filter(|plan| (1..deleted).contains(&plan.skipped))
        {
            return Some(resume(plan));
        }
        self.history.short_repairs = if verdict.reach < SHORT { self.history.short_repairs + 1 } else { 0 };
        if self.history.short_repairs > MOST_SHORT_REPAIRS
            && let Some(plan) = skip::escape(&mut self.trial)
        {
            self.history.short_repairs = 0;
            return Some(resume(plan));
        }
        Some((Plan::Repair(edits), attempt))
    }

    fn search(&mut self, next: &Peeked) -> Option<Found> {
        let Self { trial, habits, .. } = self;
        trial.passes = self.passes;
        let literal: Option<&str> = next.found.ok().and_then(|terminal| trial.names.literal(terminal));
        let written: Vec<u8> = literal.map_or_else(|| (trial.input.text)(next.span), Vec::from);
        let may_be_meant =
            |&terminal: &TerminalIdx| trial.names.literal(terminal).is_some_and(|it| is_alike(&written, it.as_bytes()));
        let alike: Vec<TerminalIdx> = trial.terminals().filter(may_be_meant).collect();
        let limit: usize = trial.limit.min(trial.steps() + STEPS_PER_SEARCH);
        repair::search(trial, limit, habits, &alike)
    }

    /// The way to a mode that can read `next`, if that is a better repair than to delete it.
    fn make_readable(&mut self, next: &Peeked) -> Option<(Plan, Attempt)> {
        if self.passes == Passes::Unreadable {
            return None;
        }
        let reads_it =
            |edits: &[Edit]| edits.iter().find(|edit| !matches!(edit, Edit::Insert(_))) != Some(&Edit::Delete);
        match self.search(next) {
            Some(Found { edits, attempt, .. }) if reads_it(&edits) => Some((Plan::Repair(edits), attempt)),
            Some(Found { edits, .. }) if edits.len() <= SHIFTS => None,
            _ => skip::abandon(&mut self.trial).map(|plan| (Plan::Resume(plan, Passes::Nothing), plan.attempt)),
        }
    }

    /// Puts a misaligned line in the block from which parsing gets farthest.
    fn realign(&mut self, next: &Peeked) -> Option<(Plan, Attempt)> {
        let trial: &mut Trial<'_> = &mut self.trial;
        trial.passes = Passes::Nothing;
        let attempts: [Attempt; 3] = next.after.alignments().map(|cursor| trial.moved(trial.origin, cursor));
        let best: Attempt =
            attempts.into_iter().min_by_key(|&attempt| Reverse(trial.reach(attempt, ALIGNMENT_HORIZON)))?;
        Some((Plan::Realign(trial.cursor(best)), best))
    }
}
