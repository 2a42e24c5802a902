//! `precedence` and `#[prec]`, seen in where the parentheses fall.

use crate::check;
use lr_macros::grammar;

grammar! {
    grammar Tree;

    tokens { skip " ", Name = r"[a-z]", Compare = r"[<>]" }

    precedence {
        level "if";
        level "else";
        right "=";
        nonassoc Compare;
        left "+" "-";
        left "*";
        right NEG;
        right "^";
    }

    pub expr: String {
        a:expr "=" b:expr => format!("({a}={b})"),
        a:expr op:Compare b:expr => format!("({a}{op}{b})"),
        a:expr "+" b:expr => format!("({a}+{b})"),
        a:expr "-" b:expr => format!("({a}-{b})"),
        a:expr "*" b:expr => format!("({a}*{b})"),
        a:expr "^" b:expr => format!("({a}^{b})"),
        #[prec(NEG)] "-" a:expr => format!("(-{a})"),
        "if" a:expr => format!("(if {a})"),
        "if" a:expr "else" b:expr => format!("(if {a} else {b})"),
        "(" expr ")",
        name:Name => name.to_owned(),
    }
}

#[track_caller]
fn check_trees(cases: &[(&str, &str)]) {
    for (input, tree) in cases {
        check(|s| Tree::expr().parse(s), &[(input, &format!("{tree:?}"))]);
    }
}

#[test]
fn later_levels_bind_tighter() {
    check_trees(&[
        ("a+b*c", "(a+(b*c))"),
        ("a*b+c", "((a*b)+c)"),
        ("(a+b)*c", "((a+b)*c)"),
        ("a=b<c+d", "(a=(b<(c+d)))"),
    ]);
}

#[test]
fn left_and_right_group_within_a_level() {
    check_trees(&[("a-b+c-d", "(((a-b)+c)-d)"), ("a^b^c", "(a^(b^c))"), ("a=b=c", "(a=(b=c))")]);
}

#[test]
fn nonassoc_refuses_a_chain() {
    check(|s| Tree::expr().parse(s), &[("a<b>c", "UnexpectedToken at 3..4"), ("a<b+c<d", "UnexpectedToken at 5..6")]);
    check_trees(&[("(a<b)>c", "((a<b)>c)")]);
}

#[test]
fn prec_overrides_the_last_token() {
    check_trees(&[("-a*b", "((-a)*b)"), ("-a^b", "(-(a^b))"), ("a--b", "(a-(-b))")]);
}

#[test]
fn levels_settle_the_dangling_else() {
    check_trees(&[("if if a else b", "(if (if a else b))")]);
}
