//! Arrow functions, whose parameters look like expressions until the `=>`.

use crate::{Shown, join, outcome, show};
use lr_runtime::ErrorKind;

lr_macros::grammar! {
    grammar Arrows(log: &mut Vec<String>);
    tokens {
        skip " ",
        skip text @ r"/\*[a-z]*\*/" => log.push(text.into()),
        Name = r"[a-z]+",
    }
    pub program: Shown { all:(expr ";")* => show!("{}", join(all)) }
    expr: Shown {
        sum,
        "(" all:sep<parameter, ","> ")" "=>" body:expr => show!("(fn [{}] {body})", join(all)),
        name:variable "=" value:expr => show!("(set {name} {value})"),
    }
    sum: Shown { atom, a:sum "+" b:atom => show!("(+ {a} {b})") }
    atom: Shown { variable, "(" all:sep1<expr, ","> ")" => show!("(tuple {})", join(all)) }
    variable: Shown {
        name:Name => {
            log.push(format!("variable {name}"));
            show!("{name}")
        }
    }
    parameter: Shown { pattern, name:pattern "=" value:expr => show!("{name}={value}") }
    pattern: Shown {
        #[fork]
        name:Name => {
            log.push(format!("parameter {name}"));
            show!("${name}")
        }
    }
}

fn parse(text: &str) -> (String, Vec<String>) {
    let mut log = Vec::new();
    (outcome(text, Arrows::program(&mut log).parse(text)), log)
}

fn recover(text: &str) -> (String, Vec<String>, Vec<String>) {
    let mut log = Vec::new();
    let recovered = Arrows::program(&mut log).recover(text);
    (recovered.value.unwrap().0, recovered.errors.iter().map(ToString::to_string).collect(), log)
}

#[test]
fn the_arrow_decides() {
    assert_eq!(parse("(a, b) => c;").0, "(fn [$a $b] c)");
    assert_eq!(parse("(a, b);").0, "(tuple a b)");
    assert_eq!(parse("(a, b + c); (a) => (b) => (c);").0, "(tuple a (+ b c)) (fn [$a] (fn [$b] (tuple c)))");
    assert_eq!(parse("(a = (b) => b, c = (d)) => a;").0, "(fn [$a=(fn [$b] b) $c=(tuple d)] a)");
    assert_eq!(parse("(a = (b) => b, c = (d));").0, "(tuple (set a (fn [$b] b)) (set c (tuple d)))");
}

#[test]
fn only_the_actions_of_the_winner_run_and_skips_keep_their_place() {
    let text = "(a /*x*/, b, /*y*/ c) => d;";
    let log = ["/*x*/", "parameter a", "parameter b", "/*y*/", "parameter c", "variable d"];
    assert_eq!(parse(text).1, log);
    assert_eq!(recover(text).2, log);
    let mut prefix = Vec::new();
    assert_eq!(Arrows::program(&mut prefix).parse_prefix("(a /*x*/, b, /*y*/ c) => d; /*z*/ ?").unwrap().1, text.len());
    assert_eq!(prefix, log);
}

#[test]
fn an_error_expects_what_any_reading_would_take_and_runs_nothing() {
    let (error, log) = parse("x; (a, /*x*/ b) c");
    assert_eq!((&*error, log), ("16: expected `;`, `=>` or `+`, found Name", vec!["variable x".to_owned()]));
    assert_eq!(parse("(a, b + c) => d;").0, "11: expected `;` or `+`, found `=>`");
    assert_eq!(parse("(a, b) ?").0, "7: expected `;`, `=>` or `+`, found an invalid token");
    let mut log = Vec::new();
    assert!(Arrows::program(&mut log).parse("(a, b) =").unwrap_err().is_incomplete());
    let after: Vec<String> = Arrows::program(&mut log).expected_after("(a, b)").map(|it| it.to_string()).collect();
    assert_eq!(after, ["`;`", "`=>`", "`+`"]);
}

#[test]
fn repair_starts_from_every_reading() {
    let (tree, errors, log) = recover("(a, b c) => d;");
    assert_eq!((&*tree, errors.len()), ("(fn [$a $b $c] d)", 1));
    assert_eq!(log, ["parameter a", "parameter b", "parameter c", "variable d"]);
    assert_eq!(recover("(a, b, , c) + d;").0, "(+ (tuple a b c) d)");
    assert_eq!(recover("(a, b").0, "(tuple a b)");
}

#[test]
fn a_tree_has_the_winner_and_every_byte() {
    for (text, errors) in [("(a, /*x*/ b) => c;", 0), ("(a, ? /*x*/ b c ) => c;", 2), ("(a, = = = = = = = = (b", 1)] {
        let mut log = Vec::new();
        let tree = Arrows::program(&mut log).tree(text);
        assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        assert!(tree.errors().len() >= errors, "{text}");
        assert_eq!(tree.node_at(1).unwrap().parent().map(|it| it.name()) == Some("pattern"), text.contains("=>"));
    }
}

#[test]
fn a_choice_is_settled_ten_thousand_tokens_later() {
    let names = "a, ".repeat(5_000);
    let (function, log) = parse(&format!("({names} b) => c;"));
    assert!(function.starts_with("(fn [$a $a ") && log.len() == 5_002 && log[0] == "parameter a");
    let (tuple, log) = parse(&format!("({names} b) + c;"));
    assert!(tuple.starts_with("(+ (tuple a a ") && log.len() == 5_002 && log[0] == "variable a");
}

#[test]
fn forks_nest() {
    let text = format!("{}z{};", "(a = ".repeat(1_000), ") => b)".repeat(500));
    let (tree, log) = parse(&text);
    assert!(tree.starts_with("(tuple (set a (fn [$a=(tuple (set a "), "{}", &tree[..50]);
    assert_eq!(log.iter().filter(|line| *line == "parameter a").count(), 500);
    let error = Arrows::program(&mut Vec::new()).max_depth(100).parse(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
}
