//! A parse that goes on after syntax errors.
//!
//! Each way on is planned on the states alone, as a list of edits, and only then carried out. So no action runs for a
//! repair that is not taken. Searching is paid for from a budget that grows with the tokens read, which keeps the whole
//! linear and its result the same on every machine.

mod repair;
mod skip;

use crate::error::{Error, Repair};
use crate::grammar::{Grammar, Stop};
use crate::machine::{Branches, Machine};
use crate::source::{Ahead, At, Fault, Peeked};
use crate::span::Span;
use crate::stepper::Stepper;
use crate::tables::corrupt;
use crate::terminal::Terminal;
use crate::trial::Trial;
use alloc::vec::Vec;
use core::convert::Infallible;
use skip::ErrorPlaces;

/// The steps that one search may take, that can be saved up, and that each token adds.
const STEPS_PER_SEARCH: usize = 300_000;
const STEPS_SAVED: usize = 900_000;
const STEPS_PER_TOKEN: usize = 500;

/// After `error` alternatives have failed this often to find a token to go on with, they are not tried again.
const FUTILE_SCANS: usize = 8;

/// What [`Parser::recover`](crate::Parser::recover) returns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "it may hold errors"]
pub struct Recovered<T, E = Infallible> {
    /// The value of the input as it was repaired; `None` if the parse could not be finished.
    pub value: Option<T>,
    /// Every error, in the order met. Empty if the input is valid.
    pub errors: Vec<Error<E>>,
}

/// A step of a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Edit {
    Insert(usize),
    Shift,
    Delete,
    /// Delete the rest of the input.
    DeleteAll,
    /// Drop this many symbols from the stack.
    Pop(usize),
}

/// The parse is over, with no value.
struct Ended;

struct Recovery<'input, G: Grammar<'input, K, E, A>, S, K, E, A, const N: usize> {
    stepper: Stepper<'input, G, K, E, A, N>,
    source: S,
    at: At,
    /// Where the last token that was shifted ends.
    last_end: usize,
    errors: Vec<Error<E>>,
    /// The error that edits are part of.
    current: usize,
    /// Where the last token ends, if the lexer could not read it. An error right after that is its doing.
    after_fault: Option<usize>,
    budget: usize,
    futile_scans: usize,
    error_places: ErrorPlaces,
    /// How often each terminal of the input has been shifted.
    uses: Vec<usize>,
}

/// The value of the input, and its errors.
pub fn recover<'input, G: Grammar<'input, K, E, A>, K, E, A, const N: usize>(
    stepper: Stepper<'input, G, K, E, A, N>,
    source: impl Ahead<K, E, A>,
) -> (Option<G::Value>, Vec<Error<E>>) {
    let mut recovery: Recovery<'input, G, _, K, E, A, N> = Recovery {
        stepper,
        source,
        at: At::default(),
        last_end: 0,
        errors: Vec::new(),
        current: 0,
        after_fault: None,
        budget: STEPS_SAVED,
        futile_scans: 0,
        error_places: ErrorPlaces::default(),
        uses: alloc::vec![0; G::tables().terminals],
    };
    (recovery.run().ok(), recovery.errors)
}

