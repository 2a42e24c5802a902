//! Recovery under `#[recover(no_repair)]`: by `error` alternatives or not at all, as in LALRPOP's parsers.

use super::{Interruption, Recovery};
use crate::lex::Peeked;
use crate::parse::{Hooks, Source, Watch};
use crate::span::Span;
use alloc::vec::Vec;
use lr_tables::{Move, TerminalIdx};

impl<'g, H: Hooks<'g>, S: Source<'g, H>, const N: usize> Recovery<'g, H, S, N> {
    /// Whether the parser takes `next`, which is this `terminal`.
    #[inline(always)]
    pub(super) fn takes(&mut self, terminal: TerminalIdx, next: &Peeked) -> Result<bool, Interruption> {
        if self.notes.asks_first() {
            return Ok(self.accepts(terminal));
        }
        Ok(self.reduce(terminal, next)? != Move::ERROR)
    }

    /// Gets past the error at `next` by an `error` alternative, or else ends the parse.
    pub(super) fn mend_without_repair(&mut self, next: &Peeked) -> Result<(), Interruption> {
        let end: TerminalIdx = self.stepper.tables().end();
        if let Ok(terminal) = next.found {
            // The driver has shown it to the notes already, unless it asks first.
            self.allows(terminal, next, true);
            self.reduce(terminal, next)?;
            self.note_changes();
        }
        if !core::mem::take(&mut self.is_reported) {
            self.report(next);
        }
        self.current = self.errors.len() - 1;
        if next.found.is_err()
            || self.names.error >= end
            || self.stall.is_stuck(self.notes.at.offset, self.stepper.depth())
        {
            return Err(self.end_at(next));
        }
        self.reduce(self.names.error, next)?;
        self.note_changes();
        if self.plan_and_carry_out(next)? {
            return Ok(());
        }
        // No token let it go on, up to the end of input or to something that is no token.
        self.dropped = Some(Vec::new());
        loop {
            let next: Peeked = self.peek();
            match next.found {
                Ok(terminal) if terminal == end => break,
                Ok(_) => _ = self.lose(&next, self.current)?,
                Err(_) => {
                    self.report(&next);
                    return Err(self.end_at(&next));
                }
            }
        }
        let first: Option<(H::Token, Span)> = self.dropped.take().into_iter().flatten().next();
        self.source.give_back(first.map(|(token, _)| token));
        self.give_up()
    }

    /// Gives `next` back to the user, if it is one of their tokens.
    fn end_at(&mut self, next: &Peeked) -> Interruption {
        let token: Option<H::Token> = self.source.take(next);
        self.source.give_back(token);
        Interruption::Ended
    }
}
