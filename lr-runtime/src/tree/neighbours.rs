//! Moves up and sideways from a node.

use super::node::Node;
use super::siblings::{Place, Siblings, find_leaf};
use super::store::{NodeKind, Store};
use crate::terminal::Names;

impl<S: ?Sized> Node<'_, '_, S, Names<'_>> {
    /// It, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(Some(self), |node| node.parent())
    }

    /// The next of its parent's [`children`](Self::children).
    pub fn next_sibling(self) -> Option<Self> {
        self.parent()?;
        self.following(self.after()).find(|node| node.kind() != NodeKind::Skipped)
    }

    /// The one of its parent's [`children`](Self::children) that comes before it.
    pub fn previous_sibling(self) -> Option<Self> {
        let parent: Self = self.parent()?;
        // Links only lead forwards, so the search starts at the last earlier sibling that has text.
        let leaves = (parent.leaf_range().start..self.leaf_range().start).rev().map(|index| self.leaf(index));
        let mut earlier = leaves.filter_map(|leaf| leaf.ancestors().find(|node| node.parent() == Some(parent)));
        let known: Option<Self> = earlier.find(|node| node.kind() != NodeKind::Skipped);
        let from: Siblings = known.map_or_else(|| Siblings::under(&self.tree.store, parent.place), Self::after);
        let between = self.following(from).take_while(|&node| node != self);
        between.filter(|node| node.kind() != NodeKind::Skipped).last().or(known)
    }

    /// The position after it, if it is not the root.
    fn after(self) -> Siblings {
        let store: &Store = &self.tree.store;
        match self.place {
            Place::Leaf { index, .. } => find_leaf(store, index).1,
            Place::Branch(index) => Siblings::after(store, index),
        }
    }

    /// The nodes of its tree from the position `siblings` on, up to the end of their parent.
    pub(super) fn following(self, mut siblings: Siblings) -> impl Iterator<Item = Self> + Clone {
        core::iter::from_fn(move || Some(self.at(siblings.next(&self.tree.store)?)))
    }
}
