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
mod mend;
mod no_repair;
mod notes;
mod plan;
mod recovered;
mod repair;
mod skip;
mod stall;
mod stand_in;
mod trial;

pub use recovered::Recovered;

use crate::error::{Error, Stop};
use crate::lex::{Lexer, Memory, Patterns, Peeked, Skips};
use crate::machine::{Fork, Forking, Progress, Reading, Shortcuts, Stacks};
use crate::parse::{Failed, Hooks, Job, Language, Scout, Scouted, Source, Stepper, Text, indentation};
use crate::span::Span;
use crate::terminal::Names;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::RefCell;
use foresee::Foreseen;
use habits::Habits;
use notes::Notes;
use plan::{History, Planner};
use skip::ErrorPlaces;
use stall::Stall;
use trial::{Input, Passes, Trial};

/// How many of the lowest states have no shortcuts. Those save steps of a repair's budget, so if this were the size of the
/// inline stack, that would change which repair is made.
const WITHOUT_SHORTCUTS: usize = 64;

/// The most steps that can be saved up for searches.
const STEPS_SAVED: usize = 900_000;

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
            shortcuts: Shortcuts::new(WITHOUT_SHORTCUTS),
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

    /// Runs actions, and records why if they fail.
    fn act<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Stepper<'g, H, Fork, N>) -> Result<T, Stop<H::Error>>,
    ) -> Result<T, Interruption> {
        work(&mut self.stepper).map_err(|stop| self.stopped(stop, span))
    }
}
