//! A parse that goes on after syntax errors.
//!
//! The driver parses up to each error, and keeps some [`Notes`] as it goes.
//!
//! Each way on is planned on the machine, and only then carried out. So no action runs for a repair that is not taken.
//! Searching is paid for from a budget that grows with the tokens read, which keeps the whole linear and its result the
//! same on every computer.
//!
//! When all the readings of a fork fail, a plan for all of them shows which to follow. The real parser then takes that one up
//! to the error, and recovers there as if there had been no fork.

mod carry_out;
mod completion;
mod drive;
mod foresee;
mod habits;
mod judge;
mod no_repair;
mod notes;
mod plan;
mod repair;
mod skip;
mod stand_in;
mod trial;

use crate::error::{Error, Stop, line_ends};
use crate::lex::{Fault, Lexer, Memory, Origin, Patterns, Peeked, Skips};
use crate::machine::{Fork, Forking, Progress, Reading, Shortcuts, Stacks};
use crate::parse::{Failed, Hooks, Job, Language, Scout, Scouted, Source, Stepper, Text, indentation, runaway_string};
use crate::span::Span;
use crate::terminal::Names;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::convert::Infallible;
use foresee::Foreseen;
use habits::Habits;
use lr_tables::TerminalIdx;
use notes::Notes;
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

impl<T, E> Recovered<T, E> {
    /// The value if the input is valid.
    ///
    /// # Errors
    /// Otherwise every error, of which there is at least one.
    pub fn into_result(self) -> Result<T, Vec<Error<E>>> {
        match self.value {
            Some(value) if self.errors.is_empty() => Ok(value),
            _ => Err(self.errors),
        }
    }
}

/// The value of an input if it has one, its errors, and the hooks as they were left.
type Outcome<'g, H> = (Option<<H as Hooks<'g>>::Value>, Vec<Failed<'g, H>>, H);

/// Why the real parser cannot go on as it was.
enum Interruption {
    /// The parse is over, with no value.
    Ended,
    /// The action of the symbols at this span has failed, and they are gone.
    Failed(Span),
}

/// Sends a scout through a source of text.
type SendScout<'g, H, S> = fn(&mut Scout<'_>, &H, &mut S) -> Scouted<Failed<'g, H>>;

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
    /// Its inline entries may be large, and an unoptimised build copies them at each move.
    stepper: Box<Stepper<'g, H, Fork, N>>,
    source: S,
    notes: Notes,
    max_depth: usize,
    /// Whether more may be typed, so that it stops before the end of input.
    is_prefix: bool,
    names: Names<'g>,
    shortcuts: Shortcuts,
    send: Option<SendScout<'g, H, S>>,
    /// How many bytes scouts have read, and the error that one has met beyond the next suspect line.
    scouted: usize,
    foreseen: Option<Foreseen<Failed<'g, H>>>,
    /// How many of the last errors were foreseen.
    ahead: usize,
    /// The span of the latest stand-in.
    stood_in: Option<Span>,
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
        Recovery::new(self, source).finish()
    }

    /// Parses all of `input`, and goes on after each error.
    pub fn recover_text<'input>(self, input: &'input <H::Language as Patterns>::Input) -> Outcome<'g, H>
    where
        H: Hooks<'g, Token = Text<'input, <<H as Hooks<'g>>::Language as Patterns>::Input>, Language: Patterns>,
    {
        let mut memory: Memory<N> = Memory::new(self.max_depth);
        let mut lexer = Lexer::new(self.hooks.language(), input, &mut memory);
        lexer.keeps_cursors = true;
        let mut recovery: Recovery<'g, H, _, N> = Recovery::new(self, lexer);
        recovery.send = Some(|scout, hooks, lexer| scout.run::<H, N>(hooks, lexer));
        recovery.finish()
    }
}

impl<'g, H: Hooks<'g>, S: Source<'g, H>, const N: usize> Recovery<'g, H, S, N> {
    #[inline]
    fn new(job: Job<H, N>, source: S) -> Self {
        let (names, tables) = (job.hooks.language().names(), job.hooks.language().tables());
        // Without repair the reductions are made either way, so there is no need to try them first.
        let asks_first: bool = names.repairs || H::SKIPS != Skips::Silent || tables.has_forks();
        Self {
            stepper: Box::new(Stepper::new(job.start, job.max_depth, job.hooks)),
            source,
            notes: Notes::new(asks_first, if names.repairs { 0 } else { usize::MAX }),
            max_depth: job.max_depth,
            is_prefix: false,
            names,
            shortcuts: Shortcuts::new(N),
            send: None,
            scouted: 0,
            foreseen: None,
            ahead: 0,
            stood_in: None,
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
        }
    }

