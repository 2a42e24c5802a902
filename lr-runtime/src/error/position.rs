//! The line and the column that an error from a stream keeps, since the text is gone.

use core::num::NonZero;

/// A line and a column, from 1.
#[derive(Clone, Copy, PartialEq)]
pub struct Position(NonZero<usize>, usize);

impl Position {
    /// The place after so many whole `lines`, and so many `characters` of the next.
    #[inline]
    pub fn new(lines: usize, characters: usize) -> Self {
        Self(NonZero::<usize>::MIN.saturating_add(lines), characters + 1)
    }

    #[inline]
    pub(super) fn get(self) -> (usize, usize) {
        (self.0.get(), self.1)
    }
}
