//! A map in the order of insertion.

use super::Set;
use super::sort::sort_items;
use std::borrow::Borrow;
use std::hash::Hash;

/// A [`Set`] of keys, and a value at the position of each.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    keys: Set<K>,
    values: Vec<V>,
}

impl<K: Hash + Eq, V> Map<K, V> {
    /// The value of `key`.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.values.as_slice()[self.keys.position(key)?])
    }

    /// Gives `key` this `value`, in place of any that it had.
    pub fn insert(&mut self, key: K, value: V) {
        match self.keys.intern(key) {
            (_, true) => self.values.push(value),
            (position, false) => self.values.as_mut_slice()[position] = value,
        }
    }

    /// Where `key` is. If it is new, `make` gives its value.
    pub fn intern(&mut self, key: K, make: impl FnOnce() -> V) -> usize {
        let (position, is_new): (usize, bool) = self.keys.intern(key);
        if is_new {
            self.values.push(make());
        }
        position
    }

    /// The value of `key`, which `make` gives if it is new.
    pub fn entry(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let position: usize = self.intern(key, make);
        &mut self.values.as_mut_slice()[position]
    }
}

impl<K, V> Map<K, V> {
    /// All the keys.
    pub fn keys(&self) -> &Set<K> {
        &self.keys
    }

    /// All the values, in the order of the keys.
    pub fn values(&self) -> &[V] {
        &self.values
    }

    /// The same, to change.
    pub fn values_mut(&mut self) -> &mut [V] {
        &mut self.values
    }

    /// The same, to keep.
    pub fn into_values(self) -> Vec<V> {
        self.values
    }

    /// Each key with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.keys.iter().zip(self.values())
    }

    /// Each key with its value, the least key first.
    pub fn into_sorted(self) -> Vec<(K, V)>
    where
        K: Ord,
    {
        let mut entries: Vec<(K, V)> = Vec::with_capacity(self.values.len());
        let mut values = self.values.into_iter();
        for key in self.keys {
            entries.push((key, values.next().expect("each key has a value")));
        }
        sort_items(&mut entries, |a, b| a.0.cmp(&b.0));
        entries
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { keys: Set::default(), values: Vec::new() }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::default();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}
