//! The ways to go on that drop part of the stack or the input: `error` alternatives, and the last resorts.

use super::habits::Edit;
use super::judge::SHORT;
use super::repair::SHIFTS;
use super::trial::{Attempt, STEPS_PER_TOKEN, Trial};
use crate::lex::Context;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use lr_tables::TerminalIdx;

/// How many places on the stack are tried for each token.
const PLACES: usize = 32;
/// How many are, where there is no repair to fall back on.
const PLACES_WITHOUT_REPAIR: usize = 1_000;

/// The steps that finding the way out of one unfinished construct may take.
const CLOSING: usize = 5_000;

/// The depths at which the real stack can shift `error`, kept so that no entry is examined twice.
#[derive(Default)]
pub struct ErrorPlaces {
    depths: Vec<usize>,
    /// All depths under this one have been examined.
    examined: usize,
}

impl ErrorPlaces {
    /// Forgets all that depends on more than the lowest `depth` entries.
    pub fn keep(&mut self, depth: usize) {
        self.examined = self.examined.min(depth);
    }

    /// The parsers that have just shifted `error`, the innermost first, each with how many symbols it dropped for that.
    /// Without repair, they must have shifted it with no reduction first.
    pub fn find(&mut self, trial: &mut Trial<'_>) -> Vec<(usize, Attempt)> {
        let (depth, error, repairs) = (trial.depth(trial.origin), trial.names.error, trial.names.repairs);
        let is_real: bool = trial.graph.is_base(trial.origin.stacks);
        let mut place = |count: usize| -> Option<(usize, Attempt)> {
            let attempt: Attempt = trial.popped(count)?;
            let (tables, next) = (trial.base.tables, trial.graph.next(trial.base, attempt.stacks));
            if !repairs && tables.state(next).is_some_and(|state| tables.hook(tables.action(state, error)).is_some()) {
                return None;
            }
            Some((count, trial.assume(attempt, error)?))
        };
        if !is_real {
            return (0..PLACES).filter_map(place).collect();
        }
        self.depths.truncate(self.depths.partition_point(|&kept| kept < self.examined));
        self.depths.extend((self.examined..=depth).filter(|&kept| place(depth - kept).is_some()));
        self.examined = depth;
        let most: usize = if repairs { PLACES } else { PLACES_WITHOUT_REPAIR };
        self.depths.iter().rev().take(most).filter_map(|&kept| place(depth - kept)).collect()
    }
}

/// A way to go on by losing some tokens and symbols.
#[derive(Clone, Copy)]
pub struct Resumption {
    pub skipped: usize,
    pub popped: usize,
    /// What is open after that.
    pub context: Context,
    /// What comes of it.
    pub attempt: Attempt,
    /// Whether the search read to the end of input for a better way.
    pub is_last_resort: bool,
}

/// The fewest tokens to skip so that one of `places` can take `shifts` more, if that is no more than `most_skipped`.
///
/// With `leaves_pairs_whole`, it stops inside something that the lost text opens only if that is never closed.
pub fn resume(
    trial: &mut Trial<'_>,
    places: &[(usize, Attempt)],
    shifts: usize,
    most_skipped: usize,
    leaves_pairs_whole: bool,
) -> Option<Resumption> {
    let mut skipper: Attempt = trial.origin;
    let mut last_resort: Option<Resumption> = None;
    for skipped in 0..=most_skipped {
        let here: Context = trial.cursor(skipper).context;
        for &(popped, place) in places {
            let before: Context = trial.cursor(place).context;
            let is_last_resort: bool = leaves_pairs_whole && here.is_deeper(before);
            if is_last_resort && last_resort.is_some() {
                continue;
            }
            // The lost text should change nothing, but a rule may count on `error` to hold a closing token.
            for context in [Some(before), before.is_deeper(here).then_some(here)].into_iter().flatten() {
                // In another mode all the rest of the text may be one token, and that would be read again each time.
                if trial.steps() > trial.limit + STEPS_PER_TOKEN * skipped && context.mode != here.mode {
                    continue;
                }
                let attempt: Attempt = trial.within(Attempt { at: skipper.at, ..place }, context);
                // To close a block once more, which popping has opened again, is no progress.
                let needed: usize = shifts + context.blocks().saturating_sub(here.blocks());
                if trial.reach(attempt, needed) == needed {
                    last_resort = Some(Resumption { skipped, popped, context, attempt, is_last_resort });
                    if !is_last_resort {
                        return last_resort;
                    }
                }
            }
        }
        let Some(next) = trial.skip(skipper) else { break };
        skipper = next;
    }
    last_resort
}

/// Skips to where parsing can go on with a few symbols fewer.
pub fn resynchronise(trial: &mut Trial<'_>) -> Option<Resumption> {
    let places: Vec<(usize, Attempt)> = places(trial);
    resume(trial, &places, SHIFTS, usize::MAX, false)
}

/// [`resynchronise`], if it need skip next to nothing and parsing then goes a long way.
pub fn escape(trial: &mut Trial<'_>) -> Option<Resumption> {
    let places: Vec<(usize, Attempt)> = places(trial);
    resume(trial, &places, SHORT, SHIFTS, false)
}

/// The real parser less none, one or more of its top symbols, each with that count.
fn places(trial: &mut Trial<'_>) -> Vec<(usize, Attempt)> {
    (0..PLACES).map_while(|count| Some((count, trial.popped(count)?))).collect()
}

/// The fewest symbols to drop so that parsing can go on outside what they opened, with nothing skipped.
pub fn abandon(trial: &mut Trial<'_>) -> Option<Resumption> {
    (1..PLACES).find_map(|popped| {
        let place: Attempt = trial.popped(popped)?;
        let context: Context = trial.cursor(place).context;
        let plan = Resumption { skipped: 0, popped, context, attempt: place, is_last_resort: false };
        (trial.reach(place, SHIFTS) == SHIFTS).then_some(plan)
    })
}

/// At the end of input: the fewest insertions that finish the parse, or at least make the stack lower; and what comes of them.
pub fn close(trial: &mut Trial<'_>) -> Option<(Vec<Edit>, Attempt)> {
    let limit: usize = trial.steps() + CLOSING;
    let mut nodes: Vec<(Attempt, Option<(usize, TerminalIdx)>)> = alloc::vec![(trial.origin, None)];
    let mut seen: BTreeSet<u64> = BTreeSet::new();
    let mut done: usize = 0;
    while done < nodes.len() && trial.steps() < limit {
        for terminal in trial.terminals() {
            let Some(next) = trial.insert(nodes[done].0, terminal).filter(|&next| seen.insert(trial.hash(next))) else {
                continue;
            };
            let lowest = Attempt { stacks: trial.graph.lowest(trial.base, next.stacks), ..next };
            let is_lower: bool = trial.depth(lowest) < trial.depth(trial.origin);
            if let Some(closed) = trial.assume(next, trial.end()).or(is_lower.then_some(lowest)) {
                let back = core::iter::successors(Some((done, terminal)), |&(before, _)| nodes[before].1);
                let mut edits: Vec<Edit> = back.map(|(_, terminal)| Edit::Insert(terminal)).collect();
                edits.reverse();
                return Some((edits, closed));
            }
            nodes.push((next, Some((done, terminal))));
        }
        done += 1;
    }
    None
}
