//! Counts work, so that a test can tell linear from quadratic without a clock.

extern crate std;

use core::cell::Cell;

std::thread_local!(static STEPS: Cell<u64> = const { Cell::new(0) });

/// How many [steps](crate::step) this thread has taken.
pub fn so_far() -> u64 {
    STEPS.get()
}

pub(crate) fn add_one() {
    STEPS.set(STEPS.get() + 1);
}
