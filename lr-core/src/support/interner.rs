//! Numbers for distinct sequences. Unoptimised, this is many times faster than a `HashMap` of vectors.

/// Gives each distinct sequence the next free number.
pub struct Interner {
    data: Vec<u32>,
    /// For each sequence its hash, and where it starts and ends in `data`.
    entries: Vec<(u64, usize, usize)>,
    /// Open addressing: a sequence's number plus one, or 0.
    slots: Vec<u32>,
}

impl Default for Interner {
    fn default() -> Self {
        Self { data: Vec::new(), entries: Vec::new(), slots: vec![0; 16] }
    }
}

impl Interner {
    /// The number of `key`, and whether it is new.
    pub fn intern(&mut self, key: &[u32]) -> (usize, bool) {
        let (mut hash, mut i): (u64, usize) = (1, key.len());
        while i > 0 {
            i -= 1;
            hash = (hash ^ hash >> 29 ^ key[i] as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        hash >>= 24;
        let mask: usize = self.slots.len() - 1;
        let mut slot: usize = hash as usize & mask;
        while let taken @ 1.. = self.slots.as_slice()[slot] as usize {
            if self.entries.as_slice()[taken - 1].0 == hash && self.get(taken - 1) == key {
                return (taken - 1, false);
            }
            slot = (slot + 1) & mask;
        }
        self.entries.push((hash, self.data.len(), self.data.len() + key.len()));
        self.data.extend_from_slice(key);
        self.slots[slot] = self.entries.len() as u32;
        if self.entries.len() * 2 > mask {
            self.grow();
        }
        (self.entries.len() - 1, true)
    }

    /// The sequence with this number.
    pub fn get(&self, number: usize) -> &[u32] {
        let (_, start, end): (u64, usize, usize) = self.entries.as_slice()[number];
        &self.data.as_slice()[start..end]
    }

    fn grow(&mut self) {
        self.slots = vec![0; self.slots.len() * 4];
        let mask: usize = self.slots.len() - 1;
        for (number, &(hash, ..)) in self.entries.iter().enumerate() {
            let mut slot: usize = hash as usize & mask;
            while self.slots[slot] != 0 {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = number as u32 + 1;
        }
    }
}
