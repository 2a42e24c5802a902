//! What the lexer keeps from one token to the next.

use super::failed::FailedSearches;
use super::tables::Choice;

/// The state of the lexer on one input. It holds `N` modes inline; more need the feature `alloc`.
#[derive(Clone, Debug)]
pub struct Memory<const N: usize> {
    mode: u8,
    depth: usize,
    max_depth: usize,
    /// The modes to go back to.
    inline: [u8; N],
    /// The modes that do not fit there, each with the `link` under it. Those before `pinned` are never removed.
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<(u8, usize)>,
    #[cfg(feature = "alloc")]
    pinned: usize,
    /// The number of the top spilled mode, from 1.
    #[cfg(feature = "alloc")]
    link: usize,
    pub(super) failed: Option<FailedSearches>,
    cut_short: Option<(usize, usize)>,
}

impl<const N: usize> Memory<N> {
    /// The state at the start of an input, in which up to `max_depth` modes may be open at once.
    #[inline(always)]
    pub const fn new(max_depth: usize) -> Self {
        Self {
            mode: 0,
            depth: 0,
            max_depth,
            inline: [0; N],
            #[cfg(feature = "alloc")]
            spilled: alloc::vec::Vec::new(),
            #[cfg(feature = "alloc")]
            pinned: 0,
            #[cfg(feature = "alloc")]
            link: 0,
            failed: None,
            cut_short: None,
        }
    }

    /// The current mode.
    #[inline(always)]
    pub fn mode(&self) -> usize {
        usize::from(self.mode)
    }

    /// How many modes were entered and not left.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The start and mode of the first token that was cut short because the input ended inside a longer one,
    /// which the parser would have taken.
    #[inline(always)]
    pub fn backed_up_from_end(&self) -> Option<(usize, usize)> {
        self.cut_short
    }

    /// Out of line, or the optimiser would carry the field through the lexer's loop in registers.
    #[cold]
    #[inline(never)]
    pub(super) fn note_cut_short(&mut self, start: usize, mode: usize) {
        self.cut_short.get_or_insert((start, mode));
    }

    /// Makes the change of mode of a match, and says whether there was room.
    #[inline(always)]
    pub(super) fn switch(&mut self, choice: Choice) -> bool {
        if choice.leaves {
            self.leave();
            return true;
        }
        choice.enters.is_none_or(|mode| self.enter(mode))
    }

    /// Pushes a mode, and says whether there was room.
    #[inline]
    fn enter(&mut self, mode: u8) -> bool {
        if self.depth >= self.max_depth {
            return false;
        }
        match self.inline.get_mut(self.depth) {
            Some(slot) => *slot = self.mode,
            #[cfg(feature = "alloc")]
            None => {
                self.spilled.push((self.mode, self.link));
                self.link = self.spilled.len();
            }
            #[cfg(not(feature = "alloc"))]
            None => return false,
        }
        self.depth += 1;
        self.mode = mode;
        true
    }

    /// Pops a mode, if there is one to pop.
    #[inline]
    fn leave(&mut self) {
        let Some(depth) = self.depth.checked_sub(1) else { return };
        let below: Option<u8> = self.inline.get(depth).copied();
        #[cfg(feature = "alloc")]
        let below: Option<u8> = below.or_else(|| {
            let (mode, link): (u8, usize) = *self.spilled.get(self.link.checked_sub(1)?)?;
            self.spilled.truncate((self.link - 1).max(self.pinned));
            self.link = link;
            Some(mode)
        });
        self.depth = depth;
        self.mode = below.unwrap_or(0);
    }
}

/// What is open at some place in the input. A [`Memory`] can go back to it.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Context {
    mode: u8,
    depth: usize,
    link: usize,
}

#[cfg(feature = "alloc")]
impl Context {
    /// Whether more is open here than in `other`.
    pub fn is_deeper(self, other: Self) -> bool {
        self.depth > other.depth
    }
}

#[cfg(feature = "alloc")]
impl Memory<0> {
    /// What is open now, at no cost however deep it is.
    #[inline]
    pub(crate) fn pin(&mut self) -> Context {
        self.pinned = self.spilled.len();
        Context { mode: self.mode, depth: self.depth, link: self.link }
    }

    #[inline]
    pub(crate) fn rewind(&mut self, context: Context) {
        Context { mode: self.mode, depth: self.depth, link: self.link } = context;
    }
}
