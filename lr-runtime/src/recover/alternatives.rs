//! Going on by an `error` alternative: before repair, or under `#[recover(no_repair)]` in its place.

use super::skip::{self, ErrorPlaces, Resumption};
use super::{Ended, Recovery};
use crate::error::{Error, ErrorInfo};
use crate::grammar::Grammar;
use crate::source::{Ahead, Fault, Peeked};
use crate::span::Span;
use crate::trial::Passes;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// After `error` alternatives have read to the end of input this often, they take the first token that they can go on
/// with. After twice as often, they are not tried again.
const FUTILE_SCANS: usize = 8;

impl<'input, G: Grammar<'input, K, E, A>, S: Ahead<K, E, A>, K, E, A, const N: usize>
    Recovery<'input, G, S, K, E, A, N>
{
    /// Goes on by an `error` alternative, and says whether there was one that could.
    pub(super) fn take_error_alternative(&mut self, next: &Peeked) -> Result<bool, Ended> {
        let error: usize = G::vocabulary().error;
        if error >= G::tables().end() || self.futile_scans == 2 * FUTILE_SCANS {
            return Ok(false);
        }
        let leaves_pairs_whole: bool = G::repairs() && self.futile_scans < FUTILE_SCANS;
        let passes: Passes = if G::repairs() { Passes::Misaligned } else { Passes::Nothing };
        self.take_unchanged();
        let mut known: ErrorPlaces = core::mem::take(&mut self.error_places);
        let found: Option<Option<Resumption>> = self.plan(|trial| {
            trial.passes = passes;
            let places = known.find(trial, error);
            (!places.is_empty()).then(|| skip::resume(trial, &places, 1, usize::MAX, leaves_pairs_whole))
        });
        self.error_places = known;
        self.futile_scans += usize::from(found.is_some_and(|plan| plan.is_none_or(|plan| plan.is_last_resort)));
        let Some(plan) = found.flatten() else { return Ok(false) };

        let mut info: Option<Box<ErrorInfo<K>>> = G::HAS_ERROR_INFO.then(|| Box::new(self.begin_info(next)));
        let lost: Span = self.resume(plan, passes)?.unwrap_or_else(|| self.gap_before(next));
        if let Some(info) = &mut info {
            info.span = lost;
            info.dropped = self.dropped.take().unwrap_or_default();
            if let Some(with_repairs) = self.errors[self.current].without_action() {
                info.error = with_repairs;
            }
        }
        self.after_fault = None;
        self.assume(error, lost, info).map(|()| true)
    }

    /// What is known of the error at `next` before anything is lost. Tokens that are dropped are kept from now on.
    fn begin_info(&mut self, next: &Peeked) -> ErrorInfo<K> {
        self.dropped = Some(Vec::new());
        let current: &Error<E> = &self.errors[self.current];
        let is_at_next: bool = current.span() == next.span && Self::start_of(next).is_some();
        let error: Error = current.without_action().unwrap_or_else(|| {
            let accepts = |terminal: usize| -> bool { self.stepper.accepts(terminal) };
            Error::refused(G::vocabulary(), Err(Fault::Invalid), current.span(), &accepts, false)
        });
        let found: Option<K> = if is_at_next { self.source.copy(next, G::copy) } else { None };
        ErrorInfo { error, found, dropped: Vec::new(), span: next.span }
    }

    /// The span of an `error` for which nothing is lost.
    fn gap_before(&self, next: &Peeked) -> Span {
        if G::repairs() || self.stepper.is_forked() {
            return Span { end: next.span.start, ..next.span };
        }
        let start: usize = self.stepper.last_end();
        Span { start, end: Self::start_of(next).unwrap_or(start) }
    }

    /// Where `next` starts, unless it is the end of input.
    fn start_of(next: &Peeked) -> Option<usize> {
        (next.found.ok() != Some(G::tables().end())).then_some(next.span.start)
    }

    /// Whether the parser takes `next`, which is this `terminal`.
    #[inline(always)]
    pub(super) fn takes(&mut self, terminal: usize, next: &Peeked) -> Result<bool, Ended> {
        // Without repair the reductions are made either way, so there is no need to try them first.
        if G::repairs() || G::SKIP_ACTIONS || self.held.get().is_some() {
            return Ok(self.stepper.accepts(terminal));
        }
        self.act(next.span, |stepper| stepper.advance(terminal, Self::start_of(next)))
    }

    /// Gets past the error at `next` by an `error` alternative, or else ends the parse.
    pub(super) fn mend_without_repair(&mut self, next: &Peeked) -> Result<(), Ended> {
        let Ok(terminal) = next.found else { return Err(self.end_at_fault(next)) };
        self.reduce_before(terminal, next)?;
        self.report(next);
        self.current = self.errors.len() - 1;
        if G::vocabulary().error >= G::tables().end() {
            return Err(self.end_at_token(next));
        }
        self.reduce_before(G::vocabulary().error, next)?;
        if self.take_error_alternative(next)? {
            return Ok(());
        }
        // No token let it go on, up to the end of input or to something that is no token.
        self.dropped = Some(Vec::new());
        loop {
            let next: Peeked = self.peek();
            match next.found {
                Ok(terminal) if terminal == G::tables().end() => break,
                Ok(_) => _ = self.lose(&next, self.current)?,
                Err(_) => return Err(self.end_at_fault(&next)),
            }
        }
        let first: Option<(K, Span)> = self.dropped.take().into_iter().flatten().next();
        self.source.give_back(first.map(|(token, _)| token));
        if G::KEEPS_LAST_SKIPS {
            self.run_skips()?;
        }
        Err(Ended)
    }

    /// Makes the reductions that the table has for `terminal`, where the input has `next`.
    fn reduce_before(&mut self, terminal: usize, next: &Peeked) -> Result<(), Ended> {
        if !self.stepper.is_forked() {
            self.act(next.span, |stepper| stepper.advance(terminal, Self::start_of(next)))?;
            self.note_contexts(self.at.context, self.at.context);
        }
        Ok(())
    }

    fn end_at_fault(&mut self, next: &Peeked) -> Ended {
        self.report(next);
        self.end_at_token(next)
    }

    /// Gives `next` back to the user, if it is one of their tokens.
    fn end_at_token(&mut self, next: &Peeked) -> Ended {
        let token: Option<K> = Self::start_of(next).and_then(|_| self.source.take(next));
        self.source.give_back(token);
        Ended
    }
}
