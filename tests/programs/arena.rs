//! examples/arena.rs.

use crate::example;

#[test]
fn prints_the_table() {
    let ran = example("arena", &[] as &[&str]);
    assert_eq!(ran.stdout, "p q : (p -> q) & !q\n0 0 : 1\n0 1 : 0\n1 0 : 0\n1 1 : 0\n", "{ran:?}");
}

#[test]
fn follows_precedence_at_any_depth() {
    let deep = "!".repeat(100_001) + "p";
    for (source, column) in [("a | b & c", "00011111"), ("a -> b -> c", "11111101"), ("!a & b", "0100"), (&deep, "10")]
    {
        let ran = example("arena", &[source]);
        let last: String = ran.stdout.lines().skip(1).filter_map(|row| row.chars().last()).collect();
        assert_eq!((ran.status, last.as_str()), (Some(0), column), "{}", ran.stderr);
    }
}

#[test]
fn says_why_it_cannot() {
    for (source, part) in
        [("p & & q", "1:5"), ("p $ q", "1:3"), ("(p", "1:3"), ("a|b|c|d|e|f|g|h|i|j|k", "11 variables")]
    {
        let ran = example("arena", &[source]);
        assert!(ran.status == Some(1) && ran.stderr.contains(part), "{ran:?}");
    }
}
