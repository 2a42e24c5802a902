//! The terminals and rules that can come next, in a form that fits in an error.

use crate::terminal::{Names, Terminal};
use core::cell::Cell;
use core::fmt;
use lr_tables::{State, TerminalIdx, Vocabulary, has_bit};

/// The most terminals and rules, the end of input aside, that need no allocation.
const INLINE_BITS: usize = 640;

/// Tells its second argument of each state in which a parser would shift or accept a terminal.
pub type Takers<'a> = &'a dyn Fn(TerminalIdx, &dyn Fn(State));

/// Whether the parser that is described would take `terminal`.
pub fn is_taken(takers: Takers<'_>, terminal: TerminalIdx) -> bool {
    let is_taken = Cell::new(false);
    takers(terminal, &|_| is_taken.set(true));
    is_taken.get()
}

/// `vocabulary`. In a constant, it fails to compile if errors could not hold so many terminals.
#[must_use]
pub const fn checked(vocabulary: Vocabulary<'static>) -> Vocabulary<'static> {
    assert!(
        crate::heap::EXISTS || vocabulary.count <= INLINE_BITS + 1,
        "a grammar with more than 640 tokens needs the feature `alloc` of lr-runtime"
    );
    vocabulary
}

pub(super) type InlineBits = [u8; INLINE_BITS / 8 + 1];

/// One bit for each terminal, and after those one for each rule.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum SymbolSet {
    Inline(InlineBits),
    #[cfg(feature = "alloc")]
    Boxed(alloc::boxed::Box<[u8]>),
}

impl SymbolSet {
    pub(crate) const EMPTY: Self = Self::Inline([0; INLINE_BITS / 8 + 1]);

    /// Its bits, with room for all of `names`. Without an allocator, the last rules may have none.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    fn bytes_mut(&mut self, names: Names<'_>) -> &mut [u8] {
        #[cfg(feature = "alloc")]
        if let (Self::Inline(_), count) = (&self, names.count + names.rules.names.count())
            && count > INLINE_BITS + 1
        {
            *self = Self::Boxed(alloc::vec![0; count.div_ceil(8)].into());
        }
        match self {
            Self::Inline(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Self::Boxed(bytes) => bytes,
        }
    }

    /// Adds the terminals that have `takers`, or whose twins do, and the rules that can start with them.
    #[inline]
    pub(crate) fn add(&mut self, names: Names<'_>, takers: Takers<'_>) {
        let bytes: &[Cell<u8>] = Cell::from_mut(self.bytes_mut(names)).as_slice_of_cells();
        let insert = |index: usize| {
            if let Some(byte) = bytes.get(index / 8) {
                byte.set(byte.get() | 1 << (index % 8));
            }
        };
        // Most terminals are taken in the same state as the one before.
        let last = Cell::new(State::default());
        for terminal in (0..names.count).map(TerminalIdx).filter(|&terminal| terminal != names.error) {
            takers(terminal, &|state| {
                insert(names.twins.plain(terminal).0);
                if last.replace(state) != state {
                    names.rules.of(state).for_each(|rule| insert(names.count + rule));
                }
            });
        }
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Inline(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Self::Boxed(bytes) => bytes,
        }
    }

    /// Whether it has every terminal of `bits`.
    pub(super) fn has_all(&self, bits: &[u8]) -> bool {
        self.bytes().iter().zip(bits).all(|(own, bits)| own & bits == *bits)
    }

    /// Takes out the terminals of `bits`, and says whether it had any.
    pub(super) fn remove_all(&mut self, names: Names<'_>, bits: &[u8]) -> bool {
        let remove = |(own, bits): (&mut u8, &u8)| -> u8 { core::mem::replace(own, *own & !bits) & bits };
        self.bytes_mut(names).iter_mut().zip(bits).map(remove).fold(0, |all, bits| all | bits) != 0
    }

    #[inline]
    pub(crate) fn contains(&self, terminal: TerminalIdx) -> bool {
        has_bit(self.bytes(), terminal.0)
    }
}

/// The tokens that a parser can accept at some point, in order of their first use in the grammar; the end of input is last.
#[derive(Clone)]
pub struct Expected<V = Names<'static>> {
    pub(super) names: V,
    pub(super) set: SymbolSet,
    pub(super) next: usize,
}

impl<'g> Expected<Names<'g>> {
    /// Nothing.
    pub(crate) fn none(names: Names<'g>) -> Self {
        Self { names, set: SymbolSet::EMPTY, next: 0 }
    }

    /// Adds all that has `takers`.
    pub(crate) fn add(&mut self, takers: Takers<'_>) {
        self.set.add(self.names, takers);
    }

    /// Says whether the end of input can come.
    pub(crate) fn set_end(&mut self, can_come: bool) {
        let end: usize = self.names.count - 1;
        let byte: &mut u8 = &mut self.set.bytes_mut(self.names)[end / 8];
        *byte = *byte & !(1 << (end % 8)) | u8::from(can_come) << (end % 8);
    }

    pub(crate) fn has(&self, terminal: TerminalIdx) -> bool {
        self.set.contains(terminal)
    }

    /// The names of the rules that can start at that point, each once. An `#[inline]` rule is never among them.
    pub fn rules(&self) -> impl Iterator<Item = &'g str> + Clone + use<'g> {
        let Self { names, set, .. } = self.clone();
        let numbers = (0..names.rules.names.count()).filter(move |rule| has_bit(set.bytes(), names.count + rule));
        numbers.map(move |rule| names.rules.names.get(rule))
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
