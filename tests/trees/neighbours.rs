//! What is around a node: its relatives and its comments.

use lr_runtime::{Node, NodeKind, OwnedTree};

lr_macros::grammar! {
    grammar Notes;
    tokens {
        skip r"\s+",
        skip Comment = r"#[^\r\n]*",
        skip Line = r"//[^\n]*\n",
        #[until("*/")] skip Block = "/*",
        Name = r"[a-z]",
    }
    pub file { items:sep<item, ","> }
    item { Name, "(" item* ")" }
}

/// The comments before the item `x` in `text`, and the one after it.
fn comments(text: &str) -> (Vec<&str>, Option<&str>) {
    let tree = Notes::file().tree(text);
    let item = tree.node_at(text.find('x').unwrap()).unwrap().parent().unwrap();
    (item.comments_before().map(Node::text).collect(), item.comment_after().map(Node::text))
}

#[test]
fn comments_before_reach_up_to_a_blank_line_or_a_token() {
    for (text, expected) in [
        ("x", &[][..]),
        ("#1\n  #2\r\n x", &["#1", "#2"]),
        ("#1\n\n#2\nx", &["#2"]),
        ("#1\n \nx", &[]),
        ("a, #1\n#2\nx", &["#2"]),
        ("//1\n//2\nx", &["//1\n", "//2\n"]),
        ("//1\n\n//2\n\nx", &[]),
        ("/*1\n\n*/ /*2*/\n/*3*/ x", &["/*1\n\n*/", "/*2*/"]),
        ("a, /*1\n*/\nx", &[]),
        ("#1\na, x", &[]),
        ("(a\n#1\nx)", &["#1"]),
    ] {
        assert_eq!(comments(text).0, expected, "{text:?}");
    }
}

#[test]
fn the_comment_after_is_on_the_last_line() {
    for (text, expected) in [
        ("x", None),
        ("x #1\n#2", Some("#1")),
        ("x, /*1*/ /*2*/ a", Some("/*1*/")),
        ("x\n#1", None),
        ("x, a #1", None),
        ("(x) #1", None),
    ] {
        assert_eq!(comments(text).1, expected, "{text:?}");
    }
}

#[test]
fn relatives() {
    let tree = Notes::file().tree("a, ((b) #1\n c");
    let b = tree.node_at(5).unwrap();
    assert_eq!(b.ancestors().map(Node::text).collect::<Vec<_>>(), ["b", "b", "(b)", "((b) #1\n c", tree.root().text()]);
    let errors: Vec<bool> = b.ancestors().map(Node::has_error).collect();
    assert_eq!(errors, [false, false, false, true, true]);
    let inner = b.ancestors().nth(2).unwrap();
    assert_eq!(inner.descendants().map(Node::name).collect::<Vec<_>>(), ["item", "(", "item", "Name", ")"]);
    assert!(tree.root().descendants().all(|node| node.kind() != NodeKind::Skipped));
    let comment = inner.comment_after().unwrap();
    assert_eq!((comment.previous_sibling(), comment.next_sibling()), (Some(inner), inner.next_sibling()));
    assert_eq!((tree.root().previous_sibling(), tree.root().next_sibling()), (None, None));
}

#[test]
fn a_long_list_is_walked_backwards_in_linear_time() {
    let text = "a, ".repeat(30_000) + "a";
    let tree = Notes::file().tree(&text);
    assert_eq!(std::iter::successors(tree.root().children().last(), |it| it.previous_sibling()).count(), 60_001);
}

#[test]
fn an_owned_tree_outlives_its_text() {
    let text = String::from("a (b");
    let tree = Notes::file().tree(&text);
    let expected = (tree.to_string(), tree.errors().to_vec());
    let owned: OwnedTree = tree.into_owned();
    drop(text);
    let shared = std::sync::Arc::new(owned.clone());
    assert_eq!(std::thread::spawn(move || (shared.to_string(), shared.errors().to_vec())).join().unwrap(), expected);
    assert_eq!(owned.node_at(3).unwrap().text(), "b");
}
