//! The text that an opening captured, as places in the input.

use lr_tables::delimiters::MAX_CAPTURES;

/// What captures are places in.
#[derive(Clone, Copy)]
pub struct Texts<'a> {
    pub input: &'a [u8],
    /// What a stream has kept of the openings before that.
    pub kept: &'a [u8],
}

/// What an opening captured. By default each capture is empty, as for an opening that a repair made up.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Captures {
    /// Where the opening starts.
    start: usize,
    /// Whether that is a place among the bytes that a stream has kept.
    is_kept: bool,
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
        self.hash = self
            .text(Texts { input, kept: &[] }, number)
            .iter()
            .fold(self.hash, |hash, &byte| hash.wrapping_mul(31) ^ u16::from(byte));
    }

    /// The text of the capture with this `number`.
    #[inline]
    pub fn text<'a>(&self, texts: Texts<'a>, number: usize) -> &'a [u8] {
        let [start, end] = self.ranges.get(number).unwrap_or(&[0; 2]).map(|offset| self.start + usize::from(offset));
        if self.is_kept { texts.kept } else { texts.input }.get(start..end).unwrap_or_default()
    }

    /// Whether `other` has the same texts.
    #[inline]
    pub fn is_like(&self, other: &Self, texts: Texts<'_>) -> bool {
        self == other || (0..MAX_CAPTURES).all(|number| self.text(texts, number) == other.text(texts, number))
    }

    /// Those of an opening that lies `distance` further on in the input, with wrapping.
    #[inline(always)]
    pub fn moved(self, distance: usize) -> Self {
        Self { start: self.start.wrapping_add(if self.is_kept { 0 } else { distance }), ..self }
    }

    /// How many bytes of the opening they need.
    #[inline]
    pub fn length(&self) -> usize {
        self.ranges.iter().map(|&[_, end]| end.into()).max().unwrap_or(0)
    }

    /// Where those bytes are among the kept ones, if they are.
    #[inline]
    pub fn kept_at(&self) -> Option<usize> {
        self.is_kept.then_some(self.start)
    }

    /// Copies them from the `window` that starts at `base` to the offset `to` of the `kept` bytes.
    #[inline]
    pub fn keep(&mut self, window: &[u8], base: usize, kept: &mut [u8], to: usize) {
        let length: usize = self.length();
        kept[to..][..length].copy_from_slice(&window[self.start.saturating_sub(base)..][..length]);
        (self.start, self.is_kept) = (to, true);
    }
}
