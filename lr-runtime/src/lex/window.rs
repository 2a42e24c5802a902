//! Lexing a *window*, the part of a stream that is at hand.
//!
//! A token is *unfinished* if text after the window could change it. The lexer then stops at its start, and reads it again
//! once one of the [`Waits`] is over. Inside the lexer, offsets count from the start of the window. Cursors, spans and
//! remembered places count from the start of the stream.

use super::cursor::Accepts;
use super::dfa::Match;
use super::follow::Progress;
use super::look::Skips;
use super::trails::Doubt;
use super::waits::Waits;
use super::{INVALID, Lexer, Patterns, Piece, UNFINISHED, space};
use crate::span::Span;
use core::cell::Cell;
use lr_tables::{LexerTables, TerminalIdx, Vocabulary};

/// How a window lies in its stream.
pub struct Window<'a> {
    /// Where it starts.
    pub base: usize,
    /// Whether text may come after it.
    pub goes_on: bool,
    pub names: &'a Vocabulary<'a>,
    /// The leading space of the innermost block before it. That of each outer block is a start of this.
    pub indent: &'a [u8],
    /// What the openings before it captured.
    pub captured: &'a [u8],
    pub suspended: &'a Suspended,
}

/// What a lexer leaves for the next window.
#[derive(Default)]
pub struct Suspended {
    /// What must happen before the unfinished token can be any different.
    pub waits: Cell<Waits>,
    /// The look-aheads and `\k` of the last search that reached the end of the window.
    pub(super) probed: Cell<Waits>,
    /// The start of a token whose closing was not found, the first step of that closing, and how far the search got.
    pub(super) closing: Cell<Option<(usize, usize, Progress)>>,
    /// A token that was taken, and is to be given again.
    pub put_back: Cell<Option<(TerminalIdx, Span)>>,
}

/// The patterns `L`, on a window.
#[derive(Clone, Copy)]
pub struct Windowed<'w, L, const STOPS: bool>(pub L, pub &'w Window<'w>);

impl<L: Patterns, const STOPS: bool> Patterns for Windowed<'_, L, STOPS> {
    type Input = L::Input;
    const MAY_HAVE_LAYOUT: bool = L::MAY_HAVE_LAYOUT;
    const IS_WINDOW: bool = true;
    const STOPS: bool = STOPS;

    #[inline(always)]
    fn lexer<'a>(self) -> &'a LexerTables<'a>
    where
        Self: 'a,
    {
        self.0.lexer()
    }

    #[inline(always)]
    fn scan(self, which: usize, opening: &L::Input, rest: &L::Input) -> Option<usize> {
        self.0.scan(which, opening, rest)
    }

    #[inline(always)]
    fn run_code(self, input: &[u8], start: usize, mode: usize) -> Option<Match> {
        self.0.run_code(input, start, mode)
    }

    #[inline(always)]
    fn window<'a>(self) -> &'a Window<'a>
    where
        Self: 'a,
    {
        self.1
    }
}

impl<'m, L: Patterns + 'm, const N: usize> Lexer<'_, 'm, L, N> {
    /// Its window. It must have one.
    #[inline(always)]
    pub fn window(&self) -> &'m Window<'m> {
        self.patterns.window()
    }

    /// Where its input starts in the stream.
    #[inline(always)]
    pub fn base(&self) -> usize {
        if L::IS_WINDOW { self.window().base } else { 0 }
    }

    /// A `span` of its input, as one of the stream.
    #[inline(always)]
    pub fn in_stream(&self, span: Span) -> Span {
        span.moved(self.base())
    }

    /// A `span` of the stream, as one of its input. A layout token may lie before that, and its offsets then wrap.
    #[inline(always)]
    pub fn in_window(&self, span: Span) -> Span {
        span.moved(self.base().wrapping_neg())
    }

    /// Whether text may come after its input.
    #[inline(always)]
    pub(super) fn goes_on(&self) -> bool {
        L::IS_WINDOW && self.window().goes_on
    }

    /// Whether more text may come straight after the offset `end`.
    #[inline(always)]
    pub(super) fn is_cut_at(&self, end: usize) -> bool {
        L::IS_WINDOW && end == self.bytes().len() && self.goes_on()
    }

