//! Carries plans out on the real parser: it runs the actions, and records the errors and their repairs.

use super::habits::Edit;
use super::skip::Resumption;
use super::trial::{Passes, STEPS_PER_TOKEN};
use super::{Interruption, Recovery, STEPS_SAVED};
use crate::error::{Error, ErrorInfo, Refusal, Repair, Stop, Takers};
use crate::lex::{Accepts, Fault, Peeked, Skips};
use crate::machine::Stacks;
use crate::parse::{Failed, Hooks, Seen, Source, Watch, blame};
use crate::span::Span;
use crate::terminal::{Names, Terminal};
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{Move, TerminalIdx, corrupt};

impl<'g, H: Hooks<'g>, S: Source<'g, H>, const N: usize> Recovery<'g, H, S, N> {
    #[inline]
    pub(super) fn accepts(&self, terminal: TerminalIdx) -> bool {
        self.stepper.accepts(Some(&self.shortcuts), terminal)
    }

    pub(super) fn peek(&mut self) -> Peeked {
        let accepts: Accepts<'_> = &|terminal| self.stepper.accepts(Some(&self.shortcuts), terminal);
        self.source.peeker(&self.stepper.hooks, true)(self.notes.at, accepts)
    }

    pub(super) fn report(&mut self, next: &Peeked) {
        let takers: Takers<'_> = &|terminal, found| self.stepper.takers(Some(&self.shortcuts), terminal, found);
        let mut error: Failed<'g, H> = self.source.error(self.names, next, takers);
        if self.may_read_ahead() && error.expected().next().is_some() {
            let end: usize =
                blame(&mut error, &self.stepper.hooks, &mut self.source, self.notes.nesting.clone(), self.notes.at);
            self.scouted = self.scouted.saturating_add(end.saturating_sub(self.notes.at.offset));
            // That has left other skips behind.
            self.peek();
        }
        self.errors.push(error);
        self.ahead = 0;
        self.source.set_could_continue(false);
    }

    /// What a plan means by the next token. The faults that it `passes` are reported and passed over first.
    fn next(&mut self, passes: Passes) -> Result<Peeked, Interruption> {
        loop {
            let next: Peeked = self.peek();
            let Some(needed) = Passes::needed_for(&next).filter(|&needed| needed <= passes) else { return Ok(next) };
            if next.found != Err(Fault::Invalid) || self.after_fault != Some(next.span.start) {
                self.report(&next);
            }
            if needed == Passes::Unreadable { self.delete_unreadable(&next) } else { self.take(&next).map(drop) }?;
        }
    }

    /// What repairs look past.
    pub(super) fn passes(&self) -> Passes {
        if self.source.lexer().is_some_and(|lexer| lexer.has_modes) { Passes::Misaligned } else { Passes::Unreadable }
    }

    /// Runs the actions of the skips before what was just peeked.
    #[inline]
    fn run_skips(&mut self) -> Result<(), Interruption> {
        self.source.run_skips(&mut self.stepper.hooks).map_err(|(error, span)| self.skip_failed(error, span))
    }

    pub(super) fn skip_failed(&mut self, error: H::Error, span: Span) -> Interruption {
        // `parse` stops at the skip, and never sees what is wrong with the token after it.
        self.errors.retain(|earlier| earlier.span().start < span.start);
        self.errors.push(Error::stopped(self.names, Stop::Action(error, span), span));
        Interruption::Ended
    }

    /// Adds to the budget for so many `tokens`.
    pub(super) fn earn(&mut self, tokens: usize) {
        self.budget = self.budget.saturating_add(tokens.saturating_mul(STEPS_PER_TOKEN)).min(STEPS_SAVED);
    }

    /// Ends the parse at the end of input. A tree still has the skips before that.
    pub(super) fn give_up(&mut self) -> Result<(), Interruption> {
        if H::SKIPS == Skips::All {
            self.peek();
            self.run_skips()?;
        }
        Err(Interruption::Ended)
    }

    /// Moves past `next`, which was just peeked.
    #[inline]
    pub(super) fn take(&mut self, next: &Peeked) -> Result<Option<H::Token>, Interruption> {
        self.run_skips()?;
        self.notes.at = next.after;
        self.after_fault = None;
        self.earn(1);
        Ok(self.source.take(next))
    }

    /// Makes the reductions before `terminal`, where the input has `next`, and returns the action after them.
    #[inline]
    pub(super) fn reduce(&mut self, terminal: TerminalIdx, next: &Peeked) -> Result<Move, Interruption> {
        let start: Option<usize> = self.start_of(next);
        self.act(next.span, |stepper| stepper.reduce(terminal, start))
    }

