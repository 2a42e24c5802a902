//! Lists of numbers, each stored in as few bytes as the largest needs.

use crate::corrupt;
use crate::record::{Bytes, record};

record! {
    /// Unsigned numbers, little-endian.
    pub struct Array<'a> {
        /// The numbers.
        pub bytes: Bytes<'a>,
        /// The bytes of each: 1, 2 or 4.
        pub width: usize,
    }
}

impl Array<'_> {
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> Option<usize> {
        Some(match self.width {
            2 => u16::from_le_bytes(*self.bytes.as_chunks().0.get(index)?) as usize,
            1 => *self.bytes.get(index)? as usize,
            _ => u32::from_le_bytes(*self.bytes.as_chunks().0.get(index)?) as usize,
        })
    }

    #[inline(always)]
    pub(crate) fn at(&self, index: usize) -> usize {
        match self.get(index) {
            Some(number) => number,
            None => corrupt(),
        }
    }
}
