//! Keeps a stream linear. The runs of the DFA that leave a token unfinished go on over each new piece, and the token is read
//! again only when one of them ends.

use super::run;
use lr_tables::LexerTables;
use lr_tables::lexer::ACTION;

/// With more runs than this, the token is read again for each piece.
const MOST_RUNS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
struct Run {
    state: u16,
    /// Whether its first match ends it.
    ends_at_match: bool,
}

/// Some runs of the DFA that have reached the end of a window. The default is none.
#[derive(Clone, Copy, Default)]
pub struct Waits {
    runs: [Option<Run>; MOST_RUNS],
    /// Whether something else has reached it too, which any text may end.
    has_others: bool,
    /// Whether a CR or an LF ends the wait too.
    ends_at_break: bool,
}

impl Waits {
    /// What any text ends.
    pub const ANY_TEXT: Self = Self { runs: [None; MOST_RUNS], has_others: true, ends_at_break: false };

    /// A run from `state` that goes as far as it can.
    #[inline]
    pub(super) fn for_end(state: usize) -> Self {
        Self::default().with(Run { state: state as u16, ends_at_match: false })
    }

    /// A run from `state` that looks for one match.
    #[inline]
    pub(super) fn for_match(state: usize) -> Self {
        Self::default().with(Run { state: state as u16, ends_at_match: true })
    }

    #[inline]
    fn with(mut self, run: Run) -> Self {
        match self.runs.iter_mut().find(|slot| slot.is_none_or(|other| other == run)) {
            Some(slot) => *slot = Some(run),
            None => self.has_others = true,
        }
        self
    }

    /// These, which a CR or an LF also ends if `ends_at_break`.
    #[inline]
    pub(super) fn or_break(self, ends_at_break: bool) -> Self {
        Self { ends_at_break, ..self }
    }

    /// Those of both.
    #[inline]
    pub(super) fn and(self, other: Self) -> Self {
        let ends_at_break: bool = self.ends_at_break || other.ends_at_break;
        let both = Self { has_others: self.has_others || other.has_others, ends_at_break, ..self };
        other.runs.into_iter().map_while(|run| run).fold(both, Self::with)
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.runs[0].is_none() && !self.has_others
    }

    /// Takes each run over `text`. Returns whether there are any, and none of them has ended.
    #[inline(always)]
    pub fn outlast(&mut self, tables: &LexerTables<'_>, text: &[u8]) -> bool {
        let is_over: bool =
            self.has_others || self.ends_at_break && text.iter().any(|byte| matches!(byte, b'\r' | b'\n'));
        let can_wait: bool = self.runs[0].is_some() && !is_over;
        can_wait && self.runs.iter_mut().map_while(Option::as_mut).all(|run| run.outlasts(tables, text))
    }
}

impl Run {
    #[inline(always)]
    fn outlasts(&mut self, tables: &LexerTables<'_>, text: &[u8]) -> bool {
        let first: usize = self.state.into();
        let (mut state, mut at): (usize, usize) = (first, 0);
        while let Some((column, after)) = tables.column(text, at) {
            state = tables.cell(state, column);
            if state >= tables.states || self.ends_at_match && tables.action_after(state) != ACTION {
                return false;
            }
            at = tables.run(state).map_or(after, |ranges| run::skip(ranges, false, text, after));
        }
        self.state = state as u16;
        // If it can match fewer terminals now, those that are left may all be soft and refused.
        !tables.has_soft || state == first || tables.future(state).count() == tables.future(first).count()
    }
}
