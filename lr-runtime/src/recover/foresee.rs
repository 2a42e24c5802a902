//! Repairs a pair at the line where its indentation shows that it should end, though the error may be far ahead.
//!
//! An action cannot be undone, so this must be known before the line is parsed. The driver therefore stops at each suspect
//! line, and a scout reads on. Mostly the pair is soon closed in line with its opening, and the driver goes on. If the scout
//! meets an error, a repair is planned at the line that is in doubt there. It is made only if a second scout then gets farther.

use super::habits::Edit;
use super::judge::{Course, follow};
use super::{Interruption, Recovery};
use crate::error::ErrorKind;
use crate::lex::{Cursor, Peeked};
use crate::machine::Stacks;
use crate::parse::{Doubt, Failed, Hooks, Nesting, Scout, Scouted, Source};
use alloc::vec::Vec;
use lr_tables::{Move, State};

/// Scouts may read the input this many times over, as if it were this many bytes longer. After that no line is suspect.
const MOST_READINGS: usize = 16;
const SPARE_BYTES: usize = 1 << 15;

/// An error that a scout has met.
pub struct Foreseen<E> {
    error: E,
    /// What it may be due to.
    doubt: Doubt,
    /// How many pairs are open at the error.
    open: usize,
}

impl<'g, H: Hooks<'g>, S: Source<'g, H>, const N: usize> Recovery<'g, H, S, N> {
    /// Looks into the suspect line that `next` starts. Afterwards it is trusted, or has been repaired.
    pub(super) fn look_into(&mut self, next: &Peeked) -> Result<(), Interruption> {
        let line: usize = next.span.start;
        let known: Option<Foreseen<Failed<'g, H>>> = self.foreseen.take().filter(|known| known.doubt.line == line);
        let Some(foreseen) = known.or_else(|| self.foresee(line)) else { return Ok(()) };
        let could_continue: bool = foreseen.error.is_incomplete();
        if foreseen.doubt.line > line {
            self.notes.trusts_until = foreseen.doubt.line;
            self.foreseen = Some(foreseen);
            return Ok(());
        }
        self.notes.trusts_until = foreseen.error.span().start.max(line + 1);
        let Some((edits, stacks)) = self.plan_closing(&foreseen) else {
            self.source.set_could_continue(could_continue);
            return Ok(());
        };
        self.source.set_could_continue(false);
        self.errors.push(foreseen.error);
        self.ahead += 1;
        (self.current, self.notes.trusts_until) = (self.errors.len() - 1, line + 1);
        self.apply_in(stacks, &edits)
    }

    /// Sends a scout from the suspect `line`. If it meets no error that is due to a line, all that it has read is trusted.
    fn foresee(&mut self, line: usize) -> Option<Foreseen<Failed<'g, H>>> {
        let base = self.stepper.base(None);
        let states: Vec<State> = (1..base.height()).map(|number| base.state(number)).collect();
        // To read as many bytes as there are states pays for copying those.
        let stops_from: usize = line + 1 + states.len();
        let (scouted, nesting) =
            self.scout(&states, base.top.enter(), self.notes.at, self.notes.nesting.clone(), stops_from);
        self.notes.trusts_until = match scouted {
            Scouted::Cleared => nesting.last.end,
            Scouted::Failed(ref error) if self.is_syntax(error) => error.span().start,
            _ => usize::MAX,
        }
        .max(line + 1);
        let Scouted::Failed(error) = scouted else { return None };
        let doubt: Doubt = nesting.doubt(line, error.kind() == ErrorKind::UnexpectedEnd)?;
        // An error at the line itself needs no foresight.
        let is_ahead: bool = self.is_syntax(&error) && doubt.line < error.span().start;
        is_ahead.then_some(Foreseen { error, doubt, open: nesting.count() })
    }

    /// The edits at the next token that mend the `foreseen` error, if there are any, and the reading that they make.
    fn plan_closing(&mut self, foreseen: &Foreseen<Failed<'g, H>>) -> Option<(Vec<Edit>, Stacks)> {
        let (edits, stacks, (states, next), cursor, nesting) = self.plan(None, |planner| {
            let found = planner.improve()?;
            let Course { attempt, nesting, .. } = follow(&mut planner.trial, &found.edits)?;
            let closes: bool = foreseen.doubt.opening.is_empty() || nesting.count() < planner.trial.nesting.count();
            if !closes || found.edits.contains(&Edit::Shift) {
                return None;
            }
            let states: (Vec<State>, Move) = planner.trial.graph.states(planner.trial.base, attempt.stacks);
            let cursor: Cursor = planner.trial.cursor(attempt);
            Some((found.edits, planner.rehearse(Some(found.attempt)), states, cursor, nesting))
        })?;
        let is_better: bool = match self.scout(&states, next, cursor, nesting, usize::MAX) {
            (Scouted::Failed(error), nesting) if self.is_syntax(&error) => {
                let are_at_end: bool = [&error, &foreseen.error].iter().all(|it| it.kind() == ErrorKind::UnexpectedEnd);
                if are_at_end {
                    nesting.count() < foreseen.open
                } else {
                    error.span().start > foreseen.error.span().start
                }
            }
            (Scouted::Cleared, _) => false,
            _ => true,
        };
        is_better.then_some((edits, stacks))
    }

    /// Whether a repair might mend `error`. The end of a prefix needs none.
    fn is_syntax(&self, error: &Failed<'g, H>) -> bool {
        let is_cut_off: bool = self.is_prefix && error.is_incomplete();
        !is_cut_off && !matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::Ambiguous | ErrorKind::Action)
    }

    /// Whether the input is text, and has not been read ahead too often.
    pub(super) fn may_read_ahead(&self) -> bool {
        self.send.is_some() && self.scouted / MOST_READINGS <= self.source.text().len().saturating_add(SPARE_BYTES)
    }

    /// How a scout with these `states` ends, and what it has open there.
    fn scout(
        &mut self,
        states: &[State],
        next: Move,
        cursor: Cursor,
        nesting: Nesting,
        stops_from: usize,
    ) -> (Scouted<Failed<'g, H>>, Nesting) {
        let mut scout = Scout { states, next, cursor, max_depth: self.max_depth, nesting, stops_from };
        let Some(send) = self.send.filter(|_| self.may_read_ahead()) else {
            scout.nesting.last.end = usize::MAX;
            return (Scouted::Cleared, scout.nesting);
        };
        let scouted: Scouted<Failed<'g, H>> = send(&mut scout, &self.stepper.hooks, &mut self.source);
        self.scouted = self.scouted.saturating_add(states.len() + scout.nesting.last.end.saturating_sub(cursor.offset));
        (scouted, scout.nesting)
    }
}
