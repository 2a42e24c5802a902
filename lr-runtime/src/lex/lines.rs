//! Which layout tokens stand in the *gap*, the skipped text between two tokens.
//!
//! [`Lexer::decide`] says what comes next, and [`Lexer::take`] moves past it. Between the two a caller may refuse it.

use super::blocks::{Change, Kind};
use super::cursor::{Gap, Origin};
use super::spacing::Spacing;
use super::{Lexer, MISALIGNED, Memory, Patterns, Piece, TOO_DEEP, UNFINISHED, space};
use crate::span::Span;
use lr_tables::{Layout, Role, TerminalIdx};

impl<'m, L: Patterns + 'm, const N: usize> Lexer<'_, 'm, L, N> {
    /// Whether it is plain at a glance that no layout token stands before the token `next`.
    #[inline(always)]
    pub(super) fn is_plain(&self, next: Piece) -> bool {
        let layout: &Layout<'_> = self.layout();
        let is_adjacent: bool =
            next.span.start.wrapping_sub(self.offset) <= usize::from(self.bytes().get(self.offset) == Some(&b' '));
        let may_imply: bool = layout.implied.is_some() && layout.role(next.terminal).has(Role::IMPLIED_BEFORE);
        // The last token may be half of one that has a twin, which is asked while the gap is still known.
        let may_go_on: bool = self.has_twins() && next.span.end == self.bytes().len();
        let is_sure: bool = next.terminal < self.tables().end && !next.is_in_doubt && !may_go_on;
        self.memory.gap.is_fresh && is_sure && (is_adjacent && !may_imply || self.memory.context.brackets > 0)
    }

    /// Whether a layout token may yet come before the next token.
    #[inline(always)]
    pub(super) fn is_undecided(&self) -> bool {
        self.memory.context.brackets == 0 && (self.memory.gap.is_fresh || !self.memory.gap.is_over)
    }

    /// Makes every field of the gap mean something.
    #[inline(always)]
    pub(super) fn enter_gap(&mut self) {
        if self.memory.gap.is_fresh {
            self.memory.gap =
                Gap { role: self.memory.gap.role, may_separate: true, offset: self.offset, ..Gap::default() };
            self.memory.after_gap = None;
        }
    }

    /// Reads the gap up to `to`, and then passes over any skip that ends at `resume`.
    #[inline(always)]
    pub(super) fn pass(&mut self, to: usize, resume: usize) {
        self.enter_gap();
        let skipped = Span { start: self.memory.gap.offset, end: to };
        self.memory.gap.space = space::last_line(self.bytes(), skipped, self.memory.gap.space, self.tables().text);
        self.memory.gap.offset = resume;
    }

    /// The `newline` token that a line end makes after the last token, unless the next token has a say in that.
    #[inline(always)]
    pub(super) fn unconditional_newline(&self, accepts: impl Fn(TerminalIdx) -> bool) -> Option<TerminalIdx> {
        let layout: &Layout<'_> = self.layout();
        let (entry, (newline, _)) = layout.newlines().enumerate().find(|&(entry, (newline, is_soft))| {
            self.memory.gap.role.has(Role::newline_after(entry)) && (!is_soft || accepts(newline))
        })?;
        layout.role(self.tables().end).has(Role::newline_before(entry)).then_some(newline)
    }

