//! Notices when more text could change a token into one that the parser would take, for `is_incomplete`.
//!
//! Only a token whose reading reached the end of input is in doubt. The parser is asked about its other outcomes while it
//! still stands before that token, since the error may come several tokens later. In `1 /* a`, it is at the `*`.

use super::cursor::{Accepts, Context};
use super::dfa::Match;
use super::trails::{Doubt, bit};
use super::{Lexer, Patterns, Piece};
use crate::span::Span;
use lr_tables::{Layout, Role, TerminalIdx};

/// How far back from the end of input the start of a half-typed token is looked for, where it is not known.
const LONGEST_HALF: usize = 64;

impl<'m, L: Patterns + 'm, const N: usize> Lexer<'_, 'm, L, N> {
    /// The best match at `start`, and whether it is in doubt. Under layout, the caller must then note that.
    #[cold]
    #[inline]
    pub(super) fn reread(mut self, start: usize, accepts: Accepts<'_>) -> (Match, bool) {
        if L::IS_WINDOW && self.goes_on() {
            return (self.search_window(start, accepts), false);
        }
        let best: Match = self.search(start, self.mode(), accepts);
        let is_in_doubt: bool = self.tables().backs_up && self.memory.doubt != Doubt::default();
        if is_in_doubt && !self.has_layout() {
            self.note_doubt_on_line(start, accepts);
        }
        (best, is_in_doubt)
    }

    /// Hears that no end was found for the `terminal` with this `opening`.
    #[cold]
    pub(super) fn doubt_unclosed(mut self, opening: Span, terminal: TerminalIdx, accepts: Accepts<'_>) {
        self.search(opening.start, self.mode(), accepts);
        self.memory.doubt.rivals |= bit(terminal);
        if !self.has_layout() {
            self.note_doubt_on_line(opening.start, accepts);
        }
    }

    /// Hears that the parser refuses what was just read at `span`. If that runs to the end of input, it may be half of
    /// another token.
    #[cold]
    #[inline(never)]
    pub fn doubt_refused(mut self, span: Span, accepts: Accepts<'_>) {
        if !self.memory.could_continue && span.start < span.end && span.end == self.bytes().len() {
            self.search(span.start, self.mode_at(span.start), accepts);
            self.note_doubt_on_line(span.start, accepts);
        }
    }

    /// Whether more text could mend an error at `span`, by changing a token.
    ///
    /// A token may lead to where only `error` can follow, and yet be half of another. Its start is not kept, so each of
    /// the last few offsets is tried.
    #[cold]
    #[inline(never)]
    pub fn could_continue(mut self, span: Span) -> bool {
        if !self.memory.could_continue && span.start == self.bytes().len() {
            for start in span.start.saturating_sub(LONGEST_HALF)..span.start {
                self.search(start, self.mode(), &|_| true);
                self.note_doubt(start, &|_| true, &mut |_, _| true);
            }
        }
        self.memory.could_continue
    }

    /// Notes the doubt about a token at `start` that has no line end before it.
    fn note_doubt_on_line(&mut self, start: usize, accepts: Accepts<'_>) {
        let layout: &Layout<'_> = self.layout();
        let end: TerminalIdx = self.tables().end;
        self.note_doubt(start, accepts, &mut |_, other| {
            let may_imply: bool = layout.role(other).has(Role::IMPLIED_BEFORE);
            other == end || accepts(other) || may_imply && layout.implied.is_some_and(accepts)
        });
    }

    /// Notes the doubt about `next`, which comes after the gap. `made` is what layout gives first, which may be `next`.
    ///
    /// Another outcome that would have the same layout token before it is asked about again once that is taken.
    #[cold]
    #[inline(never)]
    pub(super) fn note_doubt_after_gap(
        mut self,
        next: TerminalIdx,
        span: Span,
        made: TerminalIdx,
        accepts: Accepts<'_>,
    ) {
        let (end, spacing) = (self.tables().end, self.spacing(span.start));
        let always_separates: bool = self.memory.gap.space.is_some()
            && self.unconditional_newline(|newline| spacing.allows(newline, accepts)) == Some(made);
        let is_last_skip: bool = next == end && span.end == self.bytes().len();
        // After a comment, the next line may have any leading space and any token.
        let skip_helps: bool = !(is_last_skip || always_separates);
        self.note_doubt(span.start, accepts, &mut |lexer, other| {
            if other == end {
                return skip_helps;
            }
            let kept: (Context, Span, bool) = (lexer.memory.context, lexer.memory.measured, lexer.memory.is_from_end);
            let first: Piece = lexer.decide(Piece::plain(other, span.start, span.end), accepts);
            (lexer.memory.context, lexer.memory.measured, lexer.memory.is_from_end) = kept;
            let is_put_off: bool = first.is_layout && first.terminal == made;
            !is_put_off && first.terminal < end && lexer.spacing_before(first).allows(first.terminal, accepts)
        });
    }

    /// Sets `could_continue` if any other outcome of the last search, which began at `start`, `helps`.
    fn note_doubt(
        &mut self,
        start: usize,
        accepts: Accepts<'_>,
        helps: &mut dyn FnMut(&mut Self, TerminalIdx) -> bool,
    ) {
        if !self.memory.could_continue && self.has_contender(self.memory.doubt, start, accepts, helps) {
            self.memory.could_continue = true;
        }
    }

    /// Whether more text could make the token at `start` one that is `wanted`, by this `doubt` of the last search. The end of
    /// input stands for a skip. A soft token that the parser refuses never takes the place of a sure match.
    #[inline(always)]
    pub(super) fn has_contender(
        &mut self,
        Doubt { open, rivals }: Doubt,
        start: usize,
        accepts: Accepts<'_>,
        wanted: &mut dyn FnMut(&mut Self, TerminalIdx) -> bool,
    ) -> bool {
        let tables = self.tables();
        let longer = open.into_iter().flat_map(|state| tables.future(state));
        let others = (0..=tables.end.0).map(TerminalIdx).filter(|&other| rivals & bit(other) != 0);
        for other in longer.chain(others) {
            let is_idle: bool = tables.has_soft
                && self.memory.has_sure_match
                && tables.soft_terminals().any(|soft| soft == other)
                && !self.spacing(start).allows(other, accepts);
            if !is_idle && wanted(self, other) {
                return true;
            }
        }
        false
    }
}
