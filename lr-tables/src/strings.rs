//! Lists of names.

use crate::record::{Bytes, Text, record};

record! {
    /// A list of strings. It is one string, so that a binary needs no relocation for each.
    pub struct Strings<'a> {
        /// All of them, end to end.
        pub text: Text<'a>,
        /// Where each ends, in 32 bits.
        pub ends: Bytes<'a>,
    }
}

impl<'a> Strings<'a> {
    /// How many there are.
    #[inline]
    pub const fn count(&self) -> usize {
        self.ends.len() / 4
    }

    /// The one at `index`, or past the last an empty one.
    #[inline]
    pub const fn get(&self, index: usize) -> &'a str {
        let ends: &[[u8; 4]] = self.ends.as_chunks().0;
        if index >= ends.len() {
            return "";
        }
        let start: usize = if index == 0 { 0 } else { u32::from_le_bytes(ends[index - 1]) as usize };
        self.text.split_at(u32::from_le_bytes(ends[index]) as usize).0.split_at(start).1
    }
}
