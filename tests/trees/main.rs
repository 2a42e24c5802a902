//! Lossless trees.

mod damage;
mod languages;
mod neighbours;
mod parts;
mod shapes;
mod tokens;
mod typed;

use lr_runtime::{Error, Node, NodeKind, Span, Tree, Visit};
use std::fmt::Debug;
use std::ops::{Index, Range};

/// What a grammar reads: `str` or `[u8]`.
trait Input: AsRef<[u8]> + Index<Range<usize>, Output = Self> {}

impl<S: AsRef<[u8]> + Index<Range<usize>, Output = S> + ?Sized> Input for S {}

/// A node on one line: `(rule field:child …)`, with `+` before what is missing and `!` before what is damaged.
fn brief(node: Node) -> String {
    let fields: String = node.field_names().map(|name| format!("{name}:")).collect();
    let text = if node.text().is_empty() { node.name() } else { node.text() };
    match node.kind() {
        NodeKind::Rule => {
            format!(
                "{fields}({}{})",
                node.name(),
                node.children().map(|it| format!(" {}", brief(it))).collect::<String>()
            )
        }
        NodeKind::Missing => format!("{fields}+{text}"),
        NodeKind::Damaged => format!("{fields}!{text}"),
        _ => format!("{fields}{text}"),
    }
}

/// The tree on one line, once it is seen to be sound.
#[track_caller]
fn shape(tree: Tree) -> String {
    assert_sound(&tree, tree.root().text());
    brief(tree.root())
}

/// All that holds of every tree.
#[track_caller]
fn assert_sound<S: Input + ?Sized>(tree: &Tree<S>, input: &S) {
    let (root, input) = (tree.root(), input.as_ref());
    assert_eq!((root.kind(), root.span(), root.parent()), (NodeKind::Rule, Span::from(0..input.len()), None));
    let mut at = 0;
    let mut open = Vec::new();
    for visit in root.walk() {
        let (Visit::Enter(node) | Visit::Leaf(node) | Visit::Leave(node)) = visit;
        let span = node.span();
        if let Visit::Leave(_) = visit {
            let (entered, mut children): (Node<S>, Vec<Node<S>>) = open.pop().unwrap();
            assert_eq!((entered, span.end), (node, at));
            let mut with_text = children.iter().filter(|child| child.span().start < child.span().end);
            let ends = [with_text.next(), with_text.next_back()];
            assert!(node == root || ends.iter().flatten().all(|end| end.kind() != NodeKind::Skipped), "{node:?}");
            children.retain(|child| child.kind() != NodeKind::Skipped);
            assert!(node.children().eq(children.iter().copied()));
            assert!(std::iter::successors(children.first().copied(), |it| it.next_sibling()).eq(node.children()));
            let backwards = std::iter::successors(children.last().copied(), |it| it.previous_sibling());
            assert!(backwards.eq(children.into_iter().rev()));
            continue;
        }
        assert_eq!((span.start, node.parent()), (at, open.last().map(|(parent, _)| *parent)), "{node:?}");
        open.last_mut().into_iter().for_each(|(_, children)| children.push(node));
        if let Visit::Enter(_) = visit {
            open.push((node, Vec::new()));
            continue;
        }
        at = span.end;
        assert_eq!(node.text().as_ref(), &input[span]);
        if span.start < span.end {
            assert_ne!(node.kind(), NodeKind::Missing);
            assert_eq!([tree.node_at(span.start), tree.node_at(span.end - 1)], [Some(node); 2]);
        }
        assert!(!tree.errors().is_empty() || matches!(node.kind(), NodeKind::Token | NodeKind::Skipped), "{node:?}");
    }
    assert_eq!((at, tree.node_at(at)), (input.len(), None));
}

/// The errors are the same in all that can be seen of them, unless an action failed.
#[track_caller]
fn assert_same_errors<E: Debug>(errors: &[Error], recovered: &[Error<E>]) {
    if recovered.iter().all(|error| error.action().is_none()) {
        assert_eq!(format!("{errors:?}"), format!("{recovered:?}"));
        assert!(errors.iter().map(Error::is_incomplete).eq(recovered.iter().map(Error::is_incomplete)));
    }
}

/// Up to `most` of `words`, at random.
fn jumble(random: &mut fastrand::Rng, words: &[&str], most: usize) -> String {
    (0..random.usize(..=most)).map(|_| *random.choice(words).unwrap()).collect()
}
