//! A tree that holds its text.

use super::node::Node;
use super::{Body, Tree};
use crate::error::Error;
use crate::terminal::Names;
use alloc::boxed::Box;
use core::fmt;

/// A [`Tree`] with a copy of its input, from [`Tree::into_owned`]. It is `Send`, `Sync` and `'static`.
///
/// ```
/// lr_macros::grammar! {
///     grammar List;
///     pub list { "(" list* ")" }
/// }
///
/// let tree: lr_runtime::OwnedTree = List::list().tree(&"(())".to_string()).into_owned();
/// assert_eq!(std::thread::spawn(move || tree.root().children().count()).join().unwrap(), 3);
/// ```
pub struct OwnedTree<S: ?Sized = str> {
    input: Box<S>,
    body: Body<Names<'static>>,
}

impl<'input, S: ?Sized> Tree<'input, S> {
    /// The same tree with a copy of its input, so that it borrows nothing.
    #[must_use]
    pub fn into_owned(self) -> OwnedTree<S>
    where
        Box<S>: From<&'input S>,
    {
        OwnedTree { input: self.input.into(), body: self.body }
    }
}

impl<S: ?Sized> OwnedTree<S> {
    /// The node of the entry rule. Its text is all of the input.
    pub fn root(&self) -> Node<'_, '_, S> {
        self.body.root(&self.input)
    }

    /// The leaf that holds the byte at `offset`, if the input is that long.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, '_, S>> {
        self.body.node_at(&self.input, offset)
    }

    /// The errors of the input, as [`Tree::errors`] gives them.
    pub fn errors(&self) -> &[Error] {
        &self.body.errors
    }
}

impl<S: ?Sized> Clone for OwnedTree<S>
where
    Box<S>: Clone,
{
    fn clone(&self) -> Self {
        Self { input: self.input.clone(), body: self.body.clone() }
    }
}

impl<S: AsRef<[u8]> + ?Sized> fmt::Display for OwnedTree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<S: AsRef<[u8]> + ?Sized> fmt::Debug for OwnedTree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnedTree").field("root", &self.root()).field("errors", &self.errors()).finish_non_exhaustive()
    }
}
