//! Sets of small numbers. The loops are plain because this crate runs unoptimised inside the macro.

/// A set of numbers below a bound fixed at its making.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitSet {
    words: Vec<u64>,
}

impl BitSet {
    /// An empty set of numbers below `bound`.
    pub fn new(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)] }
    }

    /// All numbers below `bound`.
    pub fn full(bound: usize) -> Self {
        let mut words: Vec<u64> = vec![u64::MAX; bound / 64];
        if !bound.is_multiple_of(64) {
            words.push((1 << (bound % 64)) - 1);
        }
        Self { words }
    }

    /// The set of `members`, which are below `bound`.
    pub fn of(bound: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::new(bound);
        members.into_iter().for_each(|member| _ = set.insert(member));
        set
    }

    /// Adds `number`, and says whether it was new.
    pub fn insert(&mut self, number: usize) -> bool {
        let word: &mut u64 = &mut self.words.as_mut_slice()[number / 64];
        let before: u64 = *word;
        *word |= 1 << (number % 64);
        *word != before
    }

    /// Takes `number` out.
    pub fn remove(&mut self, number: usize) {
        self.words.as_mut_slice()[number / 64] &= !(1 << (number % 64));
    }

    /// Whether `number` is in the set.
    pub fn contains(&self, number: usize) -> bool {
        self.words.as_slice()[number / 64] >> (number % 64) & 1 == 1
    }

    /// Adds all of `other`, and says whether any was new.
    pub fn union(&mut self, other: &Self) -> bool {
        let ours: &mut [u64] = &mut self.words;
        let theirs: &[u64] = &other.words;
        let mut added: u64 = 0;
        let mut i: usize = theirs.len();
        while i > 0 {
            i -= 1;
            added |= theirs[i] & !ours[i];
            ours[i] |= theirs[i];
        }
        added != 0
    }

    /// Keeps only what is also in `other`.
    pub fn intersect(&mut self, other: &Self) {
        let ours: &mut [u64] = &mut self.words;
        let theirs: &[u64] = &other.words;
        let mut i: usize = ours.len();
        while i > 0 {
            i -= 1;
            ours[i] &= theirs[i];
        }
    }

    /// Takes out all that is in `other`.
    pub fn subtract(&mut self, other: &Self) {
        let ours: &mut [u64] = &mut self.words;
        let theirs: &[u64] = &other.words;
        let mut i: usize = ours.len();
        while i > 0 {
            i -= 1;
            ours[i] &= !theirs[i];
        }
    }

    /// Whether the set has no member.
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// How many members it has.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, rising.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let words: &[u64] = &self.words;
        let mut word: u64 = 0;
        let mut next: usize = 0;
        std::iter::from_fn(move || {
            while word == 0 {
                if next == words.len() {
                    return None;
                }
                word = words[next];
                next += 1;
            }
            let bit: usize = word.trailing_zeros() as usize;
            word &= word - 1; // Clears the lowest bit that is set.
            Some((next - 1) * 64 + bit)
        })
    }

    /// The members, 64 to a word.
    pub fn words(&self) -> &[u64] {
        &self.words
    }
}
