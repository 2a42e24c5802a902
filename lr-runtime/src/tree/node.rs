//! A view of one node.

use super::Body;
use super::name::NameId;
use super::siblings::{Place, Siblings, find_leaf};
use super::store::{Branch, NONE, NodeKind, Tag};
use crate::span::Span;
use crate::terminal::Names;
use core::hash::{Hash, Hasher};
use core::ops::{Index, Range};

/// A rule, a token or skipped text in a [`Tree`](crate::Tree). Two are equal if they are the same node of the same tree.
///
/// It displays as an indented outline.
pub struct Node<'tree, 'input, S: ?Sized = str, V = Names<'static>> {
    pub(super) tree: &'tree Body<V>,
    pub(super) input: &'input S,
    pub(super) place: Place,
}

impl<'tree, 'input, 'g, S: ?Sized> Node<'tree, 'input, S, Names<'g>> {
    /// Another node of its tree.
    pub(super) fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// The leaf of its tree that has this index.
    pub(super) fn leaf(self, index: u32) -> Self {
        self.at(find_leaf(&self.tree.store, index).0)
    }

    /// The indices of the leaves under it that have text.
    pub(super) fn leaf_range(self) -> Range<u32> {
        match self.place {
            Place::Leaf { index, .. } => index..index + 1,
            Place::Branch(index) => {
                let Branch { start, end, .. } = self.tree.store.branches[index as usize];
                start..end
            }
        }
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
        let Range { start, end } = self.leaf_range();
        self.tree.store.span(start, end)
    }

    /// The input at its span. That of a [`Missing`](NodeKind::Missing) token or a layout token is empty.
    pub fn text(self) -> &'input S
    where
        S: Index<Range<usize>, Output = S>,
    {
        &self.input[self.span().into()]
    }

    /// The node that it is in, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        let parent: u32 = match self.place {
            Place::Leaf { parent, .. } => parent,
            Place::Branch(index) => self.tree.store.branches[index as usize].parent,
        };
        (parent != NONE).then_some(self.at(Place::Branch(parent)))
    }

    /// Its children in order, without those that are [`Skipped`](NodeKind::Skipped).
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.following(Siblings::under(&self.tree.store, self.place)).filter(|child| child.kind() != NodeKind::Skipped)
    }

    /// The first child that its alternative binds as `name:`.
    pub fn field(self, name: &str) -> Option<Self> {
        self.fields(name).next()
    }

    /// Every child that its alternative binds as `name:`, in order. The separators of a list are not among them.
    pub fn fields(self, name: &str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.field_names().any(|bound| bound == name))
    }

    /// The names for which its parent's [`fields`](Self::fields) give it. Only `#[inline]` gives a node more than one.
    pub fn field_names(self) -> impl Iterator<Item = &'g str> + Clone {
        self.tree.names.fields.get(self.tag().role() as usize).split(',').filter(|name| !name.is_empty())
    }
}

/// The children of a node that have one of some roles.
pub struct Bound<'t, S: ?Sized> {
    parent: Node<'t, 't, S>,
    siblings: Siblings,
    roles: &'static [u16],
}

impl<'t, S: ?Sized> Bound<'t, S> {
    /// Those of `parent` that have one of these `roles`.
    #[inline]
    pub fn new(parent: Node<'t, 't, S>, roles: &'static [u16]) -> Self {
        Self { parent, siblings: Siblings::under(&parent.tree.store, parent.place), roles }
    }
}

impl<'t, S: ?Sized> Iterator for Bound<'t, S> {
    type Item = Node<'t, 't, S>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let child: Self::Item = self.parent.at(self.siblings.next(&self.parent.tree.store)?);
            if self.roles.iter().any(|&role| u32::from(role) == child.tag().role()) {
                return Some(child);
            }
        }
    }
}

impl<S: ?Sized> Clone for Bound<'_, S> {
    fn clone(&self) -> Self {
        Self { ..*self }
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
