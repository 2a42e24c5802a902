//! Numbers for distinct sequences.

use super::index::{Index, WordHasher};
use std::hash::Hasher;

/// Gives each distinct sequence the next free number.
#[derive(Default)]
pub struct Interner {
    keys: Vec<Box<[u32]>>,
    index: Index,
}

impl Interner {
    /// The number of `key`, and whether it is new. Only a new key is copied.
    pub fn intern(&mut self, key: &[u32]) -> (usize, bool) {
        let mut hasher = WordHasher(key.len() as u64);
        let mut words: &[u32] = key;
        while let [word, rest @ ..] = words {
            hasher.write_u32(*word);
            words = rest;
        }
        let mut last: Option<usize> = None;
        while let Some(number) = self.index.find(hasher.0, last) {
            if self.get(number) == key {
                return (number, false);
            }
            last = Some(number);
        }
        self.keys.push(key.into());
        (self.index.push(hasher.0), true)
    }

    /// The sequence with this number.
    pub fn get(&self, number: usize) -> &[u32] {
        &self.keys.as_slice()[number]
    }

    /// How many sequences have a number.
    pub fn count(&self) -> usize {
        self.keys.len()
    }
}
