//! The terminals that can come next, in a form that fits in an error.

use crate::terminal::{Names, Terminal};
use core::fmt;
use lr_tables::{TerminalIdx, Vocabulary, has_bit};

/// The most terminals, the end of input aside, that need no allocation.
const INLINE_TERMINALS: usize = 640;

/// `vocabulary`. In a constant, it fails to compile if errors could not hold so many terminals.
#[must_use]
pub const fn checked(vocabulary: Vocabulary<'static>) -> Vocabulary<'static> {
    assert!(
        crate::heap::EXISTS || vocabulary.count <= INLINE_TERMINALS + 1,
        "a grammar with more than 640 tokens needs the feature `alloc` of lr-runtime"
    );
    vocabulary
}

/// One bit for each terminal.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum TerminalSet {
    Inline([u8; INLINE_TERMINALS / 8 + 1]),
    #[cfg(feature = "alloc")]
    Boxed(alloc::boxed::Box<[u8]>),
}

impl TerminalSet {
    pub(crate) const EMPTY: Self = Self::Inline([0; INLINE_TERMINALS / 8 + 1]);

    /// The terminals that an input can have for which, or for a twin of which, `member` holds.
    #[inline]
    pub(crate) fn new(names: Names<'_>, member: &dyn Fn(TerminalIdx) -> bool) -> Self {
        let mut set: Self = Self::EMPTY;
        #[cfg(feature = "alloc")]
        if names.count > INLINE_TERMINALS + 1 {
            set = Self::Boxed(alloc::vec![0; names.count.div_ceil(8)].into());
        }
        let bytes: &mut [u8] = match &mut set {
            Self::Inline(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Self::Boxed(bytes) => bytes,
        };
        for index in 0..names.count {
            let TerminalIdx(plain) = names.twins.plain(TerminalIdx(index));
            if let Some(byte) = bytes.get_mut(plain / 8)
                && TerminalIdx(index) != names.error
                && member(TerminalIdx(index))
            {
                *byte |= 1 << (plain % 8);
            }
        }
        set
    }

    #[inline]
    pub(crate) fn contains(&self, terminal: TerminalIdx) -> bool {
        let bytes: &[u8] = match self {
            Self::Inline(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Self::Boxed(bytes) => bytes,
        };
        has_bit(bytes, terminal.0)
    }
}

/// The tokens that a parser can accept at some point, in order of their first use in the grammar; the end of input is last.
#[derive(Clone)]
pub struct Expected<V = Names<'static>> {
    pub(super) names: V,
    pub(super) set: TerminalSet,
    pub(super) next: usize,
}

impl<'g> Expected<Names<'g>> {
    pub(crate) fn new(names: Names<'g>, accepts: &dyn Fn(TerminalIdx) -> bool) -> Self {
        Self { names, set: TerminalSet::new(names, accepts), next: 0 }
    }

    pub(crate) fn has(&self, terminal: TerminalIdx) -> bool {
        self.set.contains(terminal)
    }
}

impl<'g> Iterator for Expected<Names<'g>> {
    type Item = Terminal<Names<'g>>;

    fn next(&mut self) -> Option<Self::Item> {
        let position: usize = (self.next..self.names.count).find(|&at| self.has(self.names.nth(at)))?;
        self.next = position + 1;
        Some(Terminal { names: self.names, index: self.names.nth(position) })
    }
}

impl core::iter::FusedIterator for Expected<Names<'_>> {}

impl fmt::Debug for Expected<Names<'_>> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
