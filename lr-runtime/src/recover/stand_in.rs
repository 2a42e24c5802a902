//! Goes on after an action has failed, if a `#[missing]` value or an `error` alternative can stand in for its result.

use super::habits::Edit;
use super::plan::{Plan, Planner};
use super::repair::SHIFTS;
use super::skip::Resumption;
use super::trial::{Attempt, Passes, Trial};
use super::{Interruption, Recovery};
use crate::error::{Error, Stop};
use crate::lex::Peeked;
use crate::parse::{Hooks, Source};
use crate::span::Span;
use alloc::vec::Vec;
use core::cmp::Reverse;
use lr_tables::{TerminalIdx, has_bit};

/// What takes the place of a result.
enum StandIn {
    /// A token with a `#[missing]` value.
    Token(TerminalIdx),
    /// `error`. If the action had already taken the token that follows that, the token is put back.
    Alternative(Resumption, Passes, Option<TerminalIdx>),
}

impl<'g, H: Hooks<'g>, S: Source<'g, H>, const N: usize> Recovery<'g, H, S, N> {
    /// Records why a hook has stopped the parser at `span`.
    pub(super) fn stopped(&mut self, stop: Stop<H::Error>, span: Span) -> Interruption {
        let failed: Option<Span> = if let Stop::Action(_, span) = stop { Some(span) } else { None };
        // An action that is given a stand-in may well object to it, as to a divisor of 0. That is not news.
        let is_news: bool = failed.zip(self.stood_in).is_none_or(|(new, old)| new.to(old) != new);
        if is_news {
            // `parse` would have stopped here, before an error that was foreseen.
            let is_ahead =
                |error: &&Error<H::Error, _>| failed.is_some() && error.span().start > self.notes.nesting.last.end;
            let index: usize =
                self.errors.len() - self.errors.iter().rev().take(self.ahead).take_while(is_ahead).count();
            self.errors.insert(index, Error::stopped(self.names, stop, span));
            self.current = index;
        }
        failed.filter(|_| self.names.repairs).map_or(Interruption::Ended, Interruption::Failed)
    }

    /// Puts something in place of the symbols at `span`, whose action has failed.
    pub(super) fn stand_in(&mut self, span: Span) -> Result<(), Interruption> {
        self.stepper.forks.choose(None);
        self.note_changes();
        (self.stood_in, self.is_reported) = (Some(span), false);
        if self.stall.is_stuck(self.notes.at.offset, self.stepper.depth()) {
            return Err(Interruption::Ended);
        }
        let last: Option<TerminalIdx> = self.notes.since(self.notes.count.saturating_sub(1)).next();
        let is_token: bool = span == self.notes.nesting.last;
        let planned = self.plan(None, |planner| {
            let (stand_in, attempt) = planner.stand_in(last, is_token)?;
            Some((stand_in, planner.rehearse(Some(attempt))))
        });
        let (stand_in, stacks) = planned.ok_or(Interruption::Ended)?;
        self.stepper.forks.choose(Some(stacks));
        match stand_in {
            StandIn::Token(terminal) => self.assume(terminal, span, None)?,
            StandIn::Alternative(plan, passes, taken) => {
                let next: Peeked = self.peek();
                self.take_alternative(&next, plan, passes, Some(span))?;
                self.apply(taken.map(Edit::Insert).as_slice())?;
            }
        }
        self.stepper.forks.choose(None);
        Ok(())
    }
}

impl Planner<'_> {
    /// What loses least, after an action that took the `last` token. That may be all that it took.
    fn stand_in(&mut self, last: Option<TerminalIdx>, is_token: bool) -> Option<(StandIn, Attempt)> {
        let trial: &mut Trial<'_> = &mut self.trial;
        trial.passes = self.passes;
        let missing: Vec<TerminalIdx> = trial.terminals().filter(|it| has_bit(trial.names.missing, it.0)).collect();
        let mut tokens: Vec<(usize, TerminalIdx, Attempt)> = Vec::new();
        for terminal in missing {
            let Some(attempt) = trial.insert(trial.origin, terminal) else { continue };
            let reach: usize = trial.reach(attempt, SHIFTS);
            tokens.push((if is_token && Some(terminal) == last { usize::MAX } else { reach }, terminal, attempt));
        }
        let best = tokens.into_iter().min_by_key(|&(reach, terminal, _)| (Reverse(reach), Some(terminal) != last));
        let token = |least: usize| {
            best.filter(|it| it.0 >= least).map(|(_, terminal, attempt)| (StandIn::Token(terminal), attempt))
        };
        let alternative = |(plan, attempt): (Plan, Attempt)| match plan {
            Plan::Alternative(plan, passes) => Some((StandIn::Alternative(plan, passes, None), attempt)),
            _ => None,
        };
        token(SHIFTS)
            .or_else(|| self.before_last(last.filter(|_| !is_token)?))
            .or_else(|| alternative(self.alternative()?))
            .or_else(|| token(1))
    }

    /// `error` with the `last` token after it, as for a statement that has failed after its `;`.
    fn before_last(&mut self, last: TerminalIdx) -> Option<(StandIn, Attempt)> {
        let trial: &mut Trial<'_> = &mut self.trial;
        let place: Attempt =
            (trial.names.error < trial.end()).then(|| trial.assume(trial.origin, trial.names.error))??;
        let attempt: Attempt = trial.assume(place, last).filter(|_| has_bit(trial.names.insertable, last.0))?;
        let context = trial.cursor(place).context;
        let plan = Resumption { skipped: 0, popped: 0, context, attempt, is_last_resort: false };
        (trial.reach(place, 1) == 0 && trial.reach(attempt, 1) == 1)
            .then_some((StandIn::Alternative(plan, Passes::Nothing, Some(last)), attempt))
    }
}
