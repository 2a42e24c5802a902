//! The ways to go on that drop part of the stack or the input: `error` alternatives, and the last resorts.

use super::Edit;
use super::repair::{SHIFTS, SHORT};
use crate::source::Context;
use crate::trial::{Reading, Trial};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// How many places on the stack are tried for each token.
const PLACES: usize = 32;
/// The same where there is no repair to fall back on.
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
    pub fn find(&mut self, trial: &mut Trial<'_>, error: usize) -> Vec<(usize, Reading)> {
        let depth: usize = trial.branches.symbols();
        // The spine of a fork is another from one error to the next.
        let lasting: usize = trial.branches.floor();
        self.keep(lasting);
        let most: usize = if trial.repairs { PLACES } else { PLACES_WITHOUT_REPAIR };
        let mut place = |kept: usize| -> Option<(usize, Reading)> {
            let reading: Reading = trial.start(depth - kept)?;
            if !trial.repairs && trial.branches.reduces(reading.top, error) {
                return None;
            }
            Some((depth - kept, trial.assume(reading, error)?))
        };
        self.depths.truncate(self.depths.partition_point(|&kept| kept < self.examined));
        self.depths.extend((self.examined..=depth).filter(|&kept| place(kept).is_some()));
        self.examined = lasting;
        self.depths.iter().rev().take(most).filter_map(|&kept| place(kept)).collect()
    }
}

/// A way to go on by losing some tokens and symbols.
#[derive(Clone, Copy)]
pub struct Resumption {
    pub skipped: usize,
    pub popped: usize,
    /// What is open after that.
    pub context: Context,
    /// Whether the search read to the end of input for a better way.
    pub is_last_resort: bool,
}

/// The fewest tokens to skip so that one of `places` can take `shifts` more, if that is no more than `most_skipped`.
///
/// With `leaves_pairs_whole`, it stops inside something that the lost text opens only if that is never closed.
pub fn resume(
    trial: &mut Trial<'_>,
    places: &[(usize, Reading)],
    shifts: usize,
    most_skipped: usize,
    leaves_pairs_whole: bool,
) -> Option<Resumption> {
    let mut skipper: Reading = trial.start(0)?;
    let mut last_resort: Option<Resumption> = None;
    for skipped in 0..=most_skipped {
        let here: Context = trial.context(skipper);
        for &(popped, place) in places {
            let before: Context = trial.context(place);
            let is_last_resort: bool = leaves_pairs_whole && here.is_deeper(before);
            if is_last_resort && last_resort.is_some() {
                continue;
            }
            // The lost text should change nothing, but a rule may count on `error` to hold a closing token.
            for context in [Some(before), before.is_deeper(here).then_some(here)].into_iter().flatten() {
                let reading: Reading = trial.within(Reading { at: skipper.at, ..place }, context);
                if trial.reach(reading, shifts) == shifts {
                    last_resort = Some(Resumption { skipped, popped, context, is_last_resort });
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
    let places: Vec<(usize, Reading)> = places(trial);
    resume(trial, &places, SHIFTS, usize::MAX, false)
}

/// The same, if it need skip next to nothing and parsing then goes a long way.
pub fn escape(trial: &mut Trial<'_>) -> Option<Resumption> {
    let places: Vec<(usize, Reading)> = places(trial);
    resume(trial, &places, SHORT, SHIFTS, false)
}

/// The real parser less none, one or more of its top symbols, each with that count.
fn places(trial: &mut Trial<'_>) -> Vec<(usize, Reading)> {
    (0..PLACES).map_while(|count| Some((count, trial.start(count)?))).collect()
}

/// The fewest symbols to drop so that parsing can go on outside what they opened, with nothing skipped.
pub fn abandon(trial: &mut Trial<'_>) -> Option<Resumption> {
    (1..PLACES).find_map(|popped| {
        let place: Reading = trial.start(popped)?;
        let plan: Resumption = Resumption { skipped: 0, popped, context: trial.context(place), is_last_resort: false };
        (trial.reach(place, SHIFTS) == SHIFTS).then_some(plan)
    })
}

/// At the end of input: the fewest insertions that finish the parse, or at least make the stack lower.
pub fn close(trial: &mut Trial<'_>) -> Option<Vec<Edit>> {
    let start: Reading = trial.start(0)?;
    let limit: usize = trial.steps + CLOSING;
    let mut nodes: Vec<(Reading, Option<(usize, usize)>)> = alloc::vec![(start, None)];
    let mut seen: BTreeSet<u64> = BTreeSet::new();
    let mut done: usize = 0;
    while let Some(&(reading, _)) = nodes.get(done).filter(|_| trial.steps < limit) {
        for terminal in trial.terminals() {
            let Some(next) = trial.insert(reading, terminal).filter(|next| seen.insert(trial.branches.hash(next.top)))
            else {
                continue;
            };
            if trial.branches.depth(next.top) < trial.branches.depth(start.top)
                || trial.assume(next, trial.end()).is_some()
            {
                let back = core::iter::successors(Some((done, terminal)), |&(before, _)| nodes[before].1);
                let mut edits: Vec<Edit> = back.map(|(_, terminal)| Edit::Insert(terminal)).collect();
                edits.reverse();
                return Some(edits);
            }
            nodes.push((next, Some((done, terminal))));
        }
        done += 1;
    }
    None
}
