//! Judges a way past an error by how it ends: it reads on until the text is back at the indentation of the error's line.

use super::habits::Edit;
use super::trial::{Attempt, Step, Trial};
use crate::parse::{Nesting, Open};
use crate::span::Span;
use lr_tables::Pairing;

/// It reads at least this many tokens. A repair that meets an error before that is a short one.
pub const SHORT: usize = 25;

/// It reads at most this many.
const HORIZON: usize = 250;

/// What a bad end costs, in the units of [`cost`](super::repair::cost): an error within so many tokens,
const ERRORS: [(usize, usize); 2] = [(SHORT, 4), (HORIZON, 3)];

/// and a pair that is left open, or closed too soon, by what the indentation shows.
const STRAY: usize = 8;

/// How a way past an error ends.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// How many tokens it gets through.
    pub reach: usize,
    /// 0 if nothing is wrong.
    pub penalty: usize,
}

/// An attempt, with the pairs that it has open.
pub struct Course {
    pub attempt: Attempt,
    pub nesting: Nesting,
    read: usize,
    /// Where the error is, and the indentation of its line.
    start: usize,
    indent: usize,
    /// If an edit has closed a pair of several lines, or deleted the opening of one, the next line should be indented less than this.
    ceiling: Option<usize>,
    /// If a line has been joined to the next, that should be indented more than this.
    floor: Option<usize>,
    has_lost: bool,
    /// The indentation of a line whose first token was deleted. The next token takes its place.
    vacant: Option<usize>,
    is_stray: bool,
    /// Whether the last token starts a line that is no deeper than that of the error.
    is_back: bool,
}

impl Course {
    /// The origin of `trial`.
    pub fn new(trial: &mut Trial<'_>) -> Self {
        let (attempt, nesting): (Attempt, Nesting) = (trial.origin, trial.nesting.clone());
        let Step { span, indent, .. } = trial.next(&mut { attempt });
        let indent: usize = indent.unwrap_or(nesting.indent);
        Self {
            attempt,
            nesting,
            read: 0,
            start: span.start,
            indent,
            ceiling: None,
            floor: None,
            has_lost: false,
            vacant: None,
            is_stray: false,
            is_back: false,
        }
    }

    /// Makes `edit`, if it can be made.
    pub fn edit(&mut self, trial: &mut Trial<'_>, edit: Edit) -> Option<()> {
        let before: Attempt = self.attempt;
        match edit {
            Edit::Insert(terminal) => {
                self.attempt = trial.insert(before, terminal)?;
                let (pairing, top) = (trial.names.pairing(terminal), *self.nesting.top());
                if pairing.closes(top.pairing) && top.span.start < self.nesting.line && top.indent < self.nesting.indent
                {
                    self.ceiling = Some(self.nesting.indent);
                }
                self.take(trial, pairing, Span { start: self.nesting.last.end, ..self.nesting.last });
            }
            Edit::Shift => {
                let step @ Step { span, indent, .. } = trial.next(&mut { before });
                self.attempt = trial.shift(before)?;
                let pairing: Pairing = trial.pairing(step);
                let indent: Option<usize> = indent.or(self.vacant.take().filter(|_| !span.is_empty()));
                // Any text fits in a string, so one that a repair opens must end on its line.
                let top: &Open = self.nesting.top();
                if top.pairing.has(Pairing::OPENS_TEXT) && top.span.is_empty() && !pairing.closes(top.pairing) {
                    self.is_stray |= self.attempt.accepted || (trial.input.text)(span).contains(&b'\n');
                }
                self.is_back = indent.is_some_and(|indent| indent <= self.indent);
                if let Some(indent) = indent {
                    self.is_stray |= self.ceiling.take().is_some_and(|ceiling| indent >= ceiling)
                        || self.floor.take().is_some_and(|floor| indent <= floor)
                        || self.nesting.suspects(indent, pairing) && self.nesting.top().span.start <= self.start;
                    self.nesting.start_line(indent, pairing, span.start);
                }
                self.take(trial, pairing, span);
            }
            Edit::Delete => {
                let step @ Step { indent, ends_line, .. } = trial.next(&mut { before });
                if ends_line && !self.has_lost {
                    self.floor = Some(self.nesting.indent);
                }
                self.vacant = indent.or(self.vacant);
                self.attempt = trial.delete(before)?;
                let after: Step = trial.next(&mut { self.attempt });
                let opens: bool = trial.pairing(step).has(Pairing::OPENS);
                let ends_line: bool = after.ends_line || after.indent.is_some();
                self.ceiling =
                    if opens && ends_line { Some(self.indent + 1) } else { self.ceiling.filter(|_| indent.is_none()) };
            }
            Edit::Abandon(count) => {
                let attempt: Attempt = trial.popped(count)?;
                self.go_to(trial, attempt);
            }
        }
        self.has_lost |= matches!(edit, Edit::Delete | Edit::Abandon(_));
        self.read += usize::from(matches!(edit, Edit::Shift | Edit::Delete));
        Some(())
    }

    /// Goes on from an attempt that has dropped some symbols.
    pub fn go_to(&mut self, trial: &Trial<'_>, attempt: Attempt) {
        self.attempt = attempt;
        self.nesting.keep(trial.depth(attempt));
    }

    fn take(&mut self, trial: &Trial<'_>, pairing: Pairing, span: Span) {
        // A closing token may have been reduced along with its opening already.
        let depth: usize = trial.depth(self.attempt);
        self.nesting.take(
            pairing,
            span,
            if pairing.closes(self.nesting.top().pairing) { usize::MAX } else { depth.saturating_sub(1) },
        );
        self.nesting.keep(depth);
    }

    /// Reads on, and frees the stacks that that takes.
    pub fn judge(mut self, trial: &mut Trial<'_>) -> Verdict {
        let size = trial.graph.size();
        let mut penalty: usize = 0;
        while !(self.attempt.accepted || self.read >= HORIZON || self.read >= SHORT && self.is_back) {
            if self.edit(trial, Edit::Shift).is_none() {
                penalty = ERRORS.into_iter().find(|&(most, _)| self.read < most).map_or(0, |(_, cost)| cost);
                break;
            }
        }
        trial.graph.truncate(size);
        Verdict {
            reach: if penalty == 0 { HORIZON } else { self.read },
            penalty: penalty + if self.is_stray { STRAY } else { 0 },
        }
    }
}

/// What comes of `edits` at the origin of `trial`, if they can be made.
pub fn follow(trial: &mut Trial<'_>, edits: &[Edit]) -> Option<Course> {
    let mut course = Course::new(trial);
    edits.iter().try_for_each(|&edit| course.edit(trial, edit))?;
    Some(course)
}