    /// Where `next` starts, unless it is the end of input.
    fn start_of(&self, next: &Peeked) -> Option<usize> {
        (next.found != Ok(self.stepper.tables().end())).then_some(next.span.start)
    }

    /// Whether the notes let the parser take `next`, which is this `terminal`. They do if it `is_bound` to.
    pub(super) fn allows(&mut self, terminal: TerminalIdx, next: &Peeked, is_bound: bool) -> bool {
        let seen =
            Seen::new::<H>(self.stepper.hooks.language(), &self.source, terminal, next.span, self.stepper.depth());
        self.notes.allows(seen, is_bound)
    }

    /// Shifts `next`, which the parser takes. Says whether the parse is over instead.
    pub(super) fn shift(&mut self, next: &Peeked) -> Result<bool, Interruption> {
        let Ok(terminal) = next.found else { corrupt() };
        self.run_skips()?;
        let mut action: Move = self.reduce(terminal, next)?;
        if action == Move::ERROR {
            if !self.explore(next)? {
                return Ok(true);
            }
            action = self.reduce(terminal, next)?;
        }
        if action == Move::ACCEPT {
            return Ok(true);
        }
        self.note_changes();
        self.notes.at.context = next.before.context;
        let (language, depth) = (self.stepper.hooks.language(), self.stepper.depth());
        self.notes.shifts(Seen::new::<H>(language, &self.source, terminal, next.span, depth));
        // The readings of a fork leave skips behind.
        self.source.go_to(self.notes.at);
        let Some(token) = self.take(next)? else { corrupt() };
        self.act(next.span, |stepper| stepper.shift(action, next.span, |hooks| hooks.shift(terminal, token)))?;
        self.note_changes();
        Ok(false)
    }

    /// Shifts a terminal that is not in the input.
    pub(super) fn assume(
        &mut self,
        terminal: TerminalIdx,
        span: Span,
        info: Option<ErrorInfo<H::Token, Names<'g>>>,
    ) -> Result<(), Interruption> {
        let action: Move = self.act(span, |stepper| stepper.reduce(terminal, Some(span.start)))?;
        self.note_changes();
        if self.names.pairing(terminal).closes(self.notes.nesting.top().pairing) {
            self.blame_innermost();
        }
        let last: Span = Span { start: self.notes.nesting.last.end, ..self.notes.nesting.last };
        let (language, depth) = (self.stepper.hooks.language(), self.stepper.depth());
        self.notes.push(Seen::new::<H>(language, &self.source, terminal, last, depth));
        self.notes.at = self.source.insert(self.notes.at, terminal);
        self.act(span, |stepper| {
            stepper.shift(action, span, |hooks| Ok(info.map_or_else(|| hooks.missing(terminal), H::error_info)))
        })?;
        self.note_changes();
        Ok(())
    }

    /// Notes that the current error leaves the innermost pair unclosed, unless it has been blamed on another.
    fn blame_innermost(&mut self) {
        let error: &mut Failed<'g, H> = &mut self.errors[self.current];
        if error.opened_at().is_none() {
            error.blame(self.notes.nesting.top().culprit());
        }
    }

    /// Brings all that follows the stack up to date.
    pub(super) fn note_changes(&mut self) {
        self.notes.keep(self.stepper.take_unchanged());
        let unchanged: usize = self.notes.take_unchanged(self.stepper.depth());
        self.shortcuts.keep(|| unchanged);
        self.error_places.keep(unchanged);
    }

    /// Passes over `next` as a repair for the error with this index, and returns the text that is lost.
    pub(super) fn lose(&mut self, next: &Peeked, error: usize) -> Result<Span, Interruption> {
        let span = Span { end: next.end, ..next.span };
        if let (Some(token), Some(dropped)) = (self.take(&Peeked { span, ..*next })?, &mut self.dropped) {
            dropped.push((token, span));
        }
        self.stepper.hooks.lose(next.found.ok(), span);
        let terminal: Option<Terminal<Names<'g>>> = next.found.ok().map(|index| Terminal::new(self.names, index));
        self.errors[error].record(Repair::Deleted(terminal, span));
        Ok(span)
    }

    pub(super) fn delete_unreadable(&mut self, next: &Peeked) -> Result<(), Interruption> {
        self.after_fault = Some(self.lose(next, self.errors.len() - 1)?.end);
        self.notes.at = self.source.delete(next);
        Ok(())
    }

    /// Deletes the next token, and says whether there was one.
    pub(super) fn delete(&mut self) -> Result<bool, Interruption> {
        let next: Peeked = self.next(self.passes())?;
        if self.start_of(&next).is_none() {
            return Ok(false);
        }
        self.lose(&next, self.current)?;
        self.notes.at = self.source.delete(&next);
        Ok(true)
    }

