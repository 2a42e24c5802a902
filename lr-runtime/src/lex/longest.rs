//! Longest match in full, a character at a time: backing up, look-aheads, soft tokens that are refused, and faults.

use super::cursor::Accepts;
use super::delimit::Recalled;
use super::dfa::Match;
use super::probe::Prober;
use super::spacing::Spacing;
use super::trails::{Bits, Doubt, Failure, SHORT, Trail, Trails, Verdict, bit};
use super::{INVALID, Lexer, Patterns, UNTERMINATED};
use crate::span::Span;
use core::iter::successors;
use lr_tables::lexer::{ACTION, Choice, STOP};
use lr_tables::{LexerTables, TerminalIdx};

impl<'m, L: Patterns + 'm, const N: usize> Lexer<'_, 'm, L, N> {
    /// The first choice that is sure to count among those that were `found` where the DFA stopped. No rule has a longer
    /// match, so only the parser and the look-aheads can object. `None` leaves it to [`Self::search`].
    #[inline(always)]
    pub(super) fn choose(
        &mut self,
        start: usize,
        found: Match,
        accepts: impl Fn(TerminalIdx) -> bool,
    ) -> Option<Match> {
        let tables: &LexerTables<'_> = self.tables();
        if tables.choices.is_empty() || found.action == ACTION {
            return None;
        }
        let spacing: Spacing<'_> = self.spacing(start);
        let is_accepted = |choice: Choice| -> bool { !choice.is_soft || spacing.allows(choice.terminal, &accepts) };
        if tables.condition(found.action).is_none() && is_accepted(tables.choice(found.action)) {
            return Some(found);
        } else if !tables.looks_ahead() {
            return None;
        }
        let mut prober = Prober::new(tables, self.bytes(), start, &mut self.memory.probes);
        for action in found.action..ACTION {
            let choice: Choice = tables.choice(action);
            match prober.test(action, STOP, found.end) {
                Verdict::Yes if is_accepted(choice) => return Some(Match { action, ..found }),
                Verdict::Yes | Verdict::No if choice.has_next => {}
                _ => break,
            }
        }
        None
    }

    /// The best match at `start` in `mode`. It leaves in the memory what else that could be if the input went on.
    #[cold]
    #[inline(never)]
    pub(super) fn search(&mut self, start: usize, mode: usize, accepts: Accepts<'_>) -> Match {
        let tables: &LexerTables<'_> = self.tables();
        let input: &[u8] = self.bytes();
        let spacing: Spacing<'_> = self.spacing(start);
        let accepts: Accepts<'_> =
            if self.has_twins() { &|terminal| spacing.allows(terminal, accepts) } else { accepts };
        let recalled: Recalled =
            if tables.delimiters.recalls() { self.recall(start, mode, accepts) } else { Recalled::default() };
        let mut ahead =
            if tables.rescans { Trails::catch_up(&mut self.memory.failed, tables, input, start) } else { None };
        let mut prober = Prober::new(tables, input, start, &mut self.memory.probes);
        let mut search = Search::default();
        let (mut state, mut at) = (tables.start_at(mode, input, start), start);
        if let Some(best) = recalled.best {
            // Until the DFA has a match to set against it, it stands as an empty one.
            search.improve(Match { end: start, ..best }, state, recalled.winner, 0);
            search.has_sure_match = recalled.winner.is_some() && recalled.unsure == 0;
        }
        while state < tables.states {
            let Some((column, after)) = tables.column(input, at) else {
                search.tail.outcome.doubt.open = Some(state);
                break;
            };
            state = tables.cell(state, column);
            if state >= STOP {
                break;
            }
            at = after;
            search.visit(tables, state, at, &mut prober, accepts);
            if let (true, Some(ahead)) = (tables.rescans, &mut ahead)
                && let Some(earlier) = ahead.meet(tables, input, at, state, 0)
                && search.outlasts(earlier.outcome, tables, accepts)
            {
                search.join(earlier);
                break;
            }
        }
        let (doubt, waits) = (search.tail.outcome.doubt, prober.waits);
        if L::IS_WINDOW {
            self.window().suspended.probed.set(waits.and(recalled.waits));
        }
        self.memory.doubt = Doubt { rivals: doubt.rivals | search.rivals | recalled.unsure, ..doubt };
        self.memory.has_sure_match = search.has_sure_match;
        let Some(best) = search.best else {
            let end: usize =
                (at.max(start + 1)..input.len()).find(|&end| tables.is_boundary(input, end)).unwrap_or(input.len());
            return Match { action: if doubt.open.is_some() { UNTERMINATED.0 } else { INVALID.0 }, end };
        };
        if tables.rescans && at - best.end > SHORT {
            self.memory.failed.get_or_insert_default().add(Trail { until: search.tail.until.max(at), ..search.tail });
        }
        match recalled.best {
            Some(own) if own.end >= best.end && (recalled.winner.is_some() || search.winner.is_none()) => {
                if recalled.unsure != 0 {
                    self.memory.doubt.rivals |= search.winner.map_or(0, bit);
                }
                own
            }
            _ => best,
        }
    }

