//! `x{3}`, `x{1,4}` and `x{2,}`.

use crate::check;
use lr_macros::grammar;

grammar! {
    grammar Counts;
    tokens { skip " ", Letter = r"[a-z]" }
    pub exact: Vec<&'input str> { Letter{3} }
    pub range: (Vec<&'input str>, Vec<&'static str>) { all:Letter{1,3} marks:("!" | "?"){0,2} => (all, marks) }
    pub open: Vec<(&'input str, &'input str)> { (Letter Letter){2,} }
    pub rivals: u8 { Letter{2} "." => 2, Letter{3} "." => 3, Letter Letter "!" => 0 }
    pub long: usize { all:("!" | "?"){100} => all.len() }
}

#[test]
fn a_count_gives_so_many() {
    check(
        |text| Counts::exact().parse(text),
        &[("abc", r#"["a", "b", "c"]"#), ("ab", "UnexpectedEnd at 2..2"), ("abcd", "UnexpectedToken at 3..4")],
    );
    check(
        |text| Counts::range().parse(text),
        &[
            ("a", r#"(["a"], [])"#),
            ("abc?!", r#"(["a", "b", "c"], ["?", "!"])"#),
            ("a!!!", "UnexpectedToken at 3..4"),
            ("", "UnexpectedEnd at 0..0"),
        ],
    );
    check(
        |text| Counts::open().parse(text),
        &[("abcdef", r#"[("a", "b"), ("c", "d"), ("e", "f")]"#), ("ab", "UnexpectedEnd at 2..2")],
    );
    check(|text| Counts::rivals().parse(text), &[("ab.", "2"), ("abc.", "3"), ("ab!", "0")]);
    assert_eq!(Counts::long().parse(&"!?".repeat(50)), Ok(100));
}

#[test]
fn a_count_makes_no_node() {
    let tree = Counts::open().tree("abcdef");
    assert_eq!(tree.root().children().map(|child| child.name()).collect::<Vec<_>>(), ["Letter"; 6]);
}
