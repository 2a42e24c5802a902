//! The hash table behind every set and map. It knows only positions, so it is compiled once for all types.

use std::hash::{Hash, Hasher};

/// The end of a chain.
const NONE: usize = usize::MAX;

/// Finds the positions, counted from 0, that were added with a hash. Those of one bucket are chained, the latest first.
#[derive(Clone, Debug, Default)]
pub struct Index {
    /// The head of each chain. Their number is a power of two, or none.
    buckets: Vec<usize>,
    /// For each position, its hash and the next of its chain.
    links: Vec<(u64, usize)>,
}

impl Index {
    /// The next position with this `hash`, `after` one that was found before.
    pub fn find(&self, hash: u64, after: Option<usize>) -> Option<usize> {
        let (buckets, links): (&[usize], &[(u64, usize)]) = (&self.buckets, &self.links);
        let mut position: usize = match after {
            Some(last) => links[last].1,
            None if buckets.is_empty() => NONE,
            None => buckets[hash as usize & (buckets.len() - 1)],
        };
        while position != NONE {
            if links[position].0 == hash {
                return Some(position);
            }
            position = links[position].1;
        }
        None
    }

    /// Adds the next position, and returns it.
    pub fn push(&mut self, hash: u64) -> usize {
        let new: usize = self.links.len();
        self.links.push((hash, NONE));
        let mut position: usize = new;
        if new == self.buckets.len() {
            self.buckets = vec![NONE; (new * 4).max(8)];
            position = 0;
        }
        let (buckets, links): (&mut [usize], &mut [(u64, usize)]) = (&mut self.buckets, &mut self.links);
        while position <= new {
            let bucket: usize = links[position].0 as usize & (buckets.len() - 1);
            links[position].1 = buckets[bucket];
            buckets[bucket] = position;
            position += 1;
        }
        new
    }
}

/// The hash of `key`.
pub fn hash<K: Hash + ?Sized>(key: &K) -> u64 {
    let mut hasher = WordHasher(1);
    key.hash(&mut hasher);
    hasher.0
}

/// Fibonacci hashing (Knuth, TAOCP 6.4), four bytes at a time. The standard hasher is slow unoptimised.
pub struct WordHasher(pub u64);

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
