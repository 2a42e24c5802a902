//! `lr trace`.

use crate::{check, lr};
use serde_json::json;

const ARITHMETIC: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const DANGLING: &str = "S -> if S | if S else S | other";

/// A lexer with a skip, modes, soft tokens and a scanner, and two entry points.
pub const TEXT: &str = r##"grammar! {
    grammar Text;
    tokens {
        skip r"\s+",
        #[scan(comment)] skip "/*",
        #[scan(raw)] Raw = "r#",
        soft ">>",
        Name = r"[a-z]+",
        #[enter(Quoted)] Open = "\"",
        mode Quoted { Chars = r#"[^"]+"#, #[leave] Close = "\"" },
    }
    pub expr { atom, expr ">>" atom, expr "as" ty }
    atom { Name, Raw, Open Chars Close }
    pub ty { Name, Name "<" ty ">" }
}"##;

#[test]
fn moves_and_tree() {
    let rows = [
        "SLR(1)",
        "(1)   0                  id * id $  shift 5\n",
        "(7)   0 2 7 10  T * F    $          reduce by T → T * F\n",
        "Accepted.\n\nE\n└─ T\n   ├─ T\n   │  └─ F\n   │     └─ id\n   ├─ *\n   └─ F\n      └─ id\n",
    ];
    check(&["trace", "g.bnf", "-a", "slr", "id*id$"], ARITHMETIC, 0, &rows, &[]);
    check(&["trace", "g.bnf", ""], "S -> a S | ε", 0, &["S\n└─ ε\n"], &[]);
    check(&["trace", "g.bnf", "- a"], "S -> - S | a", 0, &["Accepted."], &[]);
    check(&["trace", "g.y", "N + N"], "%token N\n%%\ne: e '+' N | N;", 0, &["Accepted."], &[]);
    check(&["trace", "g.bnf", "a & a", "--format", "latex"], "S -> a & a", 0, &["\\hspace*{1em}\\&\\par"], &[]);
    check(&["trace", "g.bnf", "a", "--format", "markdown"], "S -> a", 0, &["| Line", "- S\n  - a\n"], &[]);
}

#[test]
fn a_rejection_says_exactly_what_was_expected() {
    for algorithm in ["slr", "lalr", "lr1"] {
        let rejects =
            |input, verdict| check(&["trace", "g.bnf", "-a", algorithm, input], ARITHMETIC, 1, &[verdict], &[]);
        rejects("id )", "Rejected at token 2, ). Expected one of: + * $\n");
        rejects("( id", "Rejected at the end of input. Expected one of: + * )\n");
    }
    check(&["trace", "g.y", ""], "%%\ns: 'a' | error;", 1, &["Expected: 'a'\n"], &[]);
    check(&["trace", "g.bnf", "a < a < a"], "%nonassoc <\nE -> E < E | a", 1, &["token 4, <. Expected: $"], &[]);
}

#[test]
fn conflicts() {
    let input = "if if other else other";
    check(&["trace", "g.bnf", input], DANGLING, 0, &["shift 5 (conflict s5/r1)"], &["as Yacc does"]);
    check(&["trace", "g.bnf", "--all", input], DANGLING, 0, &["run 2 of 3", "3 runs, 2 accepted.\n"], &[]);
    let ran = lr(&["trace", "g.bnf", "--all", "--format", "json", "c"], "S -> A a | B\nA -> c\nB -> c | A");
    assert_eq!(ran.json()["runs"], json!([["s4", "r3", "r5", "r2", "acc"], ["s4", "r4", "r2", "acc"]]));
}

#[test]
fn every_search_ends() {
    let cut = |grammar: &str, input: &str, code, note| {
        check(&["trace", "g.bnf", "--all", input], grammar, code, &["The search was cut short."], &[note]);
    };
    cut("S -> S | a", "a", 0, "could reduce for ever");
    cut("S -> A\nA -> B | a\nB -> A", "a", 0, "could reduce for ever");
    cut("S -> S S | a | ε", "a a a", 0, "cut short");
    cut("S -> A S b | c\nA -> ε", "c b b b", 0, "could reduce for ever");
    cut("S -> S S | a", &"a ".repeat(12), 0, "after 1000 runs; there are more");
    let looping = "%start S\nB -> A\nS -> A\nA -> B | a";
    check(&["trace", "g.bnf", "a"], looping, 1, &["Cut short"], &["could reduce for ever"]);
    let doubling: String = (0..30).map(|n| format!("n{n}: n{0} n{0};\n", n + 1)).collect();
    let args = ["trace", "g.y", "--format", "json", ""];
    check(&args, format!("%%\n{doubling}n30: ;"), 1, &["\"cut_short\":true"], &["1000000 moves"]);
}

#[test]
fn a_long_input_keeps_its_rows_short() {
    let ran = check(&["trace", "g.bnf", &"a ".repeat(2000)], "S -> a S | a", 0, &["a … $", "(depth 2000) a"], &[]);
    assert!(ran.stdout.lines().all(|line| line.chars().count() < 400));
}

#[test]
fn text_goes_through_the_lexer() {
    let trace = |input, code, stdout: &[&str], stderr: &[&str]| {
        check(&["trace", "g.rs", "--start", "expr", input], TEXT, code, stdout, stderr);
    };
    trace("x as a<b<c>>>>\" as \"", 0, &["Name \">\" \">\" \">>\" Open Chars Close $", "Chars \" as \""], &[]);
    trace("x y", 1, &["token 2, Name \"y\"."], &[]);
    trace("x é", 2, &[], &["no token matches this", "<input>:1:3"]);
    trace("x /* y */", 2, &[], &["`#[scan]` function", "--tokens"]);
    check(&["trace", "g.rs", "--tokens", "Raw >> Name"], TEXT, 0, &["Accepted."], &["starting from `expr`"]);
    check(&["trace", "g.rs", "--start", "ty", "a<b>"], TEXT, 0, &["Accepted."], &[]);
    let external = r#"grammar! { grammar G; tokens for T { "+" = T::Plus, Num = T::Num } pub e { Num "+" Num } }"#;
    check(&["trace", "g.rs", "Num + Num"], external, 0, &["Accepted."], &[]);
}

#[test]
fn bad_usage() {
    check(&["trace", "g.bnf", "id + x"], ARITHMETIC, 2, &[], &["`x`", "<input>:1:6"]);
    check(&["trace", "g.bnf", "id + T"], ARITHMETIC, 2, &[], &["`T` is not a terminal"]);
    check(&["trace", "g.bnf", "--start", "T", "id"], ARITHMETIC, 2, &[], &["`T` is not an entry point"]);
    check(&["trace", "g.bnf", "--from", "none.txt"], ARITHMETIC, 2, &[], &["cannot read none.txt"]);
    check(&["trace", "-", "--from", "-"], ARITHMETIC, 2, &[], &["both be standard input"]);
}
