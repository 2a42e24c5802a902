//! A parse that goes on after syntax errors.
//!
//! Each way on is planned on the machine, and only then carried out. So no action runs for a repair that is not taken.
//! Searching is paid for from a budget that grows with the tokens read, which keeps the whole linear and its result the
//! same on every computer.
//!
//! When all the readings of a fork fail, a plan for all of them shows which to follow. The real parser then takes that one up
//! to the error, and recovers there as if there had been no fork.

mod carry_out;
mod habits;
mod no_repair;
mod plan;
mod repair;
mod skip;
mod trial;

use crate::error::{Error, Stop};
use crate::lex::{Context, Cursor, Fault, Lexer, Memory, Origin, Patterns, Peeked};
use crate::machine::{Fork, Forking, Progress, Reading, Shortcuts, Stacks};
use crate::parse::{Failed, Hooks, Job, Language, Source, Stepper, Text};
use crate::span::Span;
use crate::terminal::Names;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::convert::Infallible;
use habits::Habits;
use lr_tables::{Move, TerminalIdx};
use plan::{History, Plan, Planner};
use skip::ErrorPlaces;
use trial::{Input, Passes, STEPS_PER_TOKEN, Trial};

/// The most steps that can be saved up for searches.
const STEPS_SAVED: usize = 900_000;

/// How many more errors there may be with no text read and the stack no lower.
const MOST_STALLS: usize = 3;

/// What [`Parser::recover`](crate::Parser::recover) returns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "it may hold errors"]
pub struct Recovered<T, E = Infallible> {
    /// The value of the input as it was repaired; `None` if the parse could not be finished.
    pub value: Option<T>,
    /// Every error, in the order met. Empty if the input is valid.
    pub errors: Vec<Error<E>>,
}

/// The value of an input if it has one, its errors, and the hooks as they were left.
type Outcome<'g, H> = (Option<<H as Hooks<'g>>::Value>, Vec<Failed<'g, H>>, H);

/// The parse is over, with no value.
struct Ended;

/// Why recovery ends on every input.
///
/// A plan may take only layout tokens, and even make them again, so it need not read any text. But between two errors one of
/// three things happens: the offset rises; or the stack gets lower than at any error at this offset; or `count` rises. The
/// first two are bounded by the input. When the third passes [`MOST_STALLS`], the next token of the text is deleted, or at
/// the end of input everything is closed.
#[derive(Default)]
struct Stall {
    offset: usize,
    lowest: Option<usize>,
    count: usize,
    /// What the last error at this offset found.
    refused: Option<(Result<TerminalIdx, Fault>, Span)>,
}

impl Stall {
    /// Hears of an error at `offset`, on a stack of this `depth`. Says whether there have been too many.
    fn is_stuck(&mut self, offset: usize, depth: usize) -> bool {
        if offset != self.offset {
            *self = Self { offset, ..Self::default() };
        }
        if self.lowest.is_none_or(|lowest| depth < lowest) {
            (self.lowest, self.count) = (Some(depth), 0);
        } else {
            self.count += 1;
        }
        self.count > MOST_STALLS
    }
}

struct Recovery<'g, H: Hooks<'g>, S, const N: usize> {
    stepper: Stepper<'g, H, Fork, N>,
    source: S,
    at: Cursor,
    names: Names<'g>,
    shortcuts: Shortcuts,
    /// What was open before each symbol on the stack, if anything can be.
    contexts: Vec<Context>,
    /// Where the last token that was shifted ends.
    last_end: usize,
    errors: Vec<Failed<'g, H>>,
    /// The error that edits are part of.
    current: usize,
    /// Whether the next error was reported when the readings of a fork met it.
    is_reported: bool,
    /// Where the last token ends, if the lexer could not read it. An error right after that is its doing.
    after_fault: Option<usize>,
    stall: Stall,
    /// The steps that are saved up for searches.
    budget: usize,
    history: History,
    habits: Habits,
    error_places: ErrorPlaces,
    /// The tokens that have been skipped on the way to an `error`, while something wants them.
    dropped: Option<Vec<(H::Token, Span)>>,
}

impl<'g, H: Hooks<'g>, const N: usize> Job<H, N> {
    /// Parses all of `source`, and goes on after each error.
    pub fn recover(self, source: impl Source<'g, H>) -> Outcome<'g, H> {
        let names: Names<'g> = self.hooks.language().names();
        let mut recovery: Recovery<'g, H, _, N> = Recovery {
            stepper: Stepper::new(self.start, self.max_depth, self.hooks),
            source,
            at: Cursor::default(),
            names,
            shortcuts: Shortcuts::new(N),
            contexts: Vec::new(),
            last_end: 0,
            errors: Vec::new(),
            current: 0,
            is_reported: false,
            after_fault: None,
            stall: Stall::default(),
            budget: STEPS_SAVED,
            history: History::default(),
            habits: Habits::new(names.count),
            error_places: ErrorPlaces::default(),
            dropped: None,
        };
        (recovery.run().ok(), recovery.errors, recovery.stepper.hooks)
    }

    /// Parses all of `input`, and goes on after each error.
    pub fn recover_text<'input>(self, input: &'input <H::Language as Patterns>::Input) -> Outcome<'g, H>
    where
        H: Hooks<'g, Token = Text<'input, <<H as Hooks<'g>>::Language as Patterns>::Input>, Language: Patterns>,
    {
        let mut memory: Memory<0> = Memory::new(self.max_depth);
        let lexer = Lexer::new(self.hooks.language(), input, &mut memory);
        self.recover(lexer)
    }
}

