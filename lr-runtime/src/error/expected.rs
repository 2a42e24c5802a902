//! The terminals that can come next, in a form that fits in an error.

use crate::terminal::{INLINE_TERMINALS, Terminal, Vocabulary, has_bit};
use core::fmt;

/// One bit for each terminal.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum TerminalSet {
    Inline([u8; INLINE_TERMINALS / 8 + 1]),
    #[cfg(feature = "alloc")]
    Boxed(alloc::boxed::Box<[u8]>),
}

impl TerminalSet {
    pub(crate) const EMPTY: Self = Self::Inline([0; INLINE_TERMINALS / 8 + 1]);

    /// The terminals that an input can have for which `member` holds.
    pub(crate) fn new(vocabulary: &Vocabulary, member: impl Fn(usize) -> bool) -> Self {
        let count: usize = vocabulary.count;
        let fill = |bytes: &mut [u8]| {
            for terminal in 0..count {
                if let Some(byte) =
                    bytes.get_mut(terminal / 8).filter(|_| terminal != vocabulary.error && member(terminal))
                {
                    *byte |= 1 << (terminal % 8);
                }
            }
        };
        #[cfg(feature = "alloc")]
        if count > INLINE_TERMINALS + 1 {
            let mut bytes: alloc::boxed::Box<[u8]> = alloc::vec![0; count.div_ceil(8)].into();
            fill(&mut bytes);
            return Self::Boxed(bytes);
        }
        let mut bytes: [u8; INLINE_TERMINALS / 8 + 1] = [0; INLINE_TERMINALS / 8 + 1];
        fill(&mut bytes);
        Self::Inline(bytes)
    }

    pub(crate) fn contains(&self, terminal: usize) -> bool {
        let bytes: &[u8] = match self {
            Self::Inline(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Self::Boxed(bytes) => bytes,
        };
        has_bit(bytes, terminal)
    }
}

/// The tokens that a parser can accept at some point, in order of their first use in the grammar; the end of input is last.
#[derive(Clone)]
pub struct Expected {
    pub(super) vocabulary: &'static Vocabulary,
    pub(super) set: TerminalSet,
    pub(super) next: usize,
}

impl Expected {
    pub(crate) fn new(vocabulary: &'static Vocabulary, accepts: &dyn Fn(usize) -> bool) -> Self {
        Self { vocabulary, set: TerminalSet::new(vocabulary, accepts), next: 0 }
    }

    pub(crate) fn has(&self, terminal: usize) -> bool {
        self.set.contains(terminal)
    }
}

impl Iterator for Expected {
    type Item = Terminal;

    fn next(&mut self) -> Option<Terminal> {
        let vocabulary: &'static Vocabulary = self.vocabulary;
        let position: usize = (self.next..vocabulary.count).find(|&at| self.set.contains(vocabulary.nth(at)))?;
        self.next = position + 1;
        Some(Terminal { vocabulary, index: vocabulary.nth(position) })
    }
}

impl core::iter::FusedIterator for Expected {}

impl fmt::Debug for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
