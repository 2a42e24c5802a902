//! Sets and maps in the order of insertion, so that output is the same in every run.
//!
//! Every user compiles this crate, and each call of `sort_by_key` or type of `BTreeSet` compiles a sort of its own. So
//! the macro's passes use [`sorted`] and `sort_by_cached_key`, whose calls share a sort if their keys have one type.

use indexmap::{IndexMap, IndexSet};
use std::hash::{BuildHasherDefault, Hasher};

/// A set that also numbers its items.
pub type Set<T> = IndexSet<T, BuildHasherDefault<WordHasher>>;

/// A map that also numbers its entries.
pub type Map<K, V> = IndexMap<K, V, BuildHasherDefault<WordHasher>>;

/// The distinct `items`, the least first.
pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}

/// Fibonacci hashing (Knuth, TAOCP 6.4), four bytes at a time. The standard hasher is slow unoptimised.
#[derive(Default)]
pub struct WordHasher(u64);

impl Hasher for WordHasher {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, rest @ ..] = bytes {
            self.write_u32(*a as u32 | (*b as u32) << 8 | (*c as u32) << 16 | (*d as u32) << 24);
            bytes = rest;
        }
        bytes.iter().for_each(|&byte| self.write_u32(byte as u32));
    }

    fn write_u32(&mut self, word: u32) {
        let product: u64 = (self.0 ^ word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        // A product's high bits are the well mixed ones, and a table picks the bucket by the low bits.
        self.0 = product ^ product >> 32;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
