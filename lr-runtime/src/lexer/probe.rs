//! Decides whether a match of a rule with `#[before]` or `#[not_before]` counts, in linear time over the whole input.
//!
//! That takes *probes*, which run the DFA from a state until it reaches a match or dies: one to see that the rule has no
//! longer match, and one for each look-ahead. As in `failed`, a probe that went far is kept as one state and stepped beside
//! later ones. A probe that comes to the same state at the same position has the same outcome.

use super::tables::{ACTION, LexerTables, Lookahead, STOP};

/// How many probes are kept. lr-core warns of a look-ahead that may need more.
const MOST_KEPT: usize = 16;
/// A probe of no more bytes than this is cheaper to repeat than to remember.
const SHORT: usize = 16;
/// The goal of a probe for a look-ahead, which has no rule of its own among the choices.
const ANY_MATCH: usize = 0xFFFF;

/// What came of a probe, or of all that a rule demands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Verdict {
    Yes,
    #[default]
    No,
    /// No, but more input could change that.
    NotYet,
}

/// A probe that is in `state` at `at`, and ends at `until`.
#[derive(Clone, Copy, Debug, Default)]
struct Probe {
    at: usize,
    until: usize,
    state: u16,
    /// The rule whose match it looks for.
    goal: u16,
    verdict: Verdict,
}

impl Probe {
    #[inline]
    fn is_with(&self, other: &Self) -> bool {
        (self.at, self.state, self.goal) == (other.at, other.state, other.goal)
    }
}

/// The probes that went far. Each is true of the input wherever the lexer is, so the lexer may go back.
#[derive(Clone, Debug, Default)]
pub(super) struct Probes {
    count: usize,
    kept: [Probe; MOST_KEPT],
}

impl Probes {
    /// Adds a probe. If there is no room, the one with the least way to go is lost.
    #[inline]
    fn add(&mut self, probe: Probe) {
        let length = |probe: &Probe| -> usize { probe.until - probe.at };
        if probe.at >= probe.until || self.find(&probe).is_some() {
            return;
        }
        if let Some(free) = self.kept.get_mut(self.count) {
            *free = probe;
            self.count += 1;
        } else if let Some(least) = self.kept.iter_mut().min_by_key(|other| length(other))
            && length(least) < length(&probe)
        {
            *least = probe;
        }
    }

    #[inline]
    fn find(&self, probe: &Probe) -> Option<&Probe> {
        self.kept.iter().take(self.count).find(|other| other.is_with(probe))
    }

    /// Steps those that are behind `to` up to it, and drops those that end on the way.
    #[inline]
    fn advance(&mut self, tables: &LexerTables, input: &[u8], to: usize) {
        for index in 0..core::mem::take(&mut self.count) {
            let mut probe: Probe = self.kept[index];
            while probe.at < to && to < probe.until {
                let Some((column, after)) = tables.column(input, probe.at) else { break };
                probe.state = tables.cell(probe.state.into(), column) as u16;
                probe.at = after;
            }
            if probe.at >= to {
                self.add(probe);
            }
        }
    }
}

/// Tests the matches of one search, from the shortest to the longest.
pub(super) struct Prober<'a> {
    tables: &'a LexerTables,
    input: &'a [u8],
    /// The probes as of the start of the search.
    memory: Option<&'a mut Option<Probes>>,
    /// A copy of them, as of the last match that was tested.
    ahead: Option<Probes>,
}

impl<'a> Prober<'a> {
    /// For a search that begins at `start`.
    #[inline]
    pub(super) fn new(
        tables: &'a LexerTables,
        input: &'a [u8],
        start: usize,
        mut memory: Option<&'a mut Option<Probes>>,
    ) -> Self {
        let ahead: Option<Probes> = memory.as_deref_mut().and_then(|memory| {
            memory.as_mut()?.advance(tables, input, start);
            memory.take_if(|probes| probes.count == 0);
            memory.clone()
        });
        Self { tables, input, memory, ahead }
    }

    /// Whether the match that ends at `end` is the longest of its rule, and passes its look-aheads. `cell` took its last
    /// character. A match that another rule is sure to outrun is refused too.
    #[inline]
    pub(super) fn test(&mut self, lookahead: Lookahead, cell: usize, end: usize) -> Verdict {
        if let Some(ahead) = &mut self.ahead {
            ahead.advance(self.tables, self.input, end);
        }
        if cell < self.tables.states && self.probe(lookahead.rule, cell, end) == Verdict::Yes
            || lookahead.not_before.is_some_and(|state| self.probe(ANY_MATCH, state, end) == Verdict::Yes)
        {
            return Verdict::No;
        }
        lookahead.before.map_or(Verdict::Yes, |state| self.probe(ANY_MATCH, state, end))
    }

    /// Whether more text leads from `state` at `from` to a match of the rule `goal`, or to one that always counts.
    #[inline]
    fn probe(&mut self, goal: usize, state: usize, from: usize) -> Verdict {
        let first = Probe { at: from, state: state as u16, goal: goal as u16, ..Probe::default() };
        let mut probe: Probe = first;
        let mut beside: Option<Probes> = self.ahead.clone();
        let (verdict, until): (Verdict, usize) = loop {
            if let Some(beside) = &mut beside {
                beside.advance(self.tables, self.input, probe.at);
                if let Some(earlier) = beside.find(&probe) {
                    break (earlier.verdict, earlier.until);
                }
            }
            let Some((column, after)) = self.tables.column(self.input, probe.at) else {
                break (Verdict::NotYet, probe.at);
            };
            let cell: usize = self.tables.cell(probe.state.into(), column);
            if cell < STOP && reaches(self.tables, self.tables.action_after(cell), goal) {
                break (Verdict::Yes, after);
            } else if cell >= self.tables.states {
                break (Verdict::No, after);
            }
            probe.state = cell as u16;
            probe.at = after;
        };
        if let Some(memory) = self.memory.as_deref_mut().filter(|_| probe.at - from > SHORT) {
            memory.get_or_insert_default().add(Probe { until, verdict, ..first });
        }
        verdict
    }
}

/// Whether `action` has a match of the rule `goal`, or one that always counts.
#[inline]
fn reaches(tables: &LexerTables, action: usize, goal: usize) -> bool {
    if action <= tables.end {
        return true;
    }
    for choice in (action..ACTION).map(|action| tables.choice(action)) {
        if choice.lookahead.map_or(!choice.soft, |lookahead| lookahead.rule == goal) {
            return true;
        } else if !choice.has_next {
            break;
        }
    }
    false
}
