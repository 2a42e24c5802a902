//! Numbers for distinct sequences, and the hasher for every `indexmap` collection of numbers.

use indexmap::IndexSet;
use indexmap::map::{IndexMap, RawEntryApiV1, raw_entry_v1::RawEntryMut};
use std::hash::{BuildHasherDefault, Hasher};

/// Gives each distinct sequence the next free number.
#[derive(Default)]
pub struct Interner(IndexMap<Box<[u32]>, (), CheapHash>);

impl Interner {
    /// The number of `key`, and whether it is new. Only a new key is copied.
    pub fn intern(&mut self, key: &[u32]) -> (usize, bool) {
        let mut hasher = WordHasher(key.len() as u64);
        let mut words: &[u32] = key;
        while let [word, rest @ ..] = words {
            hasher.write_u32(*word);
            words = rest;
        }
        // Unoptimised, a probe of the table is slow. A raw entry needs only one, whether or not the key is new.
        match self.0.raw_entry_mut_v1().from_hash(hasher.0, |known| **known == *key) {
            RawEntryMut::Occupied(known) => (known.index(), false),
            RawEntryMut::Vacant(new) => {
                new.insert_hashed_nocheck(hasher.0, key.into(), ());
                (self.0.len() - 1, true)
            }
        }
    }

    /// The sequence with this number.
    pub fn get(&self, number: usize) -> &[u32] {
        self.0.get_index(number).expect("the number was given by this interner").0
    }

    /// How many sequences have a number.
    pub fn count(&self) -> usize {
        self.0.len()
    }
}

/// Takes the place of the standard hasher, which is slow unoptimised.
pub type CheapHash = BuildHasherDefault<WordHasher>;

/// A map in the order of insertion. It takes far less time to compile than the standard ones.
pub type Map<K, V> = IndexMap<K, V, CheapHash>;

/// The set that goes with [`Map`].
pub type Set<T> = IndexSet<T, CheapHash>;

/// Fibonacci hashing (Knuth, TAOCP 6.4), four bytes at a time.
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
        // A product's high bits are the well mixed ones, and a table looks at the low bits.
        self.0 = product ^ product >> 32;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
