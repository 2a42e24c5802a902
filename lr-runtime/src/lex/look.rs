//! Finds the next token in a grammar that has layout, or for a parser that wants to hear of skips.

use super::cursor::{Accepts, Gap};
use super::{Lexer, MISALIGNED, Memory, Patterns, Piece, TOO_DEEP, UNFINISHED};
use crate::span::Span;
use lr_tables::lexer::Switch;
use lr_tables::{TerminalIdx, has_bit};

/// The skips that a parser hears of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Skips {
    /// None.
    Silent,
    /// Those that are marked, each with its number.
    Marked,
    /// The others too, with a number that no marked one has.
    All,
}

impl<'m, L: Patterns + 'm, const N: usize> Lexer<'_, 'm, L, N> {
    /// What comes next. The skips before it are taken, but it is not.
    ///
    /// `on_skip` hears once of each of the `skips`. If it fails, so does this.
    #[inline(always)]
    pub fn look<X>(
        &mut self,
        skips: Skips,
        accepts: impl Fn(TerminalIdx) -> bool + Copy,
        mut on_skip: impl FnMut(&mut Memory<N>, usize, Span) -> Result<(), X>,
    ) -> Result<Piece, X> {
        let is_resumed: bool = self.has_layout() && !self.memory.gap.is_fresh;
        let held: Option<Piece> = if is_resumed { self.memory.after_gap } else { None };
        let mut offset: usize = if self.has_layout() { self.memory.gap.offset } else { self.offset };
        // No layout token comes before this offset.
        let mut foreseen: usize = 0;
        let next: Piece = match held {
            Some(next) => next,
            None => loop {
                let next: Piece = self.read(offset, skips, true, accepts);
                let Span { start, end } = next.span;
                if L::IS_WINDOW && next.terminal == UNFINISHED {
                    return Ok(self.suspend(next, skips, accepts));
                } else if !self.is_skip(next) {
                    if !self.has_layout() || self.is_plain(next) {
                        return Ok(next);
                    }
                    self.pass(start, start);
                    self.memory.after_gap = if next.is_contested { None } else { Some(next) };
                    break next;
                }
                if self.has_layout() {
                    if next.is_in_doubt || self.has_twins() {
                        self.pass(start, start);
                    }
                    if next.is_in_doubt {
                        self.apart().note_doubt_after_gap(next.terminal, next.span, next.terminal, &{ accepts });
                    }
                    if next.is_contested && start >= foreseen && self.is_undecided() {
                        match self.apart().look_past(start, &{ accepts }) {
                            first if first.is_layout || first.terminal == MISALIGNED => return Ok(first),
                            first if L::IS_WINDOW && first.terminal == UNFINISHED => {
                                return Ok(self.suspend(Piece::plain(UNFINISHED, start, start), skips, accepts));
                            }
                            other => foreseen = other.span.start,
                        }
                    }
                    if self.joins(next) {
                        self.pass(start, end);
                    }
                }
                if self.change_mode(next) == TOO_DEEP {
                    return Ok(Piece::plain(TOO_DEEP, start, end));
                }
                match (skips, self.mark(next)) {
                    (Skips::Silent, _) | (Skips::Marked, None) => {}
                    (_, which) => on_skip(self.memory, which.unwrap_or(usize::MAX), next.span)?,
                }
                offset = end;
            },
        };
        if next.terminal == self.tables().end && self.is_in_comment() {
            return Ok(next);
        }
        let made: Piece = self.decide(next, accepts);
        if next.is_in_doubt || next.span.end == self.bytes().len() {
            self.apart().doubt_last(next.terminal, next.span, next.is_in_doubt, made.terminal, &{ accepts });
        }
        Ok(made)
    }

    /// [`Self::look`], and then takes what it finds. That has the terminal of its twin, if it is one.
    #[inline(always)]
    pub fn look_and_take<X>(
        &mut self,
        skips: Skips,
        accepts: impl Fn(TerminalIdx) -> bool + Copy,
        on_skip: impl FnMut(&mut Memory<N>, usize, Span) -> Result<(), X>,
    ) -> Result<Piece, X> {
        let next: Piece = self.look(skips, accepts, on_skip)?;
        let twin: Option<TerminalIdx> = self.twin(next, accepts);
        let taken: Piece = self.take(next);
        Ok(Piece { terminal: twin.filter(|_| taken.terminal == next.terminal).unwrap_or(taken.terminal), ..taken })
    }

    /// Notes the doubt about the `terminal` at `span`, after the gap, whose reading reached the end of input.
    #[cold]
    #[inline(never)]
    fn doubt_last(
        mut self,
        terminal: TerminalIdx,
        span: Span,
        is_known: bool,
        made: TerminalIdx,
        accepts: Accepts<'_>,
    ) {
        if self.memory.could_continue || span.start == span.end {
            return;
        } else if !is_known {
            self.search(span.start, self.mode(), accepts);
            self.memory.after_gap = self.memory.after_gap.map(|next| Piece { is_in_doubt: true, ..next });
        }
        self.note_doubt_after_gap(terminal, span, made, accepts);
    }

    #[inline(always)]
    fn is_skip(&self, piece: Piece) -> bool {
        piece.terminal == self.tables().end && piece.span.start < piece.span.end
    }

    /// The number of `skip`, if it is marked.
    #[inline(always)]
    fn mark(&self, skip: Piece) -> Option<usize> {
        self.tables().choice(skip.choice?).skip
    }

    #[inline(always)]
    fn joins(&self, skip: Piece) -> bool {
        !self.layout().joins.is_empty() && self.mark(skip).is_some_and(|which| has_bit(self.layout().joins, which))
    }

    /// What would come next if the skip at `start` were taken, or the first skip from there on that changes the mode.
    ///
    /// The skip won only because a soft token was refused. That may be accepted after a layout token, so nothing is taken yet.
    #[cold]
    #[inline(never)]
    fn look_past(mut self, start: usize, accepts: Accepts<'_>) -> Piece {
        self.pass(start, start);
        let gap: Gap = self.memory.gap;
        let mut next: Piece = self.read(start, Skips::Silent, true, accepts);
        while self.is_skip(next) && next.choice.is_none_or(|action| self.tables().choice(action).switch == Switch::Stay)
        {
            self.pass(next.span.start, if self.joins(next) { next.span.end } else { next.span.start });
            next = self.read(next.span.end, Skips::Silent, true, accepts);
        }
        if !self.is_skip(next) && next.terminal != UNFINISHED {
            self.pass(next.span.start, next.span.start);
            next = self.decide(next, accepts);
        }
        self.memory.gap = gap;
        next
    }
}
