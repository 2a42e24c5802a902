//! Longest match in full, a character at a time: backing up, look-aheads, soft tokens that are refused, and faults.

use super::failed::{FailedSearch, FailedSearches, soft_bit};
use super::probe::{Prober, Probes, Verdict};
use super::tables::{ACTION, Choice, LexerTables, STOP};
use super::{FIRST_FAULT, INVALID, Lexicon, Memory, UNTERMINATED};

/// Backing up by no more bytes than this is cheaper to repeat than to remember.
const SHORT_BACKUP: usize = 16;

/// A token that can hold this many spaces in a row is taken for a string or a comment.
const FREE_SPACES: usize = 4;

/// An action or a fault, and where its text ends.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    /// What matched.
    pub action: usize,
    /// The offset after it.
    pub end: usize,
}

/// The first choice that counts among those that were `found` where the DFA stopped. No rule has a longer match, so only
/// the look-aheads are in doubt. `None` leaves it to [`reread`].
#[inline(always)]
pub(super) fn look_ahead<L: Lexicon, const N: usize>(
    input: &[u8],
    start: usize,
    found: Match,
    memory: &mut Memory<N>,
    accepts: &impl Fn(usize) -> bool,
) -> Option<Match> {
    let tables: &LexerTables = L::tables();
    if !tables.looks_ahead() || found.action == ACTION {
        return None;
    }
    let mut prober = Prober::new(tables, input, start, Some(&mut memory.probes));
    for action in found.action..ACTION {
        let choice: Choice = tables.choice(action);
        match choice.lookahead.map_or(Verdict::Yes, |lookahead| prober.test(lookahead, STOP, found.end)) {
            Verdict::Yes if choice.is_accepted(tables, accepts) => return Some(Match { action, ..found }),
            Verdict::Yes | Verdict::No if choice.has_next => {}
            _ => break,
        }
    }
    None
}

/// The best match at `start`. The search is out of line, and is lent only what the grammar needs, so that the caller
/// can keep the rest in registers.
#[inline(always)]
pub(super) fn reread<L: Lexicon, const N: usize>(
    input: &[u8],
    start: usize,
    mode: usize,
    memory: &mut Memory<N>,
    accepts: &impl Fn(usize) -> bool,
) -> Match {
    let tables: &LexerTables = L::tables();
    let soft: Option<&dyn Fn(usize) -> bool> = tables.has_soft.then_some(accepts);
    let probes: Option<&mut Option<Probes>> = tables.looks_ahead().then_some(&mut memory.probes);
    let search: Search = search::<L>(input, start, mode, tables.rescans.then_some(&mut memory.failed), probes, soft);
    let open: Option<usize> = search.open.filter(|_| tables.backs_up && search.best.end < input.len());
    let longer = open.map(|state| tables.future(state)).into_iter().flatten();
    // A plain loop is sure to be inlined, so that `accepts` need not be in memory.
    for terminal in longer.chain(search.waiting.filter(|_| tables.looks_ahead())) {
        if terminal == tables.end || accepts(terminal) {
            memory.note_cut_short(start, mode);
            break;
        }
    }
    search.best
}

/// Whether the text from `start` to the end of input is a proper prefix of a skip, or of a token that `accepts` allows,
/// with what must come after it.
#[cold]
pub fn could_continue<L: Lexicon>(
    source: &L::Input,
    start: usize,
    mode: usize,
    accepts: impl Fn(usize) -> bool,
) -> bool {
    let tables: &LexerTables = L::tables();
    let input: &[u8] = source.as_ref();
    let wanted = |terminal: usize| -> bool { terminal == tables.end || accepts(terminal) };
    let Search { best, open, waiting } =
        search::<L>(input, start, mode, None, None, tables.has_soft.then_some(&accepts));
    if open.is_some_and(|state| tables.future(state).any(wanted)) || waiting.is_some_and(wanted) {
        return true;
    }
    if !tables.has_scanners || best.action <= tables.end || best.action >= FIRST_FAULT {
        return false;
    }
    let choice: Choice = tables.choice(best.action);
    wanted(choice.terminal)
        && choice
            .scan
            .is_some_and(|which| L::scan(which, &source[start..best.end], &source[best.end..input.len()]).is_none())
}

/// Whether the unterminated token at `start` is one that waits to be closed, as a string does. Any other, such as half
/// of `&&`, would be just as wrong with more of the line after it.
#[cold]
#[inline(never)]
pub fn is_unclosed<L: Lexicon>(input: &[u8], start: usize, mode: usize) -> bool {
    let tables: &LexerTables = L::tables();
    let Search { best, open, .. } = search::<L>(input, start, mode, None, None, None);
    let space: usize = usize::from(tables.columns[usize::from(b' ')]);
    let after_space =
        |state: usize| -> Option<usize> { Some(tables.cell(state, space)).filter(|&next| next < tables.states) };
    // If there is a match, it is the opening of a token whose scanner found no end.
    best.action < FIRST_FAULT
        || open.and_then(|state| (0..FREE_SPACES).try_fold(state, |state, _| after_space(state))).is_some()
}

/// What came of running the DFA from the start of a token.
struct Search {
    best: Match,
    /// The state at the end of input, if the DFA got there and could go on.
    open: Option<usize>,
    /// The terminal of a match that would beat `best`, if the input went on as its `#[before]` demands.
    waiting: Option<usize>,
}