    /// A terminal that the parser `accepts`, and whose look-ahead fails after the text at `span`. Unless that `is_token`, a
    /// start of it will do.
    #[cold]
    #[inline(never)]
    pub fn barred(self, span: Span, is_token: bool, mode: usize, accepts: Accepts<'_>) -> Option<TerminalIdx> {
        let (tables, input) = (self.tables(), self.bytes());
        let mut prober = Prober::new(tables, input, span.start, &mut self.memory.probes);
        let (mut state, mut at) = (tables.start_at(mode, input, span.start), span.start);
        let mut barred: Option<TerminalIdx> = None;
        while state < tables.states && at < span.end {
            let (column, after) = tables.column(input, at)?;
            (state, at) = (tables.cell(state, column), after);
            let is_candidate: bool = state < STOP && (at == span.end || !is_token);
            let first: Option<usize> =
                is_candidate.then(|| tables.action_after(state)).filter(|&it| it > tables.end.0 && it < ACTION);
            for action in successors(first, |&action| tables.choice(action).has_next.then_some(action + 1)) {
                let terminal: TerminalIdx = tables.choice(action).terminal;
                let fails: bool = matches!(prober.test(action, state, at), Verdict::No | Verdict::NotYet);
                if fails && terminal < tables.end && accepts(terminal) {
                    barred = Some(terminal);
                }
            }
        }
        barred
    }
}

/// The best match so far, and what has happened since.
#[derive(Default)]
struct Search {
    best: Option<Match>,
    /// The terminal of `best`, unless that is merely a soft token that was refused.
    winner: Option<TerminalIdx>,
    /// The terminals that could take its place if the input went on, among the matches that are no longer.
    rivals: Bits,
    /// Whether some match, which need not be the best, counts whatever follows.
    has_sure_match: bool,
    /// The run from the end of `best` on.
    tail: Trail<Failure>,
}

impl Search {
    /// Takes in what the text up to `end` matches. `cell` is the one that took its last character.
    #[inline(always)]
    fn visit(
        &mut self,
        tables: &LexerTables<'_>,
        cell: usize,
        end: usize,
        prober: &mut Prober<'_>,
        accepts: Accepts<'_>,
    ) {
        let first: usize = tables.action_after(cell);
        if first == ACTION {
            return;
        } else if first <= tables.end.0 || tables.choices.is_empty() {
            self.has_sure_match = true;
            return self.improve(Match { action: first, end }, cell, Some(TerminalIdx(first)), 0);
        }
        let mut refused: Option<usize> = None;
        // The first match that counts, and whether it or a later one is sure to.
        let mut found: Option<usize> = None;
        let mut is_sure: bool = false;
        let mut rivals: Bits = 0;
        for action in first..ACTION {
            let Choice { terminal, is_soft, has_next, .. } = tables.choice(action);
            match prober.test(action, cell, end) {
                Verdict::No => {}
                Verdict::NotYet => rivals |= bit(terminal),
                _ if is_soft && !accepts(terminal) => {
                    self.tail.outcome.refused |= bit(terminal);
                    refused = refused.or(Some(action));
                }
                verdict => {
                    rivals |= if found.is_some() { bit(terminal) } else { 0 };
                    found = found.or(Some(action));
                    is_sure = verdict == Verdict::Yes;
                }
            }
            if is_sure || !has_next {
                break;
            }
        }
        self.has_sure_match |= is_sure;
        if !is_sure && found.or(refused).is_some() {
            rivals |= self.rivals | self.tail.outcome.doubt.rivals | self.winner.map_or(0, bit);
        }
        match (found, refused) {
            (Some(action), _) => {
                self.improve(Match { action, end }, cell, Some(tables.choice(action).terminal), rivals)
            }
            (None, Some(action)) if self.winner.is_none() => self.improve(Match { action, end }, cell, None, rivals),
            _ => self.tail.outcome.doubt.rivals |= rivals & !self.winner.map_or(0, bit),
        }
    }

    #[inline(always)]
    fn improve(&mut self, best: Match, cell: usize, winner: Option<TerminalIdx>, rivals: Bits) {
        (self.best, self.winner, self.rivals) = (Some(best), winner, rivals);
        self.tail = Trail { at: best.end, state: cell, ..Trail::default() };
    }

    /// Whether following an `earlier` search to its end would leave the best match as it is.
    #[inline(always)]
    fn outlasts(&self, earlier: Failure, tables: &LexerTables<'_>, accepts: Accepts<'_>) -> bool {
        if earlier.refused == 0 {
            return self.best.is_some();
        }
        self.winner.is_some() && !tables.soft_terminals().any(|soft| earlier.refused & bit(soft) != 0 && accepts(soft))
    }

    /// Ends as an `earlier` search did.
    #[inline(always)]
    fn join(&mut self, earlier: Trail<Failure>) {
        let Failure { refused, doubt } = &mut self.tail.outcome;
        *refused |= earlier.outcome.refused;
        *doubt = Doubt { rivals: doubt.rivals | earlier.outcome.doubt.rivals, ..earlier.outcome.doubt };
        self.tail.until = earlier.until;
    }
}