    /// The token that comes next with no lexing: one that was put back if the parser `has_forks`, or the end of a prefix.
    #[inline(always)]
    pub fn interruption(&self, has_forks: bool, accepts: impl Fn(TerminalIdx) -> bool) -> Option<(TerminalIdx, Span)> {
        let (window, end) = (self.window(), self.tables().end);
        if has_forks && let Some((terminal, span)) = window.suspended.put_back.take() {
            return Some((terminal, self.in_window(span)));
        }
        let goes_on = || (0..end.0).map(TerminalIdx).any(|other| other != window.names.error && accepts(other));
        (L::STOPS && accepts(end) && !goes_on()).then_some((end, Span { start: self.offset, end: self.offset }))
    }

    /// Says that the token at `start` is unfinished, until one of `waits` is over.
    #[inline]
    pub(super) fn unfinished(&mut self, start: usize, waits: Waits) -> Match {
        let all: &Cell<Waits> = &self.window().suspended.waits;
        all.set(all.get().and(waits));
        self.memory.forget_trails();
        Match { action: UNFINISHED.0, end: start }
    }

    /// The best match at `start`, unless that is unfinished.
    ///
    /// Under layout, an unfinished piece covers the text that is sure to be skipped.
    pub(super) fn search_window(&mut self, start: usize, accepts: Accepts<'_>) -> Match {
        let had_trails: bool = self.memory.probes.is_some();
        let best: Match = self.search(start, self.mode(), accepts);
        let (doubt @ Doubt { open, rivals }, is_sure) = (self.memory.doubt, self.memory.has_sure_match);
        let (tables, probed) = (self.tables(), self.window().suspended.probed.get());
        let mut matters = |doubt: Doubt| -> bool {
            !(is_sure && tables.has_soft) || self.has_contender(doubt, start, accepts, &mut |_, _| true)
        };
        let waits: Waits = match open {
            Some(state) if matters(Doubt { open, rivals: 0 }) => {
                // The first line end, which has up to two bytes, may make a `newline` token certain.
                let mut breaks = self.bytes()[start..].iter().filter(|byte| matches!(byte, b'\r' | b'\n'));
                Waits::for_end(state).or_break(self.has_layout() && breaks.nth(1).is_none())
            }
            _ if rivals != 0 && matters(Doubt { open: None, rivals }) || !is_sure && !probed.is_empty() => {
                if probed.is_empty() { Waits::ANY_TEXT } else { probed }
            }
            _ if best.action == INVALID.0 && tables.has_modes && self.is_half_of_literal(start) => Waits::ANY_TEXT,
            _ => return best,
        };
        if had_trails {
            // A run that has met a trail does not know in which state it ends.
            self.memory.forget_trails();
            return self.search_window(start, accepts);
        }
        let is_skip: bool = self.has_layout()
            && best.action == tables.end.0
            && !self.has_contender(doubt, start, accepts, &mut |_, other| other != tables.end);
        Match { end: if is_skip { best.end } else { start }, ..self.unfinished(start, waits) }
    }

    /// Whether the text from `start` on may yet become a literal, which an error would name.
    fn is_half_of_literal(&self, start: usize) -> bool {
        let (names, text) = (self.window().names, &self.bytes()[start..]);
        let mut literals = (0..names.count).filter_map(|terminal| names.literal(TerminalIdx(terminal)));
        literals.any(|literal| literal.len() > text.len() && literal.as_bytes().starts_with(text))
    }

    /// Passes the gap up to the `unfinished` piece. Returns that, or a `newline` token that is certain whatever follows.
    #[inline(always)]
    pub(super) fn suspend(&mut self, unfinished: Piece, skips: Skips, accepts: impl Fn(TerminalIdx) -> bool) -> Piece {
        if !self.has_layout() {
            return unfinished;
        }
        let (tables, span) = (self.tables(), unfinished.span);
        self.pass(span.start, span.start);
        let ends_line: bool = self.memory.gap.space.is_some()
            || self.layout().joins.is_empty() && space::has_break(&self.bytes()[span], tables.text);
        // The actions of skips come before it, and a comment that is never closed has none before it.
        let is_first: bool = skips == Skips::Silent && tables.skipping_modes.is_empty() && !self.has_twins();
        let may_come: bool = ends_line && is_first && self.is_undecided() && self.memory.gap.may_separate;
        match self.unconditional_newline(accepts) {
            Some(newline) if may_come => {
                self.memory.is_from_end = false;
                Piece { is_layout: true, ..Piece::plain(newline, self.offset, self.offset) }
            }
            _ => unfinished,
        }
    }
}
