//! Matches a sequence of steps: parts of the DFA, with remembered text between them.
//!
//! A run of the DFA that goes far leaves a trail, so the same text is not searched again and again.

use super::captures::{Captures, Texts};
use super::dfa::Match;
use super::run;
use super::trails::{Probed, SHORT, Trail, Trails, Verdict};
use super::waits::Waits;
use lr_tables::LexerTables;
use lr_tables::delimiters::Step;
use lr_tables::lexer::{ACTION, STOP};

/// Given a match of one step, finds that of the whole sequence.
type Rest<'r, 'a> = &'r dyn Fn(&mut Follower<'a>, Match) -> Option<Match>;

/// How far the search for a closing has got with nothing in doubt.
#[derive(Clone, Copy)]
pub struct Progress {
    at: usize,
    /// The state of the DFA there, or for a nested closing how many are wanted.
    state: usize,
}

impl Progress {
    /// The place that lies `distance` further on, with wrapping.
    pub fn moved(self, distance: usize) -> Self {
        Self { at: self.at.wrapping_add(distance), ..self }
    }
}

pub struct Follower<'a> {
    tables: &'a LexerTables<'a>,
    texts: Texts<'a>,
    captures: Captures,
    /// The trails as of the start of the token.
    memory: &'a mut Option<Trails<Probed>>,
    /// A copy of them, as of the last run.
    ahead: Option<Trails<Probed>>,
    /// Whether it has wanted to read past the end of input.
    pub is_cut_short: bool,
    /// What has wanted to.
    pub waits: Waits,
    /// Where a search is to go on from, and then where it could.
    pub progress: Option<Progress>,
}

impl<'a> Follower<'a> {
    /// For the token at `start`.
    #[inline]
    pub fn new(
        tables: &'a LexerTables<'a>,
        texts: Texts<'a>,
        start: usize,
        captures: Captures,
        memory: &'a mut Option<Trails<Probed>>,
    ) -> Self {
        let ahead: Option<Trails<Probed>> = Trails::catch_up(memory, tables, texts.input, start);
        Self { tables, texts, captures, memory, ahead, is_cut_short: false, waits: Waits::default(), progress: None }
    }

    /// Where the match ends that the steps from number `step` on have at `from`.
    #[inline]
    pub fn follow(&mut self, step: usize, from: usize) -> Option<usize> {
        let rest: Rest<'_, 'a> = &|this, found| Some(Match { end: this.follow(step + 1, found.end)?, ..found });
        match self.tables.delimiters.step(step) {
            Step::End | Step::Capture(_) => Some(from),
            Step::Pattern(state) => self.run(state, from, false, rest).map(|found| found.end),
            Step::Search(state) => {
                let Progress { at, state } = self.progress.unwrap_or(Progress { at: from, state });
                self.run(state, at, true, rest).map(|found| found.end)
            }
            Step::Nested(state) => {
                let Progress { mut at, state: mut depth } = self.progress.unwrap_or(Progress { at: from, state: 1 });
                while depth > 0 {
                    self.reach(at, depth);
                    let Match { action, end } = self.longest_of(state, at)?;
                    (depth, at) = (if action == self.tables.end.0 { depth - 1 } else { depth + 1 }, end);
                }
                Some(at)
            }
            Step::Recall(number) => {
                let (wanted, text) = (self.captures.text(self.texts, number), self.texts.input.get(from..)?);
                if text.len() < wanted.len() && wanted.starts_with(text) {
                    self.cut_short(Waits::ANY_TEXT);
                }
                text.starts_with(wanted).then(|| self.follow(step + 1, from + wanted.len()))?
            }
        }
    }

    #[inline(always)]
    fn reach(&mut self, at: usize, state: usize) {
        if !self.is_cut_short {
            self.progress = Some(Progress { at, state });
        }
    }

    #[inline]
    fn cut_short(&mut self, waits: Waits) {
        (self.is_cut_short, self.waits) = (true, self.waits.and(waits));
    }

    /// The longest match of the DFA from `state` at `from`.
    #[inline]
    pub fn longest_of(&mut self, state: usize, from: usize) -> Option<Match> {
        self.run(state, from, false, &|_, found| Some(found))
    }

    /// The longest result that `rest` makes of a match of the DFA from `first` at `from`, or the first if it `takes_first`.
    #[inline]
    fn run(&mut self, first: usize, from: usize, takes_first: bool, rest: Rest<'_, 'a>) -> Option<Match> {
        let Self { tables, texts: texts @ Texts { input, .. }, captures, .. } = *self;
        let goal: usize = captures.hash.into();
        let was_cut_short: bool = core::mem::take(&mut self.is_cut_short);
        let mut beside: Option<Trails<Probed>> = Trails::catch_up(&mut self.ahead, tables, input, from);
        let (mut state, mut at) = (first, from);
        let mut best: Option<Match> = None;
        // How far the run had got when it found `best`, or else how far it goes.
        let mut until: usize = from;
        loop {
            if takes_first {
                self.reach(at, state);
            }
            let met = beside.as_mut().and_then(|trails| trails.meet(tables, input, at, state, goal));
            let earlier: Option<Trail<Probed>> =
                met.filter(|earlier| earlier.outcome.captures.is_like(&captures, texts));
            let action: usize = tables.action_after(state);
            let found: Option<Match> = match earlier {
                Some(earlier) => earlier.outcome.found(),
                None if action == ACTION => None,
                None => rest(self, Match { action, end: at }),
            };
            let is_better: bool = found.is_some_and(|found| best.is_none_or(|best| found.end >= best.end));
            if is_better || best.is_none() {
                (best, until) = (found, earlier.map_or(at, |earlier| earlier.until));
            }
            if let Some(earlier) = earlier {
                if matches!(earlier.outcome.verdict, Verdict::SoFar | Verdict::NotYet) {
                    self.cut_short(Waits::ANY_TEXT);
                }
                break;
            } else if state >= tables.states || takes_first && best.is_some() {
                break;
            } else if let (None, ACTION, Some(ranges)) = (&beside, action, tables.run(state)) {
                at = run::skip(ranges, false, input, at);
                until = if best.is_none() { at } else { until };
            }
            let Some((column, after)) = tables.column(input, at) else {
                if takes_first {
                    self.reach(at, state);
                    self.cut_short(Waits::for_match(state));
                } else {
                    // While this goes on, nothing that comes after one of its matches is certain.
                    (self.is_cut_short, self.waits) = (true, Waits::for_end(state));
                }
                break;
            };
            (state, at) = (tables.cell(state, column), after);
            if state >= STOP {
                break;
            }
        }
        if at - from > SHORT {
            let outcome = Probed::new(best, self.is_cut_short, captures);
            for trails in [&mut *self.memory, &mut self.ahead] {
                trails.get_or_insert_default().add(Trail { at: from, state: first, goal, until, outcome });
            }
        }
        self.is_cut_short |= was_cut_short;
        best
    }
}
