//! Decides whether a match of a rule with `#[before]` or `#[not_before]` counts, in linear time over the whole input.
//!
//! That takes *probes*, which run the DFA from a state until it reaches a match or dies: one to see that the rule has no
//! longer match, and one for each look-ahead. A probe that goes far leaves a trail.

use super::trails::{Probed, SHORT, Trail, Trails, Verdict};
use super::waits::Waits;
use lr_tables::LexerTables;
use lr_tables::lexer::{ACTION, Choice, Condition, STOP};

/// The goal of a probe for a look-ahead, which has no rule of its own among the choices.
const ANY_MATCH: usize = usize::MAX;

/// Tests the matches of one search, from the shortest to the longest.
pub struct Prober<'a> {
    tables: &'a LexerTables<'a>,
    input: &'a [u8],
    /// The trails as of the start of the search.
    memory: &'a mut Option<Trails<Probed>>,
    /// A copy of them, as of the last match that was tested.
    ahead: Option<Trails<Probed>>,
    /// The look-aheads that have reached the end of input.
    pub waits: Waits,
}

impl<'a> Prober<'a> {
    /// For a search that begins at `start`.
    #[inline(always)]
    pub fn new(
        tables: &'a LexerTables<'a>,
        input: &'a [u8],
        start: usize,
        memory: &'a mut Option<Trails<Probed>>,
    ) -> Self {
        let ahead = if tables.looks_ahead() { Trails::catch_up(memory, tables, input, start) } else { None };
        Self { tables, input, memory, ahead, waits: Waits::default() }
    }

    /// Whether the match of `action` that ends at `end` is the longest of its rule, and passes its look-aheads. `cell` took
    /// its last character. A match that another rule is sure to outrun is refused too.
    #[inline(always)]
    pub fn test(&mut self, action: usize, cell: usize, end: usize) -> Verdict {
        self.tables.condition(action).map_or(Verdict::Yes, |condition| self.holds(condition, cell, end))
    }

    #[inline]
    fn holds(&mut self, Condition { rule, before, not_before }: Condition, cell: usize, end: usize) -> Verdict {
        if let Some(ahead) = &mut self.ahead {
            ahead.advance(self.tables, self.input, end);
        }
        let longer: Verdict = if cell < self.tables.states { self.probe(rule, cell, end) } else { Verdict::No };
        if longer == Verdict::Yes {
            return Verdict::No;
        }
        let forbidden: Verdict = not_before.map_or(Verdict::No, |state| self.probe(ANY_MATCH, state, end));
        if forbidden == Verdict::Yes {
            return Verdict::No;
        }
        match before.map_or(Verdict::Yes, |state| self.probe(ANY_MATCH, state, end)) {
            Verdict::Yes if longer == Verdict::NotYet || forbidden == Verdict::NotYet => Verdict::SoFar,
            verdict => verdict,
        }
    }

    /// Whether more text leads from `first` at `from` to a match of the rule `goal`, or to one that always counts.
    #[inline]
    fn probe(&mut self, goal: usize, first: usize, from: usize) -> Verdict {
        let (mut state, mut at) = (first, from);
        let mut beside: Option<Trails<Probed>> = self.ahead.clone();
        let (outcome, until) = loop {
            if let Some(earlier) = beside.as_mut().and_then(|it| it.meet(self.tables, self.input, at, state, goal)) {
                break (earlier.outcome.verdict, earlier.until);
            }
            let Some((column, after)) = self.tables.column(self.input, at) else { break (Verdict::NotYet, at) };
            let cell: usize = self.tables.cell(state, column);
            if cell < STOP && reaches(self.tables, self.tables.action_after(cell), goal) {
                break (Verdict::Yes, after);
            } else if cell >= self.tables.states {
                break (Verdict::No, after);
            }
            (state, at) = (cell, after);
        };
        if outcome == Verdict::NotYet && goal == ANY_MATCH {
            self.waits = self.waits.and(if at == self.input.len() { Waits::for_match(state) } else { Waits::ANY_TEXT });
        }
        if at - from > SHORT {
            let outcome = Probed::of(outcome);
            self.memory.get_or_insert_default().add(Trail { at: from, state: first, goal, until, outcome });
        }
        outcome
    }
}

/// Whether `action` has a match of the rule `goal`, or one that always counts.
#[inline]
fn reaches(tables: &LexerTables<'_>, action: usize, goal: usize) -> bool {
    if action <= tables.end.0 {
        return true;
    }
    for action in action..ACTION {
        let choice: Choice = tables.choice(action);
        if tables.condition(action).map_or(!choice.is_soft, |condition| condition.rule == goal) {
            return true;
        } else if !choice.has_next {
            break;
        }
    }
    false
}
