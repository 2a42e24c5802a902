//! Typed trees. `#[syntax]` generates their types, each of which is a view of a node; this is what those share.

mod debug;

pub use debug::{Count, Field, Type, Variant, debug};

use crate::error::Error;
use crate::tree::{Bound, Node, NodeKind, OwnedTree, Tree};
use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;

/// The type of a `pub` rule under `#[syntax]`, in a grammar that reads `S`.
#[diagnostic::on_unimplemented(
    message = "this grammar has no types for its trees",
    note = "put `#[syntax(ast)]` on its header"
)]
pub trait Root<S: ?Sized> {
    /// The same type with another lifetime.
    type At<'t>: fmt::Debug
    where
        S: 't;

    /// `node`, if it has this type.
    fn of<'t>(node: Node<'t, 't, S>) -> Option<Self::At<'t>>;
}

/// What [`Parser::syntax`](crate::Parser::syntax) returns: a [`Tree`] whose root has the type `R`.
///
/// ```
/// lr_macros::grammar! {
///     #[syntax(ast)]
///     grammar Settings;
///     tokens { skip " ", Word = r"[a-z]+" }
///     pub setting { key:Word "=" value:Word }
/// }
///
/// let syntax: lr_runtime::Syntax<'_, ast::Setting<'_>> = Settings::setting().syntax("size =");
/// assert_eq!((syntax.root().key().text(), syntax.root().value().text()), ("size", ""));
/// assert_eq!(syntax.errors().len(), 1);
/// ```
pub struct Syntax<'input, R, S: ?Sized = str> {
    tree: Tree<'input, S>,
    root: PhantomData<fn() -> R>,
}

impl<'input, R: Root<S>, S: ?Sized> Syntax<'input, R, S> {
    pub(crate) fn new(tree: Tree<'input, S>) -> Self {
        Self { tree, root: PhantomData }
    }

    /// The entry rule. Every field that it requires is there, whatever the input.
    pub fn root(&self) -> R::At<'_> {
        typed_root::<R, S>(self.tree.root())
    }

    /// The tree that its types are views of.
    pub fn tree(&self) -> &Tree<'input, S> {
        &self.tree
    }

    /// The errors of that tree. Empty if the input is valid.
    pub fn errors(&self) -> &[Error] {
        self.tree.errors()
    }

    /// The same with a copy of its input, so that it borrows nothing.
    #[must_use]
    pub fn into_owned(self) -> OwnedSyntax<R::At<'static>, S>
    where
        S: 'static,
        Box<S>: From<&'input S>,
    {
        OwnedSyntax { tree: self.tree.into_owned(), root: PhantomData }
    }
}

/// A [`Syntax`] with a copy of its input, from [`Syntax::into_owned`]. It is `Send`, `Sync` and `'static`.
pub struct OwnedSyntax<R, S: ?Sized = str> {
    tree: OwnedTree<S>,
    root: PhantomData<fn() -> R>,
}

impl<R: Root<S>, S: ?Sized> OwnedSyntax<R, S> {
    /// The entry rule. Every field that it requires is there, whatever the input.
    pub fn root(&self) -> R::At<'_> {
        typed_root::<R, S>(self.tree.root())
    }

    /// The tree that its types are views of.
    pub fn tree(&self) -> &OwnedTree<S> {
        &self.tree
    }

    /// The errors of that tree. Empty if the input is valid.
    pub fn errors(&self) -> &[Error] {
        self.tree.errors()
    }
}

impl<R, S: ?Sized> Clone for Syntax<'_, R, S> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone(), root: PhantomData }
    }
}

impl<R, S: ?Sized> Clone for OwnedSyntax<R, S>
where
    Box<S>: Clone,
{
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone(), root: PhantomData }
    }
}

impl<R: Root<S>, S: ?Sized> fmt::Debug for Syntax<'_, R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Syntax").field("root", &self.root()).field("errors", &self.errors()).finish()
    }
}

impl<R: Root<S>, S: ?Sized> fmt::Debug for OwnedSyntax<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OwnedSyntax").field("root", &self.root()).field("errors", &self.errors()).finish()
    }
}

/// The root of a tree is named after its entry rule. If that is an enum, the variant's node is the root's child.
fn typed_root<'t, R: Root<S>, S: ?Sized>(root: Node<'t, 't, S>) -> R::At<'t> {
    required(R::of(root).or_else(|| root.children().find_map(R::of)))
}

/// What the grammar says is there. A tree is always built by the grammar's productions, so it is.
#[inline]
pub fn required<T>(found: Option<T>) -> T {
    found.expect("a tree has every field that its grammar requires")
}

/// The first child of `node` that has one of these `roles`.
#[inline]
pub fn child<'t, S: ?Sized>(node: Node<'t, 't, S>, roles: &'static [u16]) -> Option<Node<'t, 't, S>> {
    Bound::new(node, roles).next()
}

/// The number of the name of `node` if it is a rule's, and else 0.
#[inline]
pub fn rule_number<S: ?Sized>(node: Node<'_, '_, S>) -> u16 {
    if node.kind() == NodeKind::Rule { node.name_id().index() } else { 0 }
}
