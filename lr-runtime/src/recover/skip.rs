//! The ways to go on that drop part of the stack or the input: `error` alternatives, and the last resorts.

use super::Edit;
use super::repair::SHIFTS;
use crate::trial::{Reading, Trial};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// How many places on the stack are tried for each token.
const PLACES: usize = 32;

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

    /// The parsers that have just shifted `error`, the innermost first, each with how many of the `depth` symbols it
    /// dropped for that.
    pub fn find(&mut self, trial: &mut Trial<'_>, error: usize, depth: usize) -> Vec<(usize, Reading)> {
        let mut place = |kept: usize| -> Option<(usize, Reading)> {
            Some((depth - kept, trial.assume(trial.start(depth - kept)?, error)?))
        };
        self.depths.truncate(self.depths.partition_point(|&kept| kept < self.examined));
        self.depths.extend((self.examined..=depth).filter(|&kept| place(kept).is_some()));
        self.examined = depth;
        self.depths.iter().rev().take(PLACES).filter_map(|&kept| place(kept)).collect()
    }
}

/// The fewest tokens to skip so that one of `places` can take `shifts` more, and how many symbols that place drops.
pub fn resume(trial: &mut Trial<'_>, places: &[(usize, Reading)], shifts: usize) -> Option<(usize, usize)> {
    let mut skipper: Reading = trial.start(0)?;
    let mut skipped: usize = 0;
    loop {
        if let Some(&(popped, _)) =
            places.iter().find(|&&(_, reading)| trial.reach(Reading { at: skipper.at, ..reading }, shifts) == shifts)
        {
            return Some((skipped, popped));
        }
        (skipper, skipped) = (trial.delete(skipper)?, skipped + 1);
    }
}

/// Skips to where parsing can go on with a few symbols fewer, or else to the end of input.
pub fn resynchronise(trial: &mut Trial<'_>) -> Vec<Edit> {
    let places: Vec<(usize, Reading)> = (0..PLACES).map_while(|count| Some((count, trial.start(count)?))).collect();
    match resume(trial, &places, SHIFTS) {
        Some((skipped, popped)) => core::iter::repeat_n(Edit::Delete, skipped).chain([Edit::Pop(popped)]).collect(),
        None => alloc::vec![Edit::DeleteAll],
    }
}

/// At the end of input: the fewest insertions that finish the parse, or at least make the stack lower.
pub fn close(trial: &mut Trial<'_>) -> Option<Vec<Edit>> {
    let start: Reading = trial.start(0)?;
    let limit: usize = trial.steps + CLOSING;
    let mut nodes: Vec<(Reading, Option<(usize, usize)>)> = alloc::vec![(start, None)];
    let mut seen: BTreeSet<u64> = BTreeSet::new();
    let mut done: usize = 0;
    while let Some(&(reading, _)) = nodes.get(done).filter(|_| trial.steps < limit) {
        for terminal in 0..trial.end() {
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