    #[inline]
    fn finish(mut self) -> Outcome<'g, H> {
        let value: Option<H::Value> = self.run(Self::drive).ok().map(|()| self.stepper.finish());
        let errors = self.errors.into_iter().map(|error| error.with_source(H::ERROR_SOURCE)).collect();
        (value, errors, self.stepper.hooks)
    }

    /// Parses to the end of the input, or of a prefix. `drive` may take any number of tokens that need no closer look.
    fn run(&mut self, drive: impl Fn(&mut Self) -> Result<bool, Interruption>) -> Result<(), Interruption> {
        let mut is_over: Result<bool, Interruption> = self.act(Span::default(), Stepper::begin).map(|()| false);
        self.note_changes();
        loop {
            is_over = match is_over {
                Ok(true) => return Ok(()),
                Ok(false) => drive(self).and_then(|is_over| Ok(is_over || self.step()?)),
                Err(Interruption::Failed(span)) => self.stand_in(span).map(|()| false),
                Err(ended) => return Err(ended),
            };
        }
    }

    /// Deals with the next token, whatever it is. Says whether that was the end.
    fn step(&mut self) -> Result<bool, Interruption> {
        let next: Peeked = self.peek();
        match next.found {
            _ if self.is_prefix && next.is_last(self.stepper.tables().end()) => return Ok(true),
            Ok(terminal) if self.takes(terminal, &next)? => {
                let is_bound: bool = self.stepper.forks.has_choices();
                if self.allows(terminal, &next, is_bound) {
                    return self.shift(&next);
                }
                self.look_into(&next)?;
            }
            _ => {
                self.stepper.forks.choose(None);
                if self.names.repairs { self.mend(&next) } else { self.mend_without_repair(&next) }?;
            }
        }
        Ok(false)
    }

    /// Gets past the error at `next`.
    fn mend(&mut self, next: &Peeked) -> Result<(), Interruption> {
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
            while self.notes.at.offset < end && self.peek().span.start < end {
                let next: Peeked = self.peek();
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
            self.stepper.forks.choose(Some(stacks));
            self.apply(&edits)?;
            self.stepper.forks.choose(None);
        }
        Ok(())
    }

    /// Says whether there was a plan for the error at `next`.
    fn plan_and_carry_out(&mut self, next: &Peeked) -> Result<bool, Interruption> {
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

    /// Settles the fork that the parser is at before `first`. If all its readings fail, one of them is chosen. Says whether
    /// it could, which it cannot if they read to the end of a prefix.
    #[cold]
    fn explore(&mut self, first: &Peeked) -> Result<bool, Interruption> {
        self.note_changes();
        let (base, forks, hooks) = self.stepper.parts(None);
        let (end, mut peek) = (base.tables.end(), self.source.peeker(hooks, true));
        let mut meets_end: bool = false;
        let progress: Progress = forks.explore(base, first, &mut |at, accepts| {
            let next: Peeked = peek(at, accepts);
            meets_end |= next.is_last(end);
            next
        });
        drop(peek);
        match progress {
            _ if self.is_prefix && meets_end => return Ok(false),
            Progress::Settled => self.report_ties(),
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
                return Err(Interruption::Ended);
            }
        }
        Ok(true)
    }

    fn report_ties(&mut self) {
        while let Some(tie) = self.stepper.tie() {
            self.errors.push(Error::ambiguous(self.names, tie));
        }
    }

    /// Lets `work` plan for the real parser, or for a `reading` of its fork, and pays for that.
    fn plan<T>(&mut self, reading: Option<Reading>, work: impl FnOnce(&mut Planner<'_>) -> T) -> T {
        let passes: Passes = self.passes();
        self.habits.learn(&self.notes);
        // Of the readings of a fork, the notes know only where they began.
        let line_symbols: usize =
            if reading.is_some() { 0 } else { self.stepper.depth().saturating_sub(self.notes.line_depth) };
        let (base, forks, hooks) = self.stepper.parts(Some(&self.shortcuts));
        let Reading { stacks, cursor, .. } =
            reading.unwrap_or_else(|| Reading::new(forks.graph.start(base), self.notes.at));
        // The parsers that are tried have no say in whether a later error is incomplete.
        self.source.set_could_continue(true);
        let source: RefCell<&mut S> = RefCell::new(&mut self.source);
        let input = Input {
            peek: &mut |at, accepts| source.borrow_mut().peeker(hooks, true)(at, accepts),
            insert: &|at, terminal| source.borrow_mut().insert(at, terminal),
            delete: &|next| source.borrow_mut().delete(next),
            text: &|span| source.borrow().text().get(span.start..span.end).unwrap_or_default().into(),
            indentation: &|span| indentation(source.borrow().text(), span),
        };
        let steps: usize = forks.graph.steps;
        let mut trial = Trial::new(&mut forks.graph, base, input, self.names, &self.notes, stacks, cursor);
        (trial.line_symbols, trial.is_prefix, trial.limit) = (line_symbols, self.is_prefix, steps + self.budget);
        if H::BUILDS_TREE {
            trial.insertable = self.names.insertable_in_trees;
        }
        let (habits, error_places, history) = (&self.habits, &mut self.error_places, self.history.clone());
        let planned: T = work(&mut Planner { trial, habits, error_places, history, passes });
        self.source.set_could_continue(false);
        // Forks have a budget of their own.
        let spent: usize = core::mem::replace(&mut forks.graph.steps, steps) - steps;
        self.budget = self.budget.saturating_sub(spent);
        planned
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
                    self.stepper.forks.choose(Some(attempt.stacks));
                    self.apply(&edits)?;
                    self.stepper.forks.choose(None);
                }
                None if depth > 0 => _ = self.pop(1),
                None => return self.give_up(),
            }
        }
        self.notes.at = self.notes.at.closed();
        Ok(())
    }

    /// Runs actions, and records why if they fail.
    fn act<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Stepper<'g, H, Fork, N>) -> Result<T, Stop<H::Error>>,
    ) -> Result<T, Interruption> {
        work(&mut self.stepper).map_err(|stop| self.stopped(stop, span))
    }
}
