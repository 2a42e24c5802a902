//! The one collection that code outside the modules which need `alloc` may use.
//!
//! Without that feature it is always empty, and its users ask [`EXISTS`] before they add to it.

/// Whether there is a heap.
pub const EXISTS: bool = cfg!(feature = "alloc");

#[cfg(feature = "alloc")]
pub use alloc::collections::VecDeque as Queue;
#[cfg(not(feature = "alloc"))]
pub use empty::Queue;

#[cfg(not(feature = "alloc"))]
mod empty {
    use core::marker::PhantomData;
    use core::ops::{Deref, DerefMut};

    pub struct Queue<T>(PhantomData<T>);

    impl<T> Queue<T> {
        pub const fn new() -> Self {
            Self(PhantomData)
        }

        pub fn push_back(&mut self, _: T) {
            lr_tables::corrupt()
        }

        pub fn push_front(&mut self, _: T) {
            lr_tables::corrupt()
        }

        pub fn pop_front(&mut self) -> Option<T> {
            None
        }

        pub fn truncate(&mut self, _: usize) {}

        pub fn retain(&mut self, _: impl FnMut(&T) -> bool) {}
    }

    impl<T> Default for Queue<T> {
        fn default() -> Self {
            Self::new()
        }
    }

    impl<T> Deref for Queue<T> {
        type Target = [T];

        fn deref(&self) -> &[T] {
            &[]
        }
    }

    impl<T> DerefMut for Queue<T> {
        fn deref_mut(&mut self) -> &mut [T] {
            &mut []
        }
    }
}
