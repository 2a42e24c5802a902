//! The actions that build a tree. As in a compiler's tree, children are boxed, every node has a span, and one rare kind
//! of node makes them all large.

use crate::LadderTok;
use crate::fold::{mix, num};
use std::ops::Range;

/// A statement or an expression.
pub struct Node {
    /// Where it is in the text.
    pub span: Range<usize>,
    /// Of its shape, payloads and spans, so that no walk of the tree need be timed.
    pub checksum: i64,
    /// What it holds.
    pub kind: Kind,
}

const _: () = assert!(size_of::<Node>() == 200);

/// The children of a node.
pub enum Kind {
    /// A name or a number.
    Leaf(u32),
    /// One child.
    Unary(Box<Node>),
    /// Two children.
    Binary(Box<Node>, Box<Node>),
    /// A block or arguments.
    List(Vec<Node>),
    /// Sets the size, and is in no input.
    Large([u64; 21]),
}

/// The tokens, each with a span as a lexer would give it.
#[inline]
pub fn spanned(tokens: &[LadderTok]) -> impl Iterator<Item = (LadderTok, Range<usize>)> {
    tokens.iter().enumerate().map(|(index, &token)| (token, index * 4..index * 4 + 3))
}

#[inline]
fn node(span: Range<usize>, content: i64, kind: Kind) -> Node {
    Node { checksum: mix(span.start as i64, content, span.end as i64), span, kind }
}

/// A node with a payload.
#[inline]
pub fn leaf(tag: i64, span: impl Into<Range<usize>>, n: u32) -> Node {
    node(span.into(), mix(tag, num(n), 0), Kind::Leaf(n))
}

/// A node with one child.
#[inline]
pub fn unary(tag: i64, span: impl Into<Range<usize>>, a: Node) -> Node {
    node(span.into(), mix(tag, a.checksum, 0), Kind::Unary(Box::new(a)))
}

/// A node with two children.
#[inline]
pub fn binary(tag: i64, span: impl Into<Range<usize>>, a: Node, b: Node) -> Node {
    node(span.into(), mix(tag, a.checksum, b.checksum), Kind::Binary(Box::new(a), Box::new(b)))
}

/// A node with any number of children.
#[inline]
pub fn list(tag: i64, span: impl Into<Range<usize>>, items: Vec<Node>) -> Node {
    node(span.into(), checksum(&items) ^ tag, Kind::List(items))
}

/// `items` and then `item`.
#[inline]
pub fn append(mut items: Vec<Node>, item: Node) -> Vec<Node> {
    items.push(item);
    items
}

/// The checksum of a list.
#[inline]
pub fn checksum(items: &[Node]) -> i64 {
    items.iter().fold(0, |sum, item| mix(1, sum, item.checksum))
}
