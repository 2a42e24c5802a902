//! One sort for every type. Each call of the standard library's sorts compiles a copy of the algorithm.

use std::cmp::Ordering;

/// Sorting that shares its code. An inner loop that sorts plain numbers still calls `sort_unstable`.
pub trait Order<T> {
    /// Sorts as `sort_by_cached_key` does: items with equal keys keep their order.
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order_by<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys: Vec<K> = Vec::with_capacity(self.len());
        for item in &*self {
            keys.push(key(item));
        }
        permute(self, sources(keys.len(), &|a, b| keys[a].cmp(&keys[b])));
    }
}

/// Sorts as `sort_by` does.
pub fn sort_items<T>(items: &mut [T], compare: fn(&T, &T) -> Ordering) {
    let sources: Vec<usize> = sources(items.len(), &|a, b| compare(&items[a], &items[b]));
    permute(items, sources);
}

/// The positions of `count` items, in the order of `compare`.
fn sources(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    sources
}

/// Brings to each position the item at its source.
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    // Each cycle of the permutation is followed once. A position that is done becomes its own source.
    for start in 0..items.len() {
        let mut position: usize = start;
        loop {
            let source: usize = std::mem::replace(&mut sources[position], position);
            if source == start || source == position {
                break;
            }
            items.swap(position, source);
            position = source;
        }
    }
}
