//! A set in the order of insertion.

use super::index::{Index, hash};
use std::borrow::Borrow;
use std::hash::Hash;
use std::ops::Deref;

/// Distinct items, which read as a slice in the order in which they came.
#[derive(Clone, Debug)]
pub struct Set<T> {
    items: Vec<T>,
    index: Index,
}

impl<T: Hash + Eq> Set<T> {
    /// Where `item` is.
    pub fn position<Q: Hash + Eq + ?Sized>(&self, item: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.find(item).ok()
    }

    /// Whether it has `item`.
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, item: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.find(item).is_ok()
    }

    /// Adds `item`, and says whether it is new.
    pub fn insert(&mut self, item: T) -> bool {
        self.intern(item).1
    }

    /// Adds `item`, and says where it is and whether it is new.
    pub fn intern(&mut self, item: T) -> (usize, bool) {
        match self.find(&item) {
            Ok(position) => (position, false),
            Err(hash) => {
                self.items.push(item);
                (self.index.push(hash), true)
            }
        }
    }

    /// Where `item` is, or else its hash.
    fn find<Q: Hash + Eq + ?Sized>(&self, item: &Q) -> Result<usize, u64>
    where
        T: Borrow<Q>,
    {
        let hash: u64 = hash(item);
        let mut last: Option<usize> = None;
        while let Some(position) = self.index.find(hash, last) {
            if *self.items.as_slice()[position].borrow() == *item {
                return Ok(position);
            }
            last = Some(position);
        }
        Err(hash)
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self { items: Vec::new(), index: Index::default() }
    }
}

impl<T> Deref for Set<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T: Hash + Eq> Extend<T> for Set<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.intern(item);
        }
    }
}

impl<T: Hash + Eq> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut set = Self::default();
        set.extend(items);
        set
    }
}

impl<T> IntoIterator for Set<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}
