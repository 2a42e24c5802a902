//! Carries plans out on the real parser: it runs the actions, and records the errors and their repairs.

use super::habits::Edit;
use super::skip::Resumption;
use super::trial::{Passes, STEPS_PER_TOKEN};
use super::{Ended, Recovery, STEPS_SAVED};
use crate::error::{Error, ErrorInfo, Refusal, Repair, Stop};
use crate::lex::{Accepts, Context, Fault, Peeked, Skips};
use crate::parse::{Hooks, Source};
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
        self.source.peeker(&self.stepper.hooks, true)(self.at, accepts)
    }

    pub(super) fn report(&mut self, next: &Peeked) {
        let accepts: Accepts<'_> = &|terminal| self.stepper.accepts(Some(&self.shortcuts), terminal);
        self.errors.push(self.source.error(self.names, next, accepts));
        self.source.set_could_continue(false);
    }

    /// What a plan means by the next token. The faults that it `passes` are reported and passed over first.
    fn next(&mut self, passes: Passes) -> Result<Peeked, Ended> {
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
    fn run_skips(&mut self) -> Result<(), Ended> {
        self.source.run_skips(&mut self.stepper.hooks).map_err(|(error, span)| {
            // `parse` stops at the skip, and never sees what is wrong with the token after it.
            self.errors.retain(|earlier| earlier.span().start < span.start);
            self.errors.push(Error::stopped(self.names, Stop::Action(error, span), span));
            Ended
        })
    }

    /// Ends the parse at the end of input. A tree still has the skips before that.
    pub(super) fn give_up(&mut self) -> Result<(), Ended> {
        if H::SKIPS == Skips::All {
            self.peek();
            self.run_skips()?;
        }
        Err(Ended)
    }

    /// Moves past `next`, which was just peeked.
    #[inline]
    pub(super) fn take(&mut self, next: &Peeked) -> Result<Option<H::Token>, Ended> {
        self.run_skips()?;
        self.at = next.after;
        self.after_fault = None;
        self.budget = (self.budget + STEPS_PER_TOKEN).min(STEPS_SAVED);
        Ok(self.source.take(next))
    }

    /// Makes the reductions before `terminal`, where the input has `next`, and returns the action after them.
    #[inline]
    pub(super) fn reduce(&mut self, terminal: TerminalIdx, next: &Peeked) -> Result<Move, Ended> {
        let start: Option<usize> = self.start_of(next);
        self.act(next.span, |stepper| stepper.reduce(terminal, start))
    }

    /// Where `next` starts, unless it is the end of input.
    fn start_of(&self, next: &Peeked) -> Option<usize> {
        (next.found != Ok(self.stepper.tables().end())).then_some(next.span.start)
    }

    /// Shifts or accepts `next`, which the parser takes, and returns that action.
    pub(super) fn shift(&mut self, next: &Peeked) -> Result<Move, Ended> {
        let (Ok(terminal), token) = (next.found, self.take(next)?) else { corrupt() };
        let mut action: Move = self.reduce(terminal, next)?;
        if action == Move::ERROR {
            self.explore(next)?;
            action = self.reduce(terminal, next)?;
        }
        if action != Move::ACCEPT {
            let Some(token) = token else { corrupt() };
            self.last_end = next.span.end;
            self.habits.note(terminal);
            self.act(next.span, |stepper| stepper.shift(action, next.span, |hooks| hooks.shift(terminal, token)))?;
            self.note_changes(next.before.context, next.after.context);
        }
        Ok(action)
    }

    /// Shifts a terminal that is not in the input.
    fn assume(
        &mut self,
        terminal: TerminalIdx,
        span: Span,
        info: Option<ErrorInfo<H::Token, Names<'g>>>,
    ) -> Result<(), Ended> {
        let before: Context = self.at.context;
        self.at = self.source.insert(self.at, terminal);
        self.act(span, |stepper| {
            let action: Move = stepper.reduce(terminal, Some(span.start))?;
            stepper.shift(action, span, |hooks| Ok(info.map_or_else(|| hooks.missing(terminal), H::error_info)))
        })?;
        self.note_changes(before, self.at.context);
        Ok(())
    }

    /// Brings all that follows the stack up to date, given what was open `before` the token just shifted and `after` it.
    #[inline]
    pub(super) fn note_changes(&mut self, before: Context, after: Context) {
        let unchanged: usize = self.stepper.take_unchanged();
        self.shortcuts.keep(|| unchanged);
        self.error_places.keep(unchanged);
        if !self.source.lexer().is_some_and(|lexer| lexer.has_modes || lexer.layout.is_used()) {
            return;
        }
        let (base, ..) = self.stepper.parts(None);
        let depth: usize = base.states.depth();
        // The empty symbols that came after the token are those over eager states.
        let last_early: Option<usize> =
            (unchanged..depth).rfind(|&entry| base.tables.eager(base.states.below(entry)).is_none());
        self.contexts.truncate(unchanged);
        self.contexts.resize(last_early.map_or(unchanged, |entry| entry + 1), before);
        self.contexts.resize(depth, after);
    }

    /// Passes over `next` as a repair for the error with this index, and returns the text that is lost.
    pub(super) fn lose(&mut self, next: &Peeked, error: usize) -> Result<Span, Ended> {
        let span = Span { end: next.end, ..next.span };
        if let (Some(token), Some(dropped)) = (self.take(&Peeked { span, ..*next })?, &mut self.dropped) {
            dropped.push((token, span));
        }
        self.stepper.hooks.lose(next.found.ok(), span);
        let terminal: Option<Terminal<Names<'g>>> = next.found.ok().map(|index| Terminal::new(self.names, index));
        self.errors[error].record(Repair::Deleted(terminal, span));
        Ok(span)
    }

    pub(super) fn delete_unreadable(&mut self, next: &Peeked) -> Result<(), Ended> {
        self.after_fault = Some(self.lose(next, self.errors.len() - 1)?.end);
        self.at = self.source.delete(next);
        Ok(())
    }

    /// Deletes the next token, and says whether there was one.
    pub(super) fn delete(&mut self) -> Result<bool, Ended> {
        let next: Peeked = self.next(self.passes())?;
        if self.start_of(&next).is_none() {
            return Ok(false);
        }
        self.lose(&next, self.current)?;
        self.at = self.source.delete(&next);
        Ok(true)
    }

    /// Drops the top `count` symbols, and returns their span if they have one.
    pub(super) fn pop(&mut self, count: usize) -> Option<Span> {
        if count == 0 {
            return None;
        }
        self.errors[self.current].record(Repair::Abandoned(count));
        if let Some(kept) = self.contexts.len().checked_sub(count) {
            self.at.context = self.contexts[kept];
        }
        self.stepper.hooks.abandon(count);
        let span: Span = self.stepper.pop(count);
        self.note_changes(self.at.context, self.at.context);
        (span.start < span.end || !self.names.repairs).then_some(span)
    }

    /// Skips and pops as planned, and returns the span of all that is lost.
    pub(super) fn resume(&mut self, plan: Resumption, passes: Passes) -> Result<Option<Span>, Ended> {
        let mut skipped: Option<Span> = None;
        for _ in 0..plan.skipped {
            let next: Peeked = self.next(passes)?;
            let span: Span = self.lose(&next, self.current)?;
            skipped = Some(Span { start: skipped.unwrap_or(span).start, ..span });
        }
        let popped: Option<Span> = self.pop(plan.popped);
        self.at.context = plan.context;
        Ok(popped.or(skipped).zip(skipped.or(popped)).map(|(first, last)| Span { start: first.start, end: last.end }))
    }

    /// Loses what is planned for the error at `next`, and shifts `error` in its place.
    pub(super) fn take_alternative(&mut self, next: &Peeked, plan: Resumption, passes: Passes) -> Result<(), Ended> {
        let info: Option<ErrorInfo<H::Token, Names<'g>>> = H::HAS_ERROR_INFO.then(|| self.begin_info(next));
        let span: Span = match self.resume(plan, passes)? {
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
            Error::refused(self.names, refusal, &|terminal| self.accepts(terminal))
        });
        let found: Option<H::Token> =
            if span == next.span && self.start_of(next).is_some() { self.source.copy(next) } else { None };
        ErrorInfo { error, found, dropped: Vec::new(), span: next.span }
    }

    pub(super) fn apply(&mut self, edits: &[Edit]) -> Result<(), Ended> {
        for &edit in edits {
            match edit {
                Edit::Insert(index) => {
                    self.errors[self.current].record(Repair::Inserted(Terminal::new(self.names, index), self.last_end));
                    self.assume(index, Span { start: self.last_end, end: self.last_end }, None)?;
                }
                Edit::Shift => {
                    let next: Peeked = self.next(self.passes())?;
                    self.shift(&next)?;
                }
                Edit::Delete => _ = self.delete()?,
            }
        }
        Ok(())
    }
}
