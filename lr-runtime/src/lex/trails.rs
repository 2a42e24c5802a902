//! Keeps lexing linear, by remembering the runs of the DFA that went far and what came of them.
//!
//! Reps ("Maximal-munch" tokenization in linear time, 1998) tabulates every pair of state and position that failed.
//! The DFA can recompute those pairs from the first, so here a run is kept as one state at one position, its *trail*, and
//! stepped beside later runs. A run that comes to the same state at the same position has the same outcome, and can stop.
//!
//! A trail is true of the text wherever the lexer is. If the lexer goes back, the trail waits for it to catch up.

use super::captures::Captures;
use super::dfa::Match;
use lr_tables::{LexerTables, TerminalIdx};

/// How many trails of one kind are kept. lr-core warns of a grammar that may need more.
const MOST_KEPT: usize = 16;

/// A run of no more bytes than this is cheaper to repeat than to remember.
pub const SHORT: usize = 16;

/// A set of terminals, in which those that are 128 apart count as one.
pub type Bits = u128;

/// The set of just `terminal`.
#[inline]
pub fn bit(terminal: TerminalIdx) -> Bits {
    1 << (terminal.0 % 128)
}

/// What else a token could be if the input went on.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Doubt {
    /// The state at the end of input, if the DFA got there and could go on.
    pub open: Option<usize>,
    /// The terminals that could win once some look-ahead, closing or scanner has seen more.
    pub rivals: Bits,
}

/// What came of a run.
pub trait Outcome: Copy + Default {
    /// Takes in what another run knows of the same text.
    fn merge(&mut self, _twin: Self) {}
}

/// The outcome of a search that ran past its match and found no other.
#[derive(Clone, Copy, Default)]
pub struct Failure {
    /// The soft tokens that it refused on the way, which a later search might accept.
    pub refused: Bits,
    pub doubt: Doubt,
}

impl Outcome for Failure {
    fn merge(&mut self, twin: Self) {
        self.refused &= twin.refused;
    }
}

/// Whether some text matches.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Verdict {
    Yes,
    /// Yes, but more input could change that.
    SoFar,
    #[default]
    No,
    /// No, but more input could change that.
    NotYet,
}

/// The outcome of a look-ahead, or of a step of a sequence.
#[derive(Clone, Copy, Default)]
pub struct Probed {
    pub verdict: Verdict,
    /// For a step, what the sequence matched from there, and what its `\k` stood for.
    found: Match,
    pub captures: Captures,
}

impl Probed {
    /// That of a look-ahead.
    #[inline]
    pub fn of(verdict: Verdict) -> Self {
        Self { verdict, ..Self::default() }
    }

    /// That of a step.
    #[inline]
    pub fn new(found: Option<Match>, is_cut_short: bool, captures: Captures) -> Self {
        let verdict: Verdict = match (found, is_cut_short) {
            (Some(_), false) => Verdict::Yes,
            (Some(_), true) => Verdict::SoFar,
            (None, false) => Verdict::No,
            (None, true) => Verdict::NotYet,
        };
        Self { verdict, found: found.unwrap_or_default(), captures }
    }

    /// What the sequence matched.
    #[inline]
    pub fn found(self) -> Option<Match> {
        matches!(self.verdict, Verdict::Yes | Verdict::SoFar).then_some(self.found)
    }
}

impl Outcome for Probed {}

/// A run that is in `state` at `at`, and ends at `until`.
#[derive(Clone, Copy, Default)]
pub struct Trail<T> {
    pub at: usize,
    pub state: usize,
    /// What it looks for. Runs with different goals never meet.
    pub goal: usize,
    pub until: usize,
    pub outcome: T,
}

#[derive(Clone, Default)]
pub struct Trails<T> {
    count: usize,
    kept: [Trail<T>; MOST_KEPT],
}

impl<T: Outcome> Trails<T> {
    /// Brings the trails in `memory` up to `start`, and returns a copy of any that are left, to step beside a run from there.
    #[inline]
    pub fn catch_up(memory: &mut Option<Self>, tables: &LexerTables<'_>, input: &[u8], start: usize) -> Option<Self> {
        memory.as_mut()?.advance(tables, input, start);
        memory.take_if(|trails| trails.count == 0);
        memory.clone()
    }

    /// Adds a trail. If there is no room, the one with the least way to go is lost.
    pub fn add(&mut self, trail: Trail<T>) {
        let length = |trail: &Trail<T>| -> usize { trail.until.saturating_sub(trail.at) };
        if length(&trail) == 0 {
            return;
        }
        if let Some(twin) = self.position(trail.at, trail.state, trail.goal) {
            self.kept[twin].outcome.merge(trail.outcome);
        } else if let Some(free) = self.kept.get_mut(self.count) {
            *free = trail;
            self.count += 1;
        } else if let Some(least) = self.kept.iter_mut().min_by_key(|other| length(other))
            && length(least) < length(&trail)
        {
            *least = trail;
        }
    }

    /// Steps the trails up to `at`, and removes the one that is in `state` there with this `goal`.
    pub fn meet(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        at: usize,
        state: usize,
        goal: usize,
    ) -> Option<Trail<T>> {
        self.advance(tables, input, at);
        let index: usize = self.position(at, state, goal)?;
        self.count -= 1;
        self.kept.swap(index, self.count);
        Some(self.kept[self.count])
    }

    fn position(&self, at: usize, state: usize, goal: usize) -> Option<usize> {
        self.kept.iter().take(self.count).position(|trail| (trail.at, trail.state, trail.goal) == (at, state, goal))
    }

    /// Steps those that are behind `to` up to it, and drops those that end on the way.
    pub fn advance(&mut self, tables: &LexerTables<'_>, input: &[u8], to: usize) {
        for index in 0..core::mem::take(&mut self.count) {
            let mut trail: Trail<T> = self.kept[index];
            while trail.at < to && to < trail.until {
                let Some((column, after)) = tables.column(input, trail.at) else { break };
                (trail.state, trail.at) = (tables.cell(trail.state, column), after);
            }
            if trail.at >= to {
                self.add(trail);
            }
        }
    }
}
