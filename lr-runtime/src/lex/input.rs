//! The two types of input.

use core::ops::{Index, Range};

/// `str` or `[u8]`.
pub trait Input: AsRef<[u8]> + Index<Range<usize>, Output = Self> + 'static {
    /// Whether it is `str`.
    const IS_STR: bool;

    /// `bytes` as this type.
    ///
    /// # Safety
    /// If it is `str`, they are UTF-8.
    unsafe fn from_bytes(bytes: &[u8]) -> &Self;
}

impl Input for str {
    const IS_STR: bool = true;

    #[inline(always)]
    unsafe fn from_bytes(bytes: &[u8]) -> &Self {
        // SAFETY: the caller vouches for them.
        unsafe { Self::from_utf8_unchecked(bytes) }
    }
}

impl Input for [u8] {
    const IS_STR: bool = false;

    #[inline(always)]
    unsafe fn from_bytes(bytes: &[u8]) -> &Self {
        bytes
    }
}
