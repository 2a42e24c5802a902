//! Counts work, so that a test can tell linear from quadratic without a clock.

extern crate std;

use core::cell::Cell;

std::thread_local!(static STEPS: Cell<u64> = const { Cell::new(0) });

/// How many [steps](crate::step) this thread has taken.
///
/// # Panics
/// In a release build, which counts none.
pub fn so_far() -> u64 {
    if !cfg!(debug_assertions) {
        panic!("steps are counted only with debug assertions");
    }
    STEPS.get()
}

#[cfg(debug_assertions)]
pub(crate) fn add_one() {
    STEPS.set(STEPS.get() + 1);
}
