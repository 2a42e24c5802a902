//! Remembers where long runs of reductions down the real stack end.
//!
//! A token tried on a right-recursive chain reduces all of it. If the token is then not taken the chain stays, and without
//! this each error would walk it again.

use alloc::collections::BTreeMap;

/// A run is remembered each time that it passes a multiple of this many entries.
pub const STRIDE: usize = 32;

/// A run of reductions as it has just made a real entry the top. The rest depends only on the states under that entry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Landing {
    pub entry: usize,
    /// The goto column of the reduction.
    pub column: usize,
    pub terminal: usize,
    /// Whether `terminal` has been shifted.
    pub shifted: bool,
}

/// From a landing to the last of its run.
#[derive(Default)]
pub struct Shortcuts(BTreeMap<Landing, Landing>);

impl Shortcuts {
    pub fn get(&self, from: Landing) -> Option<Landing> {
        self.0.get(&from).copied()
    }

    pub fn add(&mut self, from: Landing, to: Landing) {
        self.0.insert(from, to);
    }

    /// Forgets all that depends on more than the lowest `depth` entries.
    pub fn keep(&mut self, depth: usize) {
        while self.0.last_key_value().is_some_and(|(from, _)| from.entry > depth) {
            self.0.pop_last();
        }
    }
}
