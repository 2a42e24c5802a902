//! Lets the driver parse the stretches between errors.

use super::{Interruption, Recovery};
use crate::error::Error;
use crate::lex::Fault;
use crate::parse::{Exit, Hooks, Source};

impl<'g, H: Hooks<'g>, S: Source<'g, H>, const N: usize> Recovery<'g, H, S, N> {
    /// Parses up to a token that needs a closer look, and says whether that was past the end of the input.
    pub(super) fn drive(&mut self) -> Result<bool, Interruption> {
        let count: usize = self.notes.count;
        self.source.go_to(self.notes.at);
        let exit: Exit<H::Error> = self.stepper.drive(&mut self.source, &mut self.shortcuts, &mut self.notes);
        if let Exit::Accepted = exit {
            return Ok(true);
        }
        self.notes.at = self.source.cursor();
        self.note_changes();
        if self.notes.count > count {
            self.after_fault = None;
            self.earn(self.notes.count - count);
        }
        match exit {
            Exit::Refused(Err(Fault::Lexer(error)), span) => return Err(self.skip_failed(error, span)),
            Exit::Stopped(stop, span) | Exit::StoppedBefore(stop, _, span) => return Err(self.stopped(stop, span)),
            Exit::Ambiguous(span) => {
                self.errors.push(Error::ambiguous(self.names, span));
                self.report_ties();
            }
            Exit::Spent(span) => {
                self.errors.push(Error::spent(self.names, span));
                return Err(Interruption::Ended);
            }
            // The fork is followed again, to choose one of its readings.
            Exit::AllFailed => self.stepper.forks.choose(None),
            Exit::Accepted | Exit::Paused | Exit::Starved(..) | Exit::Refused(..) => {}
        }
        Ok(false)
    }
}
