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
        let (ours, theirs): (&mut [u64], &[u64]) = (&mut self.words, &other.words);
        let (mut added, mut i): (u64, usize) = (0, theirs.len());
        while i > 0 {
            i -= 1;
            added |= theirs[i] & !ours[i];
            ours[i] |= theirs[i];
        }
        added != 0
    }

    /// Keeps only what is also in `other`.
    pub fn intersect(&mut self, other: &Self) {
        let (ours, theirs): (&mut [u64], &[u64]) = (&mut self.words, &other.words);
        let mut i: usize = ours.len();
        while i > 0 {
            i -= 1;
            ours[i] &= theirs[i];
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
        let (mut word, mut next): (u64, usize) = (0, 0);
        std::iter::from_fn(move || {
            while word == 0 {
                if next == words.len() {
                    return None;
                }
                word = words[next];
                next += 1;
            }
            let bit: usize = word.trailing_zeros() as usize;
            word &= word - 1;
            Some((next - 1) * 64 + bit)
        })
    }

    /// The members, 64 to a word.
    pub fn words(&self) -> &[u64] {
        &self.words
    }
}

/// Grows each set by the sets of all nodes that `edges` reach from it.
pub fn propagate(sets: &mut [BitSet], edges: &[Vec<u32>]) {
    digraph(sets, edges, &mut |_, _| {});
}

/// For each node, the node that stands for its strongly connected component; and all nodes, each after those that it
/// reaches in other components.
pub fn components(edges: &[Vec<u32>]) -> (Vec<usize>, Vec<usize>) {
    let (mut roots, mut order): (Vec<usize>, Vec<usize>) = (vec![0; edges.len()], Vec::new());
    digraph(&mut vec![BitSet::default(); edges.len()], edges, &mut |node, root| {
        roots[node] = root;
        order.push(node);
    });
    (roots, order)
}

/// The Digraph algorithm of DeRemer and Pennello (1982), with its own stack in place of recursion. Tells `finished` of
/// each node and the root of its component.
fn digraph(sets: &mut [BitSet], edges: &[Vec<u32>], finished: &mut dyn FnMut(usize, usize)) {
    const DONE: usize = usize::MAX;
    let mut low: Vec<usize> = vec![0; sets.len()];
    let low: &mut [usize] = &mut low;
    let mut component: Vec<usize> = Vec::new();
    // A node, its depth in `component`, and how many of its edges are done.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..sets.len() {
        if low[root] != 0 {
            continue;
        }
        component.push(root);
        low[root] = 1;
        path.push((root, 1, 0));
        'path: while let Some((node, depth, mut done)) = path.pop() {
            let out: &[u32] = &edges[node];
            let mut set: BitSet = std::mem::take(&mut sets[node]);
            while done < out.len() {
                let next: usize = out[done] as usize;
                if low[next] == 0 {
                    sets[node] = set;
                    component.push(next);
                    low[next] = component.len();
                    path.extend([(node, depth, done), (next, component.len(), 0)]);
                    continue 'path;
                }
                if low[next] < low[node] {
                    low[node] = low[next];
                }
                set.union(&sets[next]);
                done += 1;
            }
            if low[node] == depth {
                for member in component.drain(depth - 1..).rev() {
                    finished(member, node);
                    low[member] = DONE;
                    if member != node {
                        sets[member] = set.clone();
                    }
                }
            }
            sets[node] = set;
        }
    }
}