impl<'g, H: Hooks<'g>, S: Source<'g, H>, const N: usize> Recovery<'g, H, S, N> {
    fn run(&mut self) -> Result<H::Value, Ended> {
        self.act(Span::default(), Stepper::begin)?;
        self.note_changes(Context::default(), Context::default());
        loop {
            let next: Peeked = self.peek();
            match next.found {
                Ok(terminal) if self.takes(terminal, &next)? => {
                    if self.shift(&next)? == Move::ACCEPT {
                        return Ok(self.stepper.finish());
                    }
                }
                _ => {
                    self.stepper.forks.choose(None);
                    if self.names.repairs { self.mend(&next) } else { self.mend_without_repair(&next) }?;
                }
            }
        }
    }

    /// Gets past the error at `next`.
    fn mend(&mut self, next: &Peeked) -> Result<(), Ended> {
        let is_stuck: bool = self.stall.is_stuck(self.at.offset, self.stepper.depth());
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
            return Err(Ended);
        }
        if !is_stuck && self.plan_and_carry_out(next)? {
            return Ok(());
        }
        let offset: usize = self.at.offset;
        while next.origin != Origin::End && self.delete()? {
            if is_stuck && self.at.offset > offset {
                return Ok(());
            }
        }
        self.close()
    }

    /// Says whether there was a plan for the error at `next`.
    fn plan_and_carry_out(&mut self, next: &Peeked) -> Result<bool, Ended> {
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
            Plan::Alternative(plan, passes) => self.take_alternative(next, plan, passes)?,
            Plan::Realign(cursor) => {
                let next: Peeked = self.peek();
                self.take(&next)?;
                self.at = cursor;
            }
            Plan::DeleteUnreadable => {
                let next: Peeked = self.peek();
                self.delete_unreadable(&next)?;
            }
            Plan::Nothing => return Ok(false),
        }
        self.stepper.forks.choose(None);
        Ok(true)
    }

    /// Settles the fork that the parser is at before `first`. If all its readings fail, one of them is chosen.
    #[cold]
    fn explore(&mut self, first: &Peeked) -> Result<(), Ended> {
        self.note_changes(first.before.context, first.before.context);
        let (base, forks, hooks) = self.stepper.parts(None);
        let progress: Progress = forks.explore(base, first, &mut self.source.peeker(hooks, true));
        match progress {
            Progress::Settled => {
                while let Some(tie) = self.stepper.tie() {
                    self.errors.push(Error::ambiguous(self.names, tie));
                }
            }
            Progress::Failed => {
                let (reading, next) = self.stepper.forks.readings.failure();
                self.report(&next);
                self.is_reported = true;
                let stacks: Stacks = self.plan(Some(reading), |planner| {
                    let (_, attempt) = planner.plan(&next);
                    planner.rehearse(attempt)
                });
                self.stepper.forks.choose(Some(stacks));
            }
            _ => {
                self.errors.push(Error::spent(self.names, self.stepper.forks.readings.last_span()));
                return Err(Ended);
            }
        }
        Ok(())
    }

    /// Lets `work` plan for the real parser, or for a `reading` of its fork, and pays for that.
    fn plan<T>(&mut self, reading: Option<Reading>, work: impl FnOnce(&mut Planner<'_>) -> T) -> T {
        let passes: Passes = self.passes();
        let (base, forks, hooks) = self.stepper.parts(Some(&self.shortcuts));
        let Reading { stacks, cursor, .. } = reading.unwrap_or_else(|| Reading::new(forks.graph.start(base), self.at));
        // The parsers that are tried have no say in whether a later error is incomplete.
        self.source.set_could_continue(true);
        let source: RefCell<&mut S> = RefCell::new(&mut self.source);
        let input = Input {
            peek: &mut |at, accepts| source.borrow_mut().peeker(hooks, true)(at, accepts),
            insert: &|at, terminal| source.borrow_mut().insert(at, terminal),
            delete: &|next| source.borrow_mut().delete(next),
            text: &|span| source.borrow().text(span).into(),
        };
        let steps: usize = forks.graph.steps;
        let mut trial = Trial::new(&mut forks.graph, base, input, self.names, stacks, cursor);
        (trial.contexts, trial.limit) = (&self.contexts, steps + self.budget);
        let (habits, error_places, history) = (&self.habits, &mut self.error_places, self.history.clone());
        let planned: T = work(&mut Planner { trial, habits, error_places, history, passes });
        self.source.set_could_continue(false);
        // Forks have a budget of their own.
        let spent: usize = core::mem::replace(&mut forks.graph.steps, steps) - steps;
        self.budget = self.budget.saturating_sub(spent);
        planned
    }

    /// At the end of input, finishes what it can of the open constructs and drops the others.
    fn close(&mut self) -> Result<(), Ended> {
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
                    self.stepper.forks.choose(Some(attempt.stacks));
                    self.apply(&edits)?;
                    self.stepper.forks.choose(None);
                }
                None if depth > 0 => _ = self.pop(1),
                None => return self.give_up(),
            }
        }
        self.at = self.at.closed();
        Ok(())
    }

    /// Runs actions, and records why if they end the parse.
    fn act<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Stepper<'g, H, Fork, N>) -> Result<T, Stop<H::Error>>,
    ) -> Result<T, Ended> {
        work(&mut self.stepper).map_err(|stop| {
            self.errors.push(Error::stopped(self.names, stop, span));
            Ended
        })
    }
}
