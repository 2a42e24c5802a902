//! Tokens that remember: what an opening captures, where its closing is, and the entries that have `\k`.

use super::captures::{Captures, Texts};
use super::cursor::Accepts;
use super::dfa::{self, Match};
use super::follow::{Follower, Progress};
use super::trails::{Bits, bit};
use super::waits::Waits;
use super::{Lexer, Patterns, TOO_LONG, UNTERMINATED};
use crate::span::Span;
use lr_tables::TerminalIdx;
use lr_tables::delimiters::{Anchor, MAX_CAPTURE_END, Opening, Recaller, Step};
use lr_tables::lexer::{ACTION, Choice};

/// What the entries with `\k` make of some text.
#[derive(Default)]
pub struct Recalled {
    /// Their best match.
    pub best: Option<Match>,
    /// Its terminal, unless that is a soft token which was refused.
    pub winner: Option<TerminalIdx>,
    /// The terminals of those that read to the end of input, so that more text could change their verdict.
    pub unsure: Bits,
    /// What they wait for.
    pub waits: Waits,
}

impl<'m, L: Patterns + 'm, const N: usize> Lexer<'_, 'm, L, N> {
    /// What the entry of `action` captures, if its opening is at `span`. `None` if that is past the limit.
    #[inline(always)]
    pub(super) fn captures(&mut self, action: usize, span: Span) -> Option<Captures> {
        match self.tables().opening(action).captures {
            Some(sequence) => self.apart().capture(sequence, span),
            None => Some(Captures::default()),
        }
    }

    /// Each part of the opening takes all that it can. lr-core has checked that the rest then still matches.
    #[inline(never)]
    fn capture(self, sequence: usize, span: Span) -> Option<Captures> {
        let mut trails = None;
        let texts = Texts { input: &self.bytes()[..span.end], kept: &[] };
        let mut follower = Follower::new(self.tables(), texts, span.start, Captures::default(), &mut trails);
        let mut captures = Captures::at(span.start);
        let (mut at, mut slot): (usize, Option<usize>) = (span.start, None);
        for step in (sequence..).map(|index| self.tables().delimiters.step(index)) {
            match step {
                Step::Capture(number) => slot = Some(number),
                Step::Pattern(state) => {
                    let end: usize = follower.longest_of(state, at).map_or(at, |found| found.end);
                    if end - span.start > MAX_CAPTURE_END {
                        return None;
                    } else if let Some(number) = slot.take() {
                        captures.set(self.bytes(), number, [at, end]);
                    }
                    at = end;
                }
                _ => break,
            }
        }
        Some(captures)
    }

    /// What the entry that opened the current mode captured.
    fn remembered(&self) -> Captures {
        let open = self.memory.modes.top(self.memory.context.modes);
        open.map(|open| open.captures.moved(self.base().wrapping_neg())).unwrap_or_default()
    }

    /// One for the token at `start`, whose `\k` stand for `captures`.
    #[inline(always)]
    fn follower(&mut self, start: usize, captures: Captures) -> Follower<'_> {
        let texts = Texts { input: self.bytes(), kept: if L::IS_WINDOW { self.window().captured } else { &[] } };
        Follower::new(self.tables(), texts, start, captures, &mut self.memory.probes)
    }

    /// Where the token ends whose `opening` is at `span`, or the fault.
    #[inline(never)]
    pub(super) fn close(mut self, opening: Opening, span: Span) -> Result<usize, TerminalIdx> {
        let captures: Captures = match opening.captures {
            Some(sequence) => self.apart().capture(sequence, span).ok_or(TOO_LONG)?,
            None => self.remembered(),
        };
        let Some(closing) = opening.closing else { return Ok(span.end) };
        if L::IS_WINDOW && self.goes_on() {
            return self.close_in_window(closing, span, captures);
        }
        self.follower(span.start, captures).follow(closing, span.end).ok_or(UNTERMINATED)
    }

    /// The search for a `closing` goes on from where it got to in the last window.
    fn close_in_window(mut self, closing: usize, span: Span, captures: Captures) -> Result<usize, TerminalIdx> {
        let (search, base) = (&self.window().suspended.closing, self.base());
        let earlier = search.get().filter(|&(start, step, _)| (start, step) == (base + span.start, closing));
        let mut follower: Follower<'_> = self.follower(span.start, captures);
        follower.progress = earlier.map(|(.., progress)| progress.moved(base.wrapping_neg()));
        let end: Option<usize> = follower.follow(closing, span.end);
        let Follower { is_cut_short: true, waits, progress, .. } = follower else { return end.ok_or(UNTERMINATED) };
        search.set(progress.map(|progress: Progress| (base + span.start, closing, progress.moved(base))));
        Err(TerminalIdx(self.unfinished(span.start, waits).action))
    }

    /// Tries the entries of `mode` that are apart from its DFA at `start`.
    #[inline]
    pub(super) fn recall(&mut self, start: usize, mode: usize, accepts: Accepts<'_>) -> Recalled {
        let (tables, input) = (self.tables(), self.bytes());
        let mut recalled = Recalled::default();
        for Recaller { action, anchor, pattern, before, not_before, .. } in tables.delimiters.recallers(mode) {
            if anchor == Anchor::Line && !tables.starts_line(input, start) || anchor == Anchor::Input && start > 0 {
                continue;
            }
            let Choice { terminal, is_soft, .. } = tables.choice(action);
            let mut follower: Follower<'_> = self.follower(start, self.remembered());
            let end: Option<usize> = follower.follow(pattern, start).filter(|&end| {
                end > start
                    && before.is_none_or(|sequence| follower.follow(sequence, end).is_some())
                    && not_before.is_none_or(|sequence| follower.follow(sequence, end).is_none())
            });
            if follower.is_cut_short {
                recalled.unsure |= bit(terminal);
                recalled.waits = if L::IS_WINDOW { recalled.waits.and(follower.waits) } else { recalled.waits };
            }
            let Some(end) = end else { continue };
            let counts: bool = !is_soft || accepts(terminal);
            if recalled.best.is_none_or(|best| (counts, end) > (recalled.winner.is_some(), best.end)) {
                (recalled.best, recalled.winner) = (Some(Match { action, end }), counts.then_some(terminal));
            }
        }
        recalled
    }

    /// What the DFA finds at `start`; or no match, if an entry with `\k` or `#[input_start]` has a say there.
    #[inline(never)]
    pub(super) fn detour(mut self, start: usize) -> Match {
        match self.recall(start, self.mode(), &|_| true) {
            Recalled { best: None, unsure: 0, .. } => {
                let state: usize = self.tables().start_at(self.mode(), self.bytes(), start);
                dfa::follow(self.patterns, self.bytes(), start, state)
            }
            _ => Match { action: ACTION, end: start },
        }
    }
}
