//! The collection and the box that code outside the modules which need `alloc` may use.
//!
//! Without that feature the one is always empty and the other cannot be made. Their users ask [`EXISTS`] first.

/// Whether there is a heap.
pub const EXISTS: bool = cfg!(feature = "alloc");

#[cfg(feature = "alloc")]
pub use alloc::{boxed::Box as Boxed, collections::VecDeque as Queue};
#[cfg(not(feature = "alloc"))]
pub use empty::{Boxed, Queue};

#[cfg(not(feature = "alloc"))]
mod empty {
    use core::convert::Infallible;
    use core::marker::PhantomData;
    use core::ops::{Deref, DerefMut};

    #[derive(Clone)]
    pub struct Boxed<T>(Infallible, PhantomData<T>);

    impl<T> Deref for Boxed<T> {
        type Target = T;

        fn deref(&self) -> &T {
            match self.0 {}
        }
    }

    impl<T> DerefMut for Boxed<T> {
        fn deref_mut(&mut self) -> &mut T {
            match self.0 {}
        }
    }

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