    /// The layout token or the fault that comes before `next`; or else `next`. The gap has been passed.
    #[inline(always)]
    pub(super) fn decide(&mut self, next: Piece, accepts: impl Fn(TerminalIdx) -> bool) -> Piece {
        let layout: &Layout<'_> = self.layout();
        let gap: Gap = self.memory.gap;
        let is_last: bool = next.terminal == self.tables().end;
        let closes_all: bool = is_last && !self.memory.is_open_ended;
        if self.memory.context.brackets > 0 || gap.is_over && !closes_all {
            return next;
        }
        let at: usize = self.offset;
        let token = |terminal: TerminalIdx| -> Piece { Piece { is_layout: true, ..Piece::plain(terminal, at, at) } };
        let role: Role = layout.role(next.terminal);
        let ends_line: bool = gap.space.is_some() || closes_all;
        let may_separate: bool = gap.may_separate && !gap.is_over;
        let spacing: Spacing<'_> = self.spacing(next.span.start);
        let accepts = |terminal: TerminalIdx| -> bool { spacing.allows(terminal, &accepts) };
        if may_separate && ends_line {
            for (entry, (newline, is_soft)) in layout.newlines().enumerate() {
                if gap.role.has(Role::newline_after(entry))
                    && role.has(Role::newline_before(entry))
                    && (!is_soft || accepts(newline))
                {
                    self.memory.is_from_end = gap.space.is_none();
                    // Before some token, an earlier entry would have its turn.
                    let mut earlier = layout.newlines().enumerate().take(if is_last { entry } else { 0 });
                    if earlier.any(|(entry, (other, _))| gap.role.has(Role::newline_after(entry)) && accepts(other)) {
                        self.memory.could_continue = true;
                    }
                    return token(newline);
                }
            }
        }
        self.memory.is_from_end = is_last;
        let next: Piece =
            match (layout.indent, layout.dedent, if closes_all { Some(Span::default()) } else { gap.space }) {
                (Some(indent), Some(dedent), Some(space)) => match self.measure(space) {
                    Change::Open => {
                        self.memory.measured = space;
                        token(indent)
                    }
                    Change::Close => token(dedent),
                    Change::Misaligned if !is_last => Piece::plain(MISALIGNED, space.start, space.end),
                    Change::Misaligned | Change::Nothing => next,
                },
                _ => next,
            };
        if let Some(implied) = layout.implied
            && may_separate
            && (ends_line || role.has(Role::IMPLIED_BEFORE))
            && (next.terminal < self.tables().end || closes_all)
            && !accepts(next.terminal)
            && accepts(implied)
        {
            return token(implied);
        }
        next
    }

    /// Moves past `piece` and returns it, or the fault if there is no room for the mode, the brace or the block that it opens.
    #[inline(always)]
    pub fn take(&mut self, mut piece: Piece) -> Piece {
        if self.has_layout() && piece.is_layout {
            self.memory.gap.may_separate = false;
            if Some(piece.terminal) == self.layout().indent {
                self.memory.gap.is_over = true;
                let space: Span = self.memory.measured;
                piece.terminal = if self.apart().open_block(space, Kind::Written) { piece.terminal } else { TOO_DEEP };
            } else if Some(piece.terminal) == self.layout().dedent {
                self.close_block();
            }
            return piece;
        } else if L::IS_WINDOW && self.has_layout() && piece.terminal == UNFINISHED {
            return piece;
        }
        if self.has_layout() {
            (self.memory.gap.is_fresh, self.memory.gap.offset) = (true, piece.span.end);
            piece.terminal = if self.follow(piece.terminal) { piece.terminal } else { TOO_DEEP };
        }
        self.offset = piece.span.end;
        Piece { terminal: self.change_mode(piece), ..piece }
    }

    /// Notes the role of a token, and says whether there was room for a brace that it opens.
    #[inline(always)]
    pub(super) fn follow(&mut self, terminal: TerminalIdx) -> bool {
        let (role, has_braces) = (self.layout().role(terminal), self.layout().has_braces);
        let Memory { context, braces, gap, max_depth, .. } = self.memory;
        gap.role = role;
        if has_braces && role.has(Role::OPENS_BRACE) {
            let Some(mark) = braces.push(context.braces, context.brackets, *max_depth, self.keeps_cursors) else {
                return false;
            };
            (context.braces, context.brackets) = (mark, 0);
        } else if has_braces && role.has(Role::CLOSES_BRACE) && !(role.has(Role::CLOSES) && context.brackets > 0) {
            context.brackets = braces.top(context.braces).unwrap_or(context.brackets);
            context.braces = braces.pop(context.braces);
        } else if role.has(Role::BRACKET) {
            let count: u32 = context.brackets;
            context.brackets = if role.has(Role::OPENS) { count.saturating_add(1) } else { count.saturating_sub(1) };
        }
        true
    }

    /// What made the token that was read last, which is this `terminal` at `span`.
    #[inline(always)]
    pub fn origin(&self, terminal: TerminalIdx, span: Span) -> Origin {
        if !self.has_layout() || span.start < span.end || terminal >= self.tables().end {
            Origin::Input
        } else if self.memory.is_from_end {
            Origin::End
        } else if Some(self.layout().twins.plain(terminal)) == self.layout().indent {
            Origin::Block(self.in_stream(self.memory.measured))
        } else {
            Origin::Line
        }
    }
}
