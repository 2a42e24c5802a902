//! Where an unclosed opening is, in the few bytes that an error has to spare.

use crate::span::Span;

/// How far before the error it starts, and its length. Bytes need no padding. The default is no opening.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Opening([u8; 4], [u8; 2]);

impl Opening {
    /// The opening at `span`, for an error that starts `at`. There is none if it is after that, or 4 GiB before it.
    pub fn new(span: Span, at: usize) -> Option<Self> {
        let distance: u32 = at.checked_sub(span.start)?.try_into().ok()?;
        Some(Self(distance.to_le_bytes(), u16::try_from(span.len()).ok()?.to_le_bytes()))
    }

    /// Its span, for an error that starts `at`.
    pub fn span(self, at: usize) -> Option<Span> {
        let start: usize = at - u32::from_le_bytes(self.0) as usize;
        Some(Span { start, end: start + usize::from(u16::from_le_bytes(self.1)) }).filter(|span| !span.is_empty())
    }
}