    /// Drops the top `count` symbols, and returns their span if they have one.
    pub(super) fn pop(&mut self, count: usize) -> Option<Span> {
        if count == 0 {
            return None;
        }
        self.errors[self.current].record(Repair::Abandoned(count));
        let kept: usize = self.stepper.depth() - count;
        self.notes.at.context = self.notes.contexts.get(kept).copied().unwrap_or(self.notes.at.context);
        self.stepper.hooks.abandon(count);
        let span: Span = self.stepper.pop(count);
        self.note_changes();
        (span.start < span.end || !self.names.repairs).then_some(span)
    }

    /// Skips and pops as planned, and returns the span of all that is lost.
    pub(super) fn resume(&mut self, plan: Resumption, passes: Passes) -> Result<Option<Span>, Interruption> {
        let mut skipped: Option<Span> = None;
        for _ in 0..plan.skipped {
            let next: Peeked = self.next(passes)?;
            let span: Span = self.lose(&next, self.current)?;
            skipped = Some(Span { start: skipped.unwrap_or(span).start, ..span });
        }
        let popped: Option<Span> = self.pop(plan.popped);
        self.notes.at.context = plan.context;
        Ok(popped.or(skipped).zip(skipped.or(popped)).map(|(first, last)| Span { start: first.start, end: last.end }))
    }

    /// Loses what is planned for the error at `next`, and shifts `error` in its place and that of any symbols whose
    /// action has `failed`.
    pub(super) fn take_alternative(
        &mut self,
        next: &Peeked,
        plan: Resumption,
        passes: Passes,
        failed: Option<Span>,
    ) -> Result<(), Interruption> {
        let info: Option<ErrorInfo<H::Token, Names<'g>>> = H::HAS_ERROR_INFO.then(|| self.begin_info(next));
        let lost: Option<Span> = self.resume(plan, passes)?;
        let span: Span = match lost.into_iter().chain(failed).reduce(Span::to) {
            Some(lost) => lost,
            None if self.names.repairs => Span { end: next.span.start, ..next.span },
            None => {
                let start: usize = self.stepper.last_end();
                Span { start, end: self.start_of(next).unwrap_or(start) }
            }
        };
        let info = info.map(|info| ErrorInfo {
            error: self.errors[self.current].without_action().unwrap_or(info.error),
            dropped: self.dropped.take().unwrap_or_default(),
            span,
            ..info
        });
        self.after_fault = None;
        self.assume(self.names.error, span, info)
    }

    /// What is known of the error at `next` before anything is lost. Tokens that are dropped are kept from now on.
    fn begin_info(&mut self, next: &Peeked) -> ErrorInfo<H::Token, Names<'g>> {
        self.dropped = Some(Vec::new());
        let span: Span = self.errors[self.current].span();
        let error: Error<Infallible, Names<'g>> = self.errors[self.current].without_action().unwrap_or_else(|| {
            let refusal = Refusal::new(Err(Fault::Invalid), span);
            Error::refused(self.names, refusal, &|terminal, found| self.stepper.takers(None, terminal, found))
        });
        let found: Option<H::Token> =
            if span == next.span && self.start_of(next).is_some() { self.source.copy(next) } else { None };
        ErrorInfo { error, found, dropped: Vec::new(), span: next.span }
    }

    /// Makes `edits` in the reading of the first of `stacks`.
    pub(super) fn apply_in(&mut self, stacks: Stacks, edits: &[Edit]) -> Result<(), Interruption> {
        self.stepper.forks.choose(Some(stacks));
        self.apply(edits)?;
        self.stepper.forks.choose(None);
        Ok(())
    }

    pub(super) fn apply(&mut self, edits: &[Edit]) -> Result<(), Interruption> {
        for &edit in edits {
            match edit {
                Edit::Insert(index) => {
                    let at: usize = self.notes.nesting.last.end;
                    self.errors[self.current].record(Repair::Inserted(Terminal::new(self.names, index), at));
                    self.assume(index, Span { start: at, end: at }, None)?;
                }
                Edit::Shift => {
                    let next: Peeked = self.next(self.passes())?;
                    self.allows(next.found.unwrap_or_else(|_| corrupt()), &next, true);
                    self.shift(&next)?;
                }
                Edit::Delete => _ = self.delete()?,
                Edit::Abandon(count) => {
                    if self.notes.nesting.top().depth + count >= self.stepper.depth() {
                        self.blame_innermost();
                    }
                    self.pop(count);
                }
            }
        }
        Ok(())
    }
}
