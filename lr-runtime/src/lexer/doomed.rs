//! Keeps longest match linear, by remembering the searches that ran far past their match and found no other.
//!
//! Reps ("Maximal-munch" tokenization in linear time, 1998) tabulates every pair of state and position that failed.
//! The DFA can recompute those pairs from the first, so here each failed search is one *thread*, stepped beside later
//! searches. A search that meets a thread would share its fate, and can stop.

use super::tables::LexerTables;

/// How many threads are kept. lr-core warns of a grammar that may need more.
const THREADS: usize = 16;

/// A search that failed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Thread {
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

/// Threads in distinct states, all at one position.
#[derive(Clone, Debug)]
pub(super) struct Doomed {
    at: usize,
    count: usize,
    threads: [Thread; THREADS],
}

impl Doomed {
    #[inline]
    pub(super) fn new(at: usize) -> Self {
        Self { at, count: 0, threads: [Thread::default(); THREADS] }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Adds a thread. If there is no room, the one that would stop soonest is lost.
    #[inline]
    pub(super) fn add(&mut self, thread: Thread) {
        if let Some(twin) = self.threads.iter_mut().take(self.count).find(|other| other.state == thread.state) {
            twin.refused &= thread.refused;
        } else if let Some(free) = self.threads.get_mut(self.count) {
            *free = thread;
            self.count += 1;
        } else if let Some(least) = self.threads.iter_mut().min_by_key(|other| other.until)
            && least.until < thread.until
        {
            *least = thread;
        }
    }

    /// Removes the thread that is in `state`.
    #[inline]
    pub(super) fn take(&mut self, state: usize) -> Option<Thread> {
        let index: usize = self.threads.iter().take(self.count).position(|thread| thread.state == state)?;
        self.count -= 1;
        self.threads.swap(index, self.count);
        Some(self.threads[self.count])
    }

    /// Steps every thread up to `to`. Threads cannot step back, so they are dropped if `to` is behind them.
    #[inline]
    pub(super) fn advance(&mut self, tables: &LexerTables, input: &[u8], to: usize) {
        while self.at < to && !self.is_empty() {
            let Some((column, after)) = tables.column(input, self.at) else { break };
            for index in 0..core::mem::take(&mut self.count) {
                let state: usize = tables.cell(self.threads[index].state, column);
                if state < tables.states {
                    self.add(Thread { state, ..self.threads[index] });
                }
            }
            self.at = after;
        }
        if self.at != to {
            (self.at, self.count) = (to, 0);
        }
    }
}
