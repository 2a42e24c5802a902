//! Stacks of things that are open, such as modes or blocks. A stack is a small [`Mark`], however deep it is.

use crate::heap::{self, Queue};

/// How many of the latest entries are searched for one to share.
const SHARED: usize = 8;

/// One stack in a [`Nest`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark {
    pub depth: u32,
    /// The number of its top entry among those on the heap, from 1; or 0 if all its entries are inline.
    link: u32,
}

/// The entries of any number of stacks. One stack by itself needs no allocator for its first `N`.
pub struct Nest<T, const N: usize> {
    /// It is filled at the first push, so that a parse which opens nothing need not write it.
    inline: Option<[T; N]>,
    /// Each entry with the link of the one under it, which is lower.
    spilled: Queue<(T, u32)>,
}

impl<T: Copy + PartialEq, const N: usize> Nest<T, N> {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { inline: None, spilled: Queue::new() }
    }

    #[inline]
    pub fn top(&self, mark: Mark) -> Option<T> {
        match mark.link.checked_sub(1) {
            None => self.inline.as_ref()?.get(mark.depth.wrapping_sub(1) as usize).copied(),
            Some(index) => Some(self.spilled.get(index as usize)?.0),
        }
    }

    #[inline]
    pub fn top_mut(&mut self, mark: Mark) -> Option<&mut T> {
        match mark.link.checked_sub(1) {
            None => self.inline.as_mut()?.get_mut(mark.depth.wrapping_sub(1) as usize),
            Some(index) => Some(&mut self.spilled.get_mut(index as usize)?.0),
        }
    }

    /// The stack `mark` without its top entry, if it has one.
    #[inline]
    pub fn pop(&self, mark: Mark) -> Mark {
        let link: u32 = self.spilled.get(mark.link.wrapping_sub(1) as usize).map_or(0, |&(_, below)| below);
        Mark { depth: mark.depth.saturating_sub(1), link }
    }

    /// The entries of `mark`, from the top down.
    #[inline]
    pub fn iter(&self, mark: Mark) -> impl Iterator<Item = T> {
        core::iter::successors(Some(mark), |&mark| Some(self.pop(mark))).map_while(|mark| self.top(mark))
    }

    /// The stack `mark` with `entry` on top, if there is room. Unless it `keeps_others`, only the stacks under that stay valid.
    #[inline]
    pub fn push(&mut self, mark: Mark, entry: T, max_depth: usize, keeps_others: bool) -> Option<Mark> {
        if mark.depth as usize >= max_depth {
            None
        } else if (mark.depth as usize) < N && mark.link == 0 && !keeps_others {
            #[expect(clippy::unnecessary_lazy_evaluations, reason = "the array is large, and is filled once")]
            let inline: &mut [T; N] = self.inline.get_or_insert_with(|| [entry; N]);
            inline[mark.depth as usize] = entry;
            Some(Mark { depth: mark.depth + 1, link: 0 })
        } else {
            let link: usize = heap::EXISTS.then(|| self.spill((entry, mark.link), keeps_others))?;
            Some(Mark { depth: mark.depth.checked_add(1)?, link: u32::try_from(link).ok()? })
        }
    }

    /// Text that is read again pushes the same entries again. They are shared, so that its cursors compare equal.
    #[inline(never)]
    fn spill(&mut self, entry: (T, u32), keeps_others: bool) -> usize {
        if !keeps_others {
            self.spilled.truncate(entry.1 as usize);
        }
        let count: usize = self.spilled.len();
        if let Some(twin) = (count.saturating_sub(SHARED)..count).rfind(|&index| self.spilled[index] == entry) {
            return twin + 1;
        }
        self.spilled.push_back(entry);
        count + 1
    }
}
