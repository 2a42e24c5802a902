//! Lexing from any cursor, and the cursors that come of edits to the text.

use super::blocks::Kind;
use super::captures::Captures;
use super::cursor::{Accepts, Cursor, Fault, Fit, Gap, Origin, Peeked};
use super::look::Skips;
use super::nest::Mark;
use super::{Lexer, Memory, Patterns, Piece, TOO_DEEP};
use crate::span::Span;
use lr_tables::{Guard, Layout, TerminalIdx};

impl<'m, L: Patterns + 'm, const N: usize> Lexer<'_, 'm, L, N> {
    /// Where it stands.
    #[inline(always)]
    pub fn cursor(&self) -> Cursor {
        let offset: usize = self.offset.wrapping_add(self.base());
        if !self.has_layout() && !self.tables().has_modes {
            return Cursor::at(offset);
        }
        let gap: Gap = self.memory.gap.moved(if self.has_layout() { self.base() } else { 0 });
        // What means nothing is cleared, so that equal places compare equal.
        let gap: Gap = if gap.is_fresh {
            Gap { is_fresh: true, role: gap.role, offset: gap.offset, ..Gap::default() }
        } else {
            gap
        };
        Cursor { offset, context: self.memory.context, gap }
    }

    /// Makes an earlier cursor `at` one that [`Self::go_to`] can come back here with. It writes only what can differ.
    #[inline(always)]
    pub fn save(&self, at: &mut Cursor) {
        at.offset = self.offset;
        if self.has_layout() || self.tables().has_modes {
            at.context = self.memory.context;
        }
        let gap: &Gap = &self.memory.gap;
        if self.has_layout() && gap.is_fresh {
            (at.gap.is_fresh, at.gap.role, at.gap.offset) = (true, gap.role, gap.offset);
        } else if self.has_layout() {
            at.gap = *gap;
        }
    }

    /// Goes back, or on, to where it once stood.
    #[inline(always)]
    pub fn go_to(&mut self, cursor: Cursor) {
        self.offset = cursor.offset.wrapping_sub(self.base());
        if self.has_layout() || self.tables().has_modes {
            let gap: Gap = cursor.gap.moved(if self.has_layout() { self.base().wrapping_neg() } else { 0 });
            (self.memory.context, self.memory.gap, self.memory.after_gap) = (cursor.context, gap, None);
            self.memory.switched.0 = usize::MAX;
        }
    }

    /// What comes after `at`. The `skips` before it are left in the memory.
    #[inline]
    pub fn peek(&mut self, at: Cursor, skips: Skips, accepts: Accepts<'_>) -> Peeked {
        self.go_to(at);
        self.memory.forget_skips();
        let Ok(mut next) = self.look(skips, accepts, Memory::hold_skip);
        let span: Span = next.span;
        let mut found: Result<TerminalIdx, Fault> = self.classify(next);
        let guard: Option<Guard> = self.has_twins().then(|| self.spacing_before(next).guard()).flatten();
        found = self.twin(next, accepts).map_or(found, Ok);
        if span.end == self.bytes().len() && span.start < span.end && !found.is_ok_and(accepts) {
            self.apart().doubt_refused(span, accepts);
        }
        let span: Span = self.in_stream(span);
        match found {
            // Only recovery goes on after it, and a stream has none.
            Err(Fault::Invalid) if !L::IS_WINDOW => next.span.end = self.end_of_invalid(span.end),
            Err(Fault::Unterminated) => {
                next.span.end = self.bytes().len();
                if self.is_in_comment() {
                    (self.memory.context.modes, self.memory.context.mode) = (Mark::default(), 0);
                }
            }
            Err(Fault::Misaligned) => {
                let [after, ..] = self.cursor().alignments();
                return Peeked { found, span, origin: Origin::Input, guard, end: span.end, before: after, after };
            }
            _ => {}
        }
        let before: Cursor = self.cursor();
        let origin: Origin = self.origin(next.terminal, next.span);
        if self.take(next).terminal == TOO_DEEP {
            found = Err(Fault::TooDeep);
        }
        Peeked { found, span, origin, guard, end: self.in_stream(next.span).end, before, after: self.cursor() }
    }

    /// Where the text that is no token ends, given that some ends at `end`.
    #[cold]
    fn end_of_invalid(&mut self, mut end: usize) -> usize {
        let could_continue: bool = self.memory.could_continue;
        loop {
            let next: Piece = self.read(end, Skips::Silent, true, |_| true);
            if next.span.start > end || self.classify::<()>(next) != Err(Fault::Invalid) {
                self.memory.could_continue = could_continue;
                return end;
            }
            end = next.span.end;
        }
    }

    /// The cursor after `next`, if the text did not have it. So it opens and closes nothing.
    pub fn delete(&mut self, next: &Peeked) -> Cursor {
        let without = Cursor { offset: next.end, ..next.before };
        if next.found == Err(Fault::Misaligned) {
            return next.after;
        } else if !self.has_layout() {
            return without;
        }
        self.go_to(without);
        if next.origin == Origin::Input {
            self.enter_gap();
            self.memory.gap = Gap { is_over: false, fit: Fit::Exact, offset: next.end, space: None, ..self.memory.gap };
            return self.cursor();
        }
        // The next token stays in the line or the block of the last.
        self.memory.gap.is_over = true;
        match next.origin {
            Origin::Block(space) => _ = self.apart().open_block(space, Kind::Hidden),
            Origin::End if next.found.ok().map(|it| self.layout().twins.plain(it)) == self.layout().dedent => {
                self.close_block()
            }
            _ => {}
        }
        self.cursor()
    }

    /// The cursor after a `terminal` at `at` that the text does not have. It opens or closes what it would in the text.
    pub fn insert(&mut self, at: Cursor, terminal: TerminalIdx) -> Cursor {
        self.go_to(at);
        let layout @ &Layout { implied, indent, dedent, twins, .. } = self.layout();
        let terminal: TerminalIdx = twins.plain(terminal);
        self.switch(self.tables().switch(self.mode(), terminal), Captures::default());
        if Some(terminal) == indent {
            self.enter_gap();
            self.memory.gap.is_over = true;
            self.insert_indent();
        } else if Some(terminal) == dedent {
            self.insert_dedent();
        } else if layout.is_newline(terminal) || Some(terminal) == implied {
            self.enter_gap();
            self.memory.gap.may_separate = false;
        } else if self.has_layout() {
            self.follow(terminal);
        }
        self.cursor()
    }
}