impl<'input, G: Grammar<'input, K, E, A>, S: Ahead<K, E, A>, K, E, A, const N: usize>
    Recovery<'input, G, S, K, E, A, N>
{
    fn run(&mut self) -> Result<G::Value, Ended> {
        self.act(Span::default(), Stepper::settle)?;
        loop {
            let next: Peeked = self.next()?;
            match next.found {
                Ok(terminal) if terminal == G::tables().end() && self.stepper.accepts(terminal) => {
                    return self.act(next.span, Stepper::finish);
                }
                Ok(terminal) if self.stepper.accepts(terminal) => self.shift(&next)?,
                found => {
                    if self.after_fault.take().is_none() {
                        self.report(found.map_err(|_| Fault::Unknown), next.span);
                    }
                    self.current = self.errors.len() - 1;
                    self.mend(&next)?;
                }
            }
        }
    }

    /// Runs actions, and records why if they end the parse.
    fn act<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Stepper<'input, G, K, E, A, N>) -> Result<T, Stop<E>>,
    ) -> Result<T, Ended> {
        work(&mut self.stepper).map_err(|stop| {
            self.errors.push(Error::stopped(G::vocabulary(), stop, span));
            Ended
        })
    }

    fn report(&mut self, found: Result<usize, Fault<E>>, span: Span) {
        let accepts = |terminal: usize| -> bool { self.stepper.accepts(terminal) };
        // To ask reads on to the end of the input, which is too much to do for every error.
        let worth_asking: bool = self.errors.is_empty() || matches!(found, Err(Fault::Unterminated));
        let could_continue: bool = worth_asking && self.source.could_continue(span.start, &accepts);
        self.errors.push(Error::refused(G::vocabulary(), found, span, &accepts, could_continue));
    }

    /// The next token, once all that the lexer could not read before it is reported and passed over.
    fn next(&mut self) -> Result<Peeked, Ended> {
        loop {
            let next: Peeked =
                self.source.peek(self.at, &self.stepper.args, &|terminal| self.stepper.accepts(terminal));
            if matches!(next.found, Ok(_) | Err(Fault::Unknown)) {
                return Ok(next);
            }
            let Err(fault) = self.take(&next) else { corrupt() };
            if !matches!(fault, Fault::Invalid) || self.after_fault != Some(next.span.start) {
                self.report(Err(fault), next.span);
            }
            if matches!(next.found, Err(Fault::TooDeep)) {
                return Err(Ended);
            }
            self.errors.last_mut().into_iter().for_each(|error| error.record(Repair::Deleted(None, next.span)));
            self.after_fault = Some(next.span.end);
        }
    }

    fn take(&mut self, next: &Peeked) -> Result<Option<K>, Fault<E>> {
        (self.at, self.budget) = (next.after, (self.budget + STEPS_PER_TOKEN).min(STEPS_SAVED));
        self.source.take(next)
    }

    fn shift(&mut self, next: &Peeked) -> Result<(), Ended> {
        let (Ok(terminal), Ok(Some(token))) = (next.found, self.take(next)) else { corrupt() };
        (self.last_end, self.after_fault) = (next.span.end, None);
        self.uses[terminal] += 1;
        self.act(next.span, |stepper| stepper.shift(terminal, next.span, |args| G::shift(terminal, token, args)))
    }

    /// Shifts a terminal that is not in the input.
    fn assume(&mut self, terminal: usize, span: Span) -> Result<(), Ended> {
        self.act(span, |stepper| stepper.shift(terminal, span, |args| Ok(G::missing(terminal, args))))
    }

    /// Deletes the next token, and returns its span unless the input is over.
    fn delete(&mut self) -> Result<Option<Span>, Ended> {
        let next: Peeked = self.next()?;
        if matches!(next.found, Ok(terminal) if terminal == G::tables().end()) {
            return Ok(None);
        }
        drop(self.take(&next));
        self.after_fault = None;
        self.errors[self.current].record(Repair::Deleted(next.found.ok().map(Self::terminal), next.span));
        Ok(Some(next.span))
    }

    fn pop(&mut self, count: usize) -> Option<Span> {
        if count > 0 {
            self.errors[self.current].record(Repair::Abandoned(count));
        }
        self.stepper.pop(count)
    }

    fn terminal(index: usize) -> Terminal {
        Terminal { vocabulary: G::vocabulary(), index }
    }

    /// Plans on the states alone, and pays for it.
    fn plan<T>(&mut self, plan: impl FnOnce(&mut Trial<'_>) -> T) -> T {
        let Machine { tables, state, depth, below, shortcuts } = self.stepper.machine();
        let mut peek =
            |at: At, accepts: &dyn Fn(usize) -> bool| -> Peeked { self.source.peek(at, &self.stepper.args, accepts) };
        let branches = Branches::new(Machine { tables, state, depth, below: &below, shortcuts });
        let mut trial = Trial::new(branches, &mut peek, G::vocabulary(), G::INSERTABLE, self.at);
        let planned: T = plan(&mut trial);
        self.budget = self.budget.saturating_sub(trial.steps);
        planned
    }

    fn apply(&mut self, edits: &[Edit]) -> Result<(), Ended> {
        for &edit in edits {
            match edit {
                Edit::Insert(terminal) => {
                    self.errors[self.current].record(Repair::Inserted(Self::terminal(terminal), self.last_end));
                    self.assume(terminal, Span { start: self.last_end, end: self.last_end })?;
                }
                Edit::Shift => self.next().and_then(|next| self.shift(&next))?,
                Edit::Delete => _ = self.delete()?,
                Edit::DeleteAll => while self.delete()?.is_some() {},
                Edit::Pop(count) => _ = self.pop(count),
            }
        }
        Ok(())
    }

    /// Gets past the error at `next`, so that a token can be taken or the input accepted.
    fn mend(&mut self, next: &Peeked) -> Result<(), Ended> {
        if let Some((skipped, popped)) = self.find_error_alternative() {
            let mut span: Option<Span> = None;
            for _ in 0..skipped {
                span = self
                    .delete()?
                    .map(|deleted| Span { start: span.map_or(deleted.start, |span| span.start), end: deleted.end });
            }
            let span: Span = match (self.pop(popped), span) {
                (Some(dropped), skipped) => Span { start: dropped.start, end: skipped.unwrap_or(dropped).end },
                (None, skipped) => skipped.unwrap_or(Span { start: next.span.start, end: next.span.start }),
            };
            return self.assume(G::vocabulary().error, span);
        }
        let budget: usize = self.budget.min(STEPS_PER_SEARCH);
        let uses: Vec<usize> = self.uses.clone();
        if let Some(edits) = self.plan(|trial| repair::search(trial, budget, &uses)) {
            return self.apply(&edits);
        }
        if !matches!(next.found, Ok(terminal) if terminal == G::tables().end()) {
            let edits: Vec<Edit> = self.plan(skip::resynchronise);
            self.apply(&edits)?;
            if edits != [Edit::DeleteAll] {
                return Ok(());
            }
        }
        self.close()
    }

    /// How many tokens to skip and symbols to drop, if an `error` alternative can go on after that.
    fn find_error_alternative(&mut self) -> Option<(usize, usize)> {
        if G::vocabulary().error >= G::tables().end() || self.futile_scans == FUTILE_SCANS {
            return None;
        }
        let depth: usize = self.stepper.machine().depth;
        let mut known: ErrorPlaces = core::mem::take(&mut self.error_places);
        known.keep(core::mem::replace(&mut self.stepper.unchanged, depth).min(depth));
        let found: Option<Option<(usize, usize)>> = self.plan(|trial| {
            let places = known.find(trial, G::vocabulary().error, depth);
            (!places.is_empty()).then(|| skip::resume(trial, &places, 1))
        });
        self.error_places = known;
        self.futile_scans += usize::from(found == Some(None));
        found?
    }

    /// At the end of input, finishes what it can of the open constructs and drops the others.
    fn close(&mut self) -> Result<(), Ended> {
        self.budget = STEPS_SAVED;
        while !self.stepper.accepts(G::tables().end()) {
            let edits: Option<Vec<Edit>> = if self.budget > 0 { self.plan(skip::close) } else { None };
            self.budget += if edits.is_some() { STEPS_PER_TOKEN + 4 * G::tables().end() } else { 0 };
            match edits {
                Some(edits) => self.apply(&edits)?,
                None if self.stepper.machine().depth > 0 => _ = self.pop(1),
                None => return Err(Ended),
            }
        }
        Ok(())
    }
}
