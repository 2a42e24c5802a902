//! The nodes that JSX adds.

use super::{Expr, Name, Node, Nodes, Type};

/// An element, or with no name a fragment.
#[derive(Debug)]
pub struct Element<'a> {
    /// The words of `a.b.c`, or the one of `a:b`.
    pub name: &'a [Name<'a>],
    pub types: &'a [Type<'a>],
    pub attributes: Nodes<'a, Attribute<'a>>,
    pub children: Nodes<'a, Child<'a>>,
}

#[derive(Debug)]
pub enum Attribute<'a> {
    Named(Name<'a>, Option<&'a Node<Child<'a>>>),
    Spread(Expr<'a>),
}

/// A child of an element, or the value of an attribute.
#[derive(Debug)]
pub enum Child<'a> {
    /// As it is written, with its entities and its white space.
    Text(&'a str),
    Element(&'a Element<'a>),
    /// What is in braces, which may be nothing.
    Code(Option<Expr<'a>>),
}
