//! One sort for every type. Each call of the standard library's sorts compiles a copy of the algorithm, and every user
//! waits for this crate to compile.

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
        sort(keys.len(), &|a, b| keys[a].cmp(&keys[b]), &mut |a, b| self.swap(a, b));
    }
}

/// Sorts `count` items, which `compare` knows by their first positions and `swap` by their present ones.
fn sort(count: usize, compare: &dyn Fn(usize, usize) -> std::cmp::Ordering, swap: &mut dyn FnMut(usize, usize)) {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    // Each cycle of the permutation is followed once. A position that is done becomes its own source.
    for start in 0..count {
        let mut position: usize = start;
        loop {
            let source: usize = std::mem::replace(&mut sources[position], position);
            if source == start || source == position {
                break;
            }
            swap(position, source);
            position = source;
        }
    }
}