/// The best match so far, and what has happened since.
struct Progress {
    best: Option<Match>,
    /// `best` is not merely a soft token that was refused.
    counts: bool,
    /// The search, from the end of `best` on.
    tail: FailedSearch,
    /// As in [`Search`].
    waiting: Option<usize>,
}

impl Progress {
    /// Takes in what the text up to `end` matches. `cell` is the one that took its last character.
    #[inline(always)]
    fn visit(
        &mut self,
        tables: &LexerTables,
        cell: usize,
        end: usize,
        prober: &mut Prober<'_>,
        accepts: &dyn Fn(usize) -> bool,
    ) {
        let mut action: usize = tables.action_after(cell);
        if action == ACTION {
            return;
        }
        let mut counts: bool = true;
        let mut first_refused: Option<usize> = None;
        let mut waiting: Option<usize> = None;
        while (tables.has_soft || tables.looks_ahead()) && action > tables.end {
            let choice: Choice = tables.choice(action);
            match choice.lookahead.map_or(Verdict::Yes, |lookahead| prober.test(lookahead, cell, end)) {
                Verdict::Yes if choice.is_accepted(tables, &accepts) => break,
                Verdict::Yes => {
                    self.tail.refused |= soft_bit(choice.terminal);
                    first_refused.get_or_insert(action);
                }
                Verdict::No => {}
                Verdict::NotYet => self.waiting = Some(*waiting.get_or_insert(choice.terminal)),
            }
            if !choice.has_next {
                let Some(refused) = first_refused else { return };
                (action, counts) = (refused, false);
                break;
            }
            action += 1;
        }
        if counts || !self.counts {
            *self = Self {
                best: Some(Match { action, end }),
                counts,
                tail: FailedSearch { state: cell, ..FailedSearch::default() },
                waiting: if counts { waiting } else { self.waiting },
            };
        }
    }

    /// Whether following `earlier` to its end would leave the best match as it is.
    #[inline(always)]
    fn outlasts(&self, earlier: FailedSearch, tables: &LexerTables, accepts: &dyn Fn(usize) -> bool) -> bool {
        if earlier.refused == 0 {
            return self.best.is_some();
        }
        self.counts && !tables.soft_terminals().any(|soft| earlier.refused & soft_bit(soft) != 0 && accepts(soft))
    }
}

#[cold]
#[inline(never)]
fn search<L: Lexicon>(
    input: &[u8],
    start: usize,
    mode: usize,
    failed: Option<&mut Option<FailedSearches>>,
    probes: Option<&mut Option<Probes>>,
    accepts: Option<&dyn Fn(usize) -> bool>,
) -> Search {
    let accepts: &dyn Fn(usize) -> bool = accepts.unwrap_or(&|_| true);
    let tables: &LexerTables = L::tables();
    let mut failed: Option<&mut Option<FailedSearches>> = failed.filter(|_| tables.rescans);
    let mut ahead: Option<FailedSearches> =
        failed.as_deref_mut().and_then(|failed| catch_up(failed, tables, input, start));
    let mut prober = Prober::new(tables, input, start, probes.filter(|_| tables.looks_ahead()));
    let mut progress = Progress { best: None, counts: false, tail: FailedSearch::default(), waiting: None };
    let mut state: usize = tables.start(mode);
    let mut at: usize = start;
    while state < tables.states {
        let Some((column, after)) = tables.column(input, at) else { break };
        state = tables.cell(state, column);
        if state >= STOP {
            break;
        }
        at = after;
        progress.visit(tables, state, at, &mut prober, accepts);
        if let (true, Some(ahead)) = (tables.rescans, &mut ahead) {
            ahead.advance(tables, input, at);
            if let Some(earlier) = ahead.take(state).filter(|&earlier| progress.outlasts(earlier, tables, accepts)) {
                progress.tail.refused |= earlier.refused;
                progress.tail.until = earlier.until;
                break;
            }
        }
    }
    let open: Option<usize> = (at == input.len() && state < tables.states).then_some(state);
    let waiting: Option<usize> = progress.waiting;
    let Some(best) = progress.best else {
        let mut end: usize = at.max(start.saturating_add(1));
        while end < input.len() && !tables.is_boundary(input, end) {
            end += 1;
        }
        return Search {
            best: Match { action: if open.is_some() { UNTERMINATED } else { INVALID }, end },
            open,
            waiting,
        };
    };
    if let Some(failed) = failed.filter(|_| at - best.end > SHORT_BACKUP) {
        let failed: &mut FailedSearches = failed.get_or_insert_with(|| FailedSearches::new(best.end));
        failed.advance(tables, input, best.end);
        failed.add(FailedSearch { until: progress.tail.until.max(at), ..progress.tail });
    }
    Search { best, open, waiting }
}

/// Brings the searches up to `start`, and returns a copy of any that are left, to step beside the search.
fn catch_up(
    failed: &mut Option<FailedSearches>,
    tables: &LexerTables,
    input: &[u8],
    start: usize,
) -> Option<FailedSearches> {
    failed.as_mut()?.advance(tables, input, start);
    failed.take_if(|failed| failed.is_empty());
    failed.clone()
}
