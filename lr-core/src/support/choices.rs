//! Where the decisions come from that make a sample.

use fastrand::Rng;

/// A supply of decisions. Wherever one is made, 0 is the plainest.
#[derive(Debug)]
pub enum Choices<'a> {
    /// They are random.
    Random(Rng),
    /// Each takes a byte or two of a fuzzer's input, and is 0 once none is left.
    Bytes(&'a [u8]),
}

impl Choices<'_> {
    /// Random ones. A seed means the same on every machine.
    pub fn seeded(seed: u64) -> Self {
        Self::Random(Rng::with_seed(seed))
    }

    /// A number less than `bound`, which is not 0.
    pub fn below(&mut self, bound: usize) -> usize {
        match self {
            Self::Random(rng) => rng.u64(..bound as u64) as usize,
            Self::Bytes(_) if bound == 1 => 0,
            // The bytes are read as a fraction, so they mean much the same if an earlier one has changed the bound.
            Self::Bytes(bytes) => {
                let mut next = || -> u64 { bytes.split_off_first().map_or(0, |&byte| byte.into()) };
                let fraction: u64 = next() << 8 | if bound > 256 { next() } else { 0 };
                ((fraction * bound as u64) >> 16) as usize
            }
        }
    }

    /// Whether something happens that does so once in so many `times`.
    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    /// One of `items`, if there are any.
    pub fn pick<'t, T>(&mut self, items: &'t [T]) -> Option<&'t T> {
        if items.is_empty() { None } else { items.get(self.below(items.len())) }
    }

    /// Whether it has run out.
    pub fn is_spent(&self) -> bool {
        matches!(self, Self::Bytes([]))
    }
}
