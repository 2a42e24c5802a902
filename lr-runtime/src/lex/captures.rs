//! The text that an opening captured, as places in the input.

use lr_tables::delimiters::MAX_CAPTURES;

/// What an opening captured. By default each capture is empty, as for an opening that a repair made up.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Captures {
    /// Where the opening starts.
    start: usize,
    /// Where each capture starts and ends, counted from there.
    ranges: [[u16; 2]; MAX_CAPTURES],
    /// Equal for openings that capture the same text, and seldom otherwise.
    pub hash: u16,
}

impl Captures {
    /// None yet, of the opening at `start`.
    #[inline]
    pub fn at(start: usize) -> Self {
        Self { start, ..Self::default() }
    }

    /// Lets the capture with this `number` be the text between these offsets, which are within the limit.
    #[inline]
    pub fn set(&mut self, input: &[u8], number: usize, offsets: [usize; 2]) {
        if let Some(range) = self.ranges.get_mut(number) {
            *range = offsets.map(|offset| (offset - self.start) as u16);
        }
        self.hash =
            self.text(input, number).iter().fold(self.hash, |hash, &byte| hash.wrapping_mul(31) ^ u16::from(byte));
    }

    /// The text of the capture with this `number`.
    #[inline]
    pub fn text<'a>(&self, input: &'a [u8], number: usize) -> &'a [u8] {
        let [start, end] = self.ranges.get(number).unwrap_or(&[0; 2]).map(|offset| self.start + usize::from(offset));
        input.get(start..end).unwrap_or_default()
    }

    /// Whether `other` has the same texts.
    #[inline]
    pub fn is_like(&self, other: &Self, input: &[u8]) -> bool {
        self == other || (0..MAX_CAPTURES).all(|number| self.text(input, number) == other.text(input, number))
    }
}
