//! Gets the real parser past a syntax error: by a plan if there is one, and else by deleting tokens or closing all that is open.

use super::plan::{History, Plan};
use super::trial::STEPS_PER_TOKEN;
use super::{Interruption, Recovery, STEPS_SAVED, skip};
use crate::error::line_ends;
use crate::lex::{Fault, Origin, Peeked};
use crate::parse::{Hooks, Source, runaway_string};
use crate::span::Span;
use lr_tables::TerminalIdx;

impl<'g, H: Hooks<'g>, S: Source<'g, H>, const N: usize> Recovery<'g, H, S, N> {
    /// Gets past the error at `next`.
    pub(super) fn mend(&mut self, next: &Peeked) -> Result<(), Interruption> {
        let is_stuck: bool = self.stall.is_stuck(self.notes.at.offset, self.stepper.depth());
        let is_repeated: bool = self.stall.refused.replace((next.found, next.span)) == Some((next.found, next.span));
        let follows_fault: bool = match next.found {
            Err(Fault::Invalid) => self.after_fault == Some(next.span.start),
            Ok(_) | Err(Fault::Unknown) => self.after_fault.is_some(),
            Err(_) => false,
        };
        if !(core::mem::take(&mut self.is_reported) || is_repeated || follows_fault) {
            self.report(next);
        }
        if follows_fault && next.is_unreadable() {
            return self.delete_unreadable(next);
        }
        (self.current, self.after_fault) = (self.errors.len() - 1, None);
        if next.is_past_limit() {
            return Err(Interruption::Ended);
        }
        let string: Option<Span> = runaway_string(self.source.text(), self.notes.nesting.last, next.span);
        if let Some(end) = string.and_then(|string| self.end_of_line(string, next)).filter(|_| !is_stuck) {
            while self.notes.at.offset < end
                && let next = self.peek()
                && next.span.start < end
            {
                self.lose(&next, self.current)?;
                self.notes.at = self.source.delete(&next);
            }
            return self.touch_up();
        }
        if !is_stuck && self.plan_and_carry_out(next)? {
            return Ok(());
        }
        let offset: usize = self.notes.at.offset;
        while next.origin != Origin::End && self.delete()? {
            if is_stuck && self.notes.at.offset > offset {
                return Ok(());
            }
        }
        if self.is_prefix { Err(Interruption::Ended) } else { self.close() }
    }

    /// Where the line of `next` ends, if the `string` before it starts on that line and the parser can repair.
    fn end_of_line(&self, string: Span, next: &Peeked) -> Option<usize> {
        let text: &[u8] = self.source.text();
        let end: usize = line_ends(text, string.start, text.len()).next().map_or(text.len(), |end| end.start);
        (end > next.span.start && self.names.error >= self.stepper.tables().end()).then_some(end)
    }

    /// After the rest of a line was lost in a string, finishes what that line has begun.
    fn touch_up(&mut self) -> Result<(), Interruption> {
        self.after_fault = Some(self.notes.at.offset);
        let planned = self.plan(None, |planner| {
            let found = planner.improve()?;
            Some((found.edits, planner.rehearse(Some(found.attempt))))
        });
        if let Some((edits, stacks)) = planned {
            self.apply_in(stacks, &edits)?;
        }
        Ok(())
    }

    /// Says whether there was a plan for the error at `next`.
    pub(super) fn plan_and_carry_out(&mut self, next: &Peeked) -> Result<bool, Interruption> {
        let (plan, stacks, history) = self.plan(None, |planner| {
            let (plan, attempt) = planner.plan(next);
            let history: History = planner.history.clone();
            (plan, attempt.map(|attempt| planner.rehearse(Some(attempt))), history)
        });
        self.history = history;
        self.stepper.forks.choose(stacks);
        match plan {
            Plan::Repair(edits) => self.apply(&edits)?,
            Plan::Resume(plan, passes) => _ = self.resume(plan, passes)?,
            Plan::Alternative(plan, passes) => self.take_alternative(next, plan, passes, None)?,
            Plan::Realign(cursor) => {
                let next: Peeked = self.peek();
                self.take(&next)?;
                self.notes.at = cursor;
            }
            Plan::DeleteUnreadable => {
                let next: Peeked = self.peek();
                self.delete_unreadable(&next)?;
                if self.errors[self.current].opened_at().is_some() && next.found == Err(Fault::Invalid) {
                    self.touch_up()?;
                }
            }
            Plan::Nothing => return Ok(false),
        }
        self.stepper.forks.choose(None);
        Ok(true)
    }

    /// At the end of input, finishes what it can of the open constructs and drops the others.
    fn close(&mut self) -> Result<(), Interruption> {
        let end: TerminalIdx = self.stepper.tables().end();
        self.budget = STEPS_SAVED;
        // Each plan starts lower than the last, so this ends.
        let mut lowest: usize = usize::MAX;
        while !self.accepts(end) {
            let depth: usize = self.stepper.depth();
            let may_plan: bool = self.budget > 0 && depth < lowest;
            lowest = lowest.min(depth);
            match may_plan.then(|| self.plan(None, |planner| skip::close(&mut planner.trial))).flatten() {
                Some((edits, attempt)) => {
                    self.budget += STEPS_PER_TOKEN + 4 * end.0;
                    self.apply_in(attempt.stacks, &edits)?;
                }
                None if depth > 0 => _ = self.pop(1),
                None => return self.give_up(),
            }
        }
        self.notes.at = self.notes.at.closed();
        Ok(())
    }
}
