//! Walks a tree in order. It climbs by each node's parent, so it needs no stack.

use super::node::Node;
use super::siblings::{Place, Siblings};
use super::store::{NodeKind, Store};
use crate::terminal::Names;

/// A step of [`Node::walk`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit<N> {
    /// A rule's node, before its children.
    Enter(N),
    /// Any other node.
    Leaf(N),
    /// A rule's node, after its children.
    Leave(N),
}

impl<S: ?Sized> Node<'_, '_, S, Names<'_>> {
    /// Visits it and every node under it in order, [`Skipped`](NodeKind::Skipped) ones too.
    pub fn walk(self) -> impl Iterator<Item = Visit<Self>> + Clone {
        let store: &Store = &self.tree.store;
        let arrive = |node: Self| if node.kind() == NodeKind::Rule { Visit::Enter(node) } else { Visit::Leaf(node) };
        let mut siblings = Siblings::under(store, self.place);
        core::iter::successors(Some(arrive(self)), move |&last| {
            let parent: Self = match last {
                Visit::Enter(node) => {
                    siblings = Siblings::under(store, node.place);
                    node
                }
                Visit::Leaf(node) | Visit::Leave(node) if node == self => return None,
                Visit::Leaf(node) | Visit::Leave(node) => {
                    if let Place::Branch(index) = node.place {
                        siblings = Siblings::after(store, index);
                    }
                    node.parent()?
                }
            };
            Some(siblings.next(store).map_or(Visit::Leave(parent), |place| arrive(self.at(place))))
        })
    }

    /// It and every node under it, each before its children, without those that are [`Skipped`](NodeKind::Skipped).
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().filter_map(move |visit| match visit {
            Visit::Enter(node) | Visit::Leaf(node) if node.kind() != NodeKind::Skipped || node == self => Some(node),
            _ => None,
        })
    }

    /// Whether it or any node under it is [`Missing`](NodeKind::Missing) or [`Damaged`](NodeKind::Damaged).
    pub fn has_error(self) -> bool {
        !self.tree.errors.is_empty()
            && self.leaves().any(|leaf| matches!(leaf.kind(), NodeKind::Missing | NodeKind::Damaged))
    }

    /// Every leaf under it in order, or itself if it is one. Their texts spell its own.
    pub fn leaves(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().filter_map(|visit| if let Visit::Leaf(leaf) = visit { Some(leaf) } else { None })
    }
}
