//! A stack of things that are open, such as modes or blocks. It can be put back as it was, at no cost however deep it is.

/// How many of the latest entries are searched for one to share.
#[cfg(feature = "alloc")]
const SHARED: usize = 8;

/// A stack that holds `N` entries inline; more need the feature `alloc`.
#[derive(Clone, Debug)]
pub struct Nest<T, const N: usize> {
    depth: usize,
    max_depth: usize,
    inline: [T; N],
    /// The entries that do not fit there, each with the `link` under it. Those before `pinned` are never removed.
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<(T, usize)>,
    #[cfg(feature = "alloc")]
    pinned: usize,
    /// The number of the top spilled entry, from 1.
    #[cfg(feature = "alloc")]
    link: usize,
}

impl<T: Copy + PartialEq, const N: usize> Nest<T, N> {
    /// An empty stack that may hold `max_depth` entries. `blank` fills the room that is not used.
    #[inline(always)]
    pub const fn new(max_depth: usize, blank: T) -> Self {
        Self {
            depth: 0,
            max_depth,
            inline: [blank; N],
            #[cfg(feature = "alloc")]
            spilled: alloc::vec::Vec::new(),
            #[cfg(feature = "alloc")]
            pinned: 0,
            #[cfg(feature = "alloc")]
            link: 0,
        }
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub fn top(&self) -> Option<T> {
        let inline: Option<T> = self.inline.get(self.depth.checked_sub(1)?).copied();
        #[cfg(feature = "alloc")]
        let inline: Option<T> = inline.or_else(|| Some(self.linked(self.link)?.0));
        inline
    }

    /// The entries, from the top down.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = T> {
        let entries = self.inline.iter().take(self.depth).rev().copied();
        #[cfg(feature = "alloc")]
        let entries = core::iter::successors(self.linked(self.link), |&(_, below)| self.linked(below))
            .map(|(entry, _)| entry)
            .chain(entries);
        entries
    }

    /// Adds an entry, and says whether there was room.
    #[inline]
    pub fn push(&mut self, entry: T) -> bool {
        if self.depth >= self.max_depth {
            return false;
        }
        match self.inline.get_mut(self.depth) {
            Some(slot) => *slot = entry,
            #[cfg(feature = "alloc")]
            None => self.spill(entry),
            #[cfg(not(feature = "alloc"))]
            None => return false,
        }
        self.depth += 1;
        true
    }

    /// Removes the top entry, if there is one.
    #[inline]
    pub fn pop(&mut self) {
        #[cfg(feature = "alloc")]
        if let Some((_, below)) = self.linked(self.link) {
            self.spilled.truncate((self.link - 1).max(self.pinned));
            self.link = below;
        }
        self.depth = self.depth.saturating_sub(1);
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn linked(&self, link: usize) -> Option<(T, usize)> {
        self.spilled.get(link.wrapping_sub(1)).copied()
    }

    /// Text that is read again pushes the same entries again. They are shared, so that its marks compare equal.
    #[cfg(feature = "alloc")]
    fn spill(&mut self, entry: T) {
        let mut latest: core::ops::Range<usize> = self.pinned.saturating_sub(SHARED)..self.pinned;
        if let Some(twin) = latest.rfind(|&index| self.spilled.get(index) == Some(&(entry, self.link))) {
            self.link = twin + 1;
        } else {
            self.spilled.push((entry, self.link));
            self.link = self.spilled.len();
        }
    }
}

/// The entries that a [`Nest`] once had.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark {
    pub depth: usize,
    link: usize,
}

#[cfg(feature = "alloc")]
impl<T> Nest<T, 0> {
    /// Keeps the entries as they are now, to go back to.
    #[inline]
    pub fn pin(&mut self) -> Mark {
        self.pinned = self.spilled.len();
        Mark { depth: self.depth, link: self.link }
    }

    #[inline]
    pub fn rewind(&mut self, mark: Mark) {
        Mark { depth: self.depth, link: self.link } = mark;
    }
}
