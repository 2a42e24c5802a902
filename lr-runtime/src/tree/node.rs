//! A view of one node.

use super::Tree;
use super::name::NameId;
use super::siblings::{Place, Siblings};
use super::store::{NONE, NodeKind, Store, Tag};
use crate::span::Span;
use crate::terminal::Names;
use core::hash::{Hash, Hasher};
use core::ops::{Index, Range};

/// A rule, a token or skipped text in a [`Tree`]. Two are equal if they are the same node of the same tree.
///
/// It displays as an indented outline.
pub struct Node<'tree, 'input, S: ?Sized = str, V = Names<'static>> {
    pub(super) tree: &'tree Tree<'input, S, V>,
    pub(super) place: Place,
}

impl<'tree, 'input, 'g, S: ?Sized> Node<'tree, 'input, S, Names<'g>> {
    pub(super) fn new(tree: &'tree Tree<'input, S, Names<'g>>, place: Place) -> Self {
        Self { tree, place }
    }

    fn tag(self) -> Tag {
        match self.place {
            Place::Leaf { index, .. } => self.tree.store.leaves[index as usize].tag,
            Place::Branch(index) => self.tree.store.branches[index as usize].tag,
        }
    }

    /// What it stands for.
    pub fn kind(self) -> NodeKind {
        self.tag().kind()
    }

    /// The name of its rule without arguments, of its token or of its skip, or the text of its literal; else `""`.
    pub fn name(self) -> &'g str {
        self.tree.names.nodes.get(self.tag().name() as usize)
    }

    /// Its name as a number, which is cheaper to match on and which the compiler can check.
    pub fn name_id(self) -> NameId {
        NameId(self.tag().name() as u16)
    }

    /// Where it is. Below the root, that leaves out skipped text at either end.
    pub fn span(self) -> Span {
        let store: &Store = &self.tree.store;
        match self.place {
            Place::Leaf { index, .. } => store.span(index, index + 1),
            Place::Branch(index) => {
                store.span(store.branches[index as usize].start, store.branches[index as usize].end)
            }
        }
    }

    /// The input at its span. That of a [`Missing`](NodeKind::Missing) token or a layout token is empty.
    pub fn text(self) -> &'input S
    where
        S: Index<Range<usize>, Output = S>,
    {
        &self.tree.input[self.span().into()]
    }

    /// The node that it is in, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        let parent: u32 = match self.place {
            Place::Leaf { parent, .. } => parent,
            Place::Branch(index) => self.tree.store.branches[index as usize].parent,
        };
        (parent != NONE).then_some(Self::new(self.tree, Place::Branch(parent)))
    }

    /// Its children in order, without those that are [`Skipped`](NodeKind::Skipped).
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let mut siblings = Siblings::under(&self.tree.store, self.place);
        let all = core::iter::from_fn(move || Some(Self::new(self.tree, siblings.next(&self.tree.store)?)));
        all.filter(|child| child.kind() != NodeKind::Skipped)
    }

    /// The first child that its alternative binds as `name:`.
    pub fn field(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.field_names().any(|bound| bound == name))
    }

    /// The names for which its parent's [`field`](Self::field) may give it. Only `#[inline]` gives a node more than one.
    pub fn field_names(self) -> impl Iterator<Item = &'g str> + Clone {
        self.tree.names.fields.get(self.tag().role() as usize).split_terminator(',')
    }
}

impl<S: ?Sized, V> Clone for Node<'_, '_, S, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized, V> Copy for Node<'_, '_, S, V> {}

impl<S: ?Sized, V> PartialEq for Node<'_, '_, S, V> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.place == other.place
    }
}

impl<S: ?Sized, V> Eq for Node<'_, '_, S, V> {}

impl<S: ?Sized, V> Hash for Node<'_, '_, S, V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.place.hash(state);
    }
}
