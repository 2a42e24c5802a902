//! A view of the states on a stack, whatever the type of its values.

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use lr_tables::{State, corrupt};

/// The part of an entry that holds the state below it.
pub struct Link {
    pub below: u32,
    /// A copy of `below`, made before an empty reduction overwrites it.
    pub saved: MaybeUninit<u32>,
}

/// The state under each entry of a stack.
#[derive(Clone, Copy)]
pub struct States<'s> {
    first: *const Link,
    stride: usize,
    depth: usize,
    first_saved: usize,
    borrow: PhantomData<&'s ()>,
}

impl States<'_> {
    /// # Safety
    /// From `first` on there are `depth` links, `stride` bytes apart, which do not change while the result lives. All have
    /// their `below`, and those from `first_saved` on their `saved`.
    #[inline(always)]
    pub(super) unsafe fn new(first: *const Link, stride: usize, depth: usize, first_saved: usize) -> Self {
        Self { first, stride, depth, first_saved, borrow: PhantomData }
    }

    /// How many entries there are.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The state under entry number `index`.
    #[inline(always)]
    pub fn below(&self, index: usize) -> State {
        if index >= self.depth {
            corrupt();
        }
        // SAFETY: the link is one of those that `new` was given, and the field that is read is set.
        State(unsafe {
            let link: *const Link = self.first.byte_add(index * self.stride);
            if index < self.first_saved { (*link).below } else { (*link).saved.assume_init() }
        } as usize)
    }
}
