//! Keeps longest match linear, by remembering the searches that ran far past their match and found no other.
//!
//! Reps ("Maximal-munch" tokenization in linear time, 1998) tabulates every pair of state and position that failed.
//! The DFA can recompute those pairs from the first, so here a failed search is kept as one state, and stepped beside
//! later searches. A search that comes to the same state at the same position would fail too, and can stop.

use super::tables::LexerTables;

/// How many searches are kept. lr-core warns of a grammar that may need more.
const MOST_KEPT: usize = 16;

/// A search that failed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FailedSearch {
    pub(super) state: usize,
    /// Where it stopped.
    pub(super) until: usize,
    /// The [`soft_bit`] of each soft token that it refused on the way, which a later search might accept.
    pub(super) refused: u64,
}

#[inline]
pub(super) fn soft_bit(terminal: usize) -> u64 {
    1 << (terminal % 64)
}

/// Searches in distinct states, all at one position.
#[derive(Clone, Debug)]
pub(super) struct FailedSearches {
    at: usize,
    count: usize,
    searches: [FailedSearch; MOST_KEPT],
}

impl FailedSearches {
    #[inline]
    pub(super) fn new(at: usize) -> Self {
        Self { at, count: 0, searches: [FailedSearch::default(); MOST_KEPT] }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Adds a search. If there is no room, the one that would stop soonest is lost.
    #[inline]
    pub(super) fn add(&mut self, search: FailedSearch) {
        if let Some(twin) = self.searches.iter_mut().take(self.count).find(|other| other.state == search.state) {
            twin.refused &= search.refused;
        } else if let Some(free) = self.searches.get_mut(self.count) {
            *free = search;
            self.count += 1;
        } else if let Some(least) = self.searches.iter_mut().min_by_key(|other| other.until)
            && least.until < search.until
        {
            *least = search;
        }
    }

    /// Removes the search that is in `state`.
    #[inline]
    pub(super) fn take(&mut self, state: usize) -> Option<FailedSearch> {
        let index: usize = self.searches.iter().take(self.count).position(|search| search.state == state)?;
        self.count -= 1;
        self.searches.swap(index, self.count);
        Some(self.searches[self.count])
    }

    /// Steps every search up to `to`. Searches cannot step back, so they are dropped if `to` is behind them.
    #[inline]
    pub(super) fn advance(&mut self, tables: &LexerTables, input: &[u8], to: usize) {
        while self.at < to && !self.is_empty() {
            let Some((column, after)) = tables.column(input, self.at) else { break };
            for index in 0..core::mem::take(&mut self.count) {
                let state: usize = tables.cell(self.searches[index].state, column);
                if state < tables.states {
                    self.add(FailedSearch { state, ..self.searches[index] });
                }
            }
            self.at = after;
        }
        if self.at != to {
            (self.at, self.count) = (to, 0);
        }
    }
}
