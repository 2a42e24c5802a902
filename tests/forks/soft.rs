//! Tokens that depend on what the parser accepts. In a fork, each reading decides for itself.

use crate::{Shown, join, outcome, show};

lr_macros::grammar! {
    grammar Script;
    tokens {
        skip r"[ \n]+",
        Name = r"[a-z]+",
        soft "async",
        soft ">>",
        layout { implied Semi; }
    }
    pub program: Shown { all:(expr Semi)* => show!("{}", join(all)) }
    expr: Shown {
        atom,
        a:atom "<" b:atom => show!("(< {a} {b})"),
        a:atom "<" b:atom ">>" c:atom => show!("(< {a} (>> {b} {c}))"),
        "(" name:parameter ")" "=>" body:expr => show!("(fn {name} {body})"),
        "(" name:parameter ")" "async" body:atom => show!("(async {name} {body})"),
    }
    atom: Shown { name:Name => show!("{name}"), "(" expr ")", name:generic "<" ty:ty ">" "!" => show!("{name}<{ty}>") }
    ty: Shown { name:generic => show!("{name}"), name:generic "<" ty:ty ">" => show!("{name}<{ty}>") }
    generic: &'input str { #[fork] Name }
    parameter: &'input str { #[fork] Name }
}

fn parse(text: &str) -> String {
    let parsed = outcome(text, Script::program().parse(text));
    assert_eq!(Script::program().recover(text).value.unwrap().0, parsed);
    parsed
}

#[test]
fn a_soft_token_is_read_by_the_readings_that_take_it() {
    assert_eq!(parse("(a) async b"), "(async a b)");
    assert_eq!(parse("(async) => async"), "(fn async async)");
    assert_eq!(parse("a < b >> c"), "(< a (>> b c))");
    assert_eq!(parse("a < b < c >> !"), "a<b<c>>");
}

#[test]
fn a_token_is_implied_for_the_readings_that_need_it() {
    assert_eq!(parse("(a)\n=> b"), "(fn a b)");
    assert_eq!(parse("(a)\nb\n(c)"), "a b c");
}

#[test]
fn a_prefix_ends_where_no_reading_goes_on() {
    let prefix = |text| Script::program().parse_prefix(text).map(|(tree, end)| (tree.0, end));
    assert_eq!(prefix("(a) ) b"), Ok(("a".into(), 3)));
    assert_eq!(prefix("(a) => b ?"), Ok(("(fn a b)".into(), 8)));
    assert_eq!(prefix("a < b < c ?").unwrap_err().span().start, 10);
}
