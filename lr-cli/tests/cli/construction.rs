//! `sets`, `classify`, `states`, `merge` and `table`.

use crate::{check, lr};
use serde_json::{Value, json};

const ARITHMETIC: &str = "%token id\n%%\nE: E '+' T | T; T: T '*' F | F; F: '(' E ')' | id;";
const PAIRS: &str = "%token c d\n%%\nS: C C; C: c C | d;";
const NOT_LALR: &str = "%token a b c d e\n%%\nS: a A d | b B d | a B e | b A e; A: c; B: c;";
const OPERATORS: &str = "%token id\n%nonassoc '<'\n%left '+'\n%%\nE: E '+' E | E '<' E | E '*' E | id;";
const OPTIONAL: &str = "%token a b\n%%\nS: A a; A: a b | %empty;";

/// Asserts that the output has each run of lines, whatever their alignment.
#[track_caller]
fn shows(args: &str, grammar: &str, pieces: &[&str]) {
    let ran = check(&args.split(' ').collect::<Vec<_>>(), grammar, 0, &[""], &[]);
    let lines: Vec<String> =
        ran.stdout.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for piece in pieces {
        assert!(lines.join("\n").contains(piece), "no {piece:?} in\n{}", ran.stdout);
    }
}

fn json_of(args: &str, grammar: &str) -> Value {
    lr(&args.split(' ').chain(["--format", "json"]).collect::<Vec<_>>(), grammar).json()
}

#[test]
fn first_has_epsilon_only_in_a_table() {
    shows("sets g.y", OPTIONAL, &["S no { a } { $ }\nA yes { a, ε } { a }"]);
    assert_eq!(
        json_of("sets g.y", OPTIONAL),
        json!({"nullable": ["A"], "first": {"S": ["a"], "A": ["a"]}, "follow": {"S": ["$"], "A": ["a"]}})
    );
}

#[test]
fn each_no_has_its_reason() {
    shows(
        "classify g.y",
        ARITHMETIC,
        &[
            "SLR(1) yes",
            "Rule 1 is left-recursive",
            "LR(0) state 2 (reached by T) has a shift/reduce conflict on '*'",
            "T → T • '*' F shift 7 '*' is after the dot\nE → T • reduce by E → T",
        ],
    );
    shows("classify g.y", OPTIONAL, &["2 A → a b a is in FIRST(a b)\n3 A → ε it can be empty, and a is in FOLLOW(A)"]);
    shows("classify g.y", NOT_LALR, &["LALR(1) no", "\nLR(1) yes", "comes from merging", "d is in FOLLOW(B)"]);
    shows("classify g.y", "%%\nS: S | 'a';", &["S' → S • accept", "\nLR(1) no"]);
}

#[test]
fn classes_are_judged_without_precedence() {
    let settled = "%left '+'\n%%\nE: E '+' E | 'a';";
    shows("classify g.y", settled, &["LALR(1) no", "\nLR(1) no", "The rules alone"]);
    assert_eq!(json_of("classify g.y", settled)["reasons"]["lr1"]["items"], json!(["E → E • '+' E", "E → E '+' E •"]));
}

#[test]
fn a_large_grammar_is_classified_without_its_canonical_states() {
    let long = format!("S: {};", "'x' ".repeat(120));
    for (grammar, reason) in [
        (format!("{NOT_LALR} {long}"), Value::Null),
        (format!("{NOT_LALR} S: a B d; {long}"), json!("ielr")),
        (format!("%left '+'\n{NOT_LALR} S: S '+' S; {long}"), json!("lalr")),
    ] {
        let classes = json_of("classify g.y", &grammar);
        assert_eq!((&classes["lalr"], &classes["lr1"]), (&json!(false), &json!(reason.is_null())));
        assert_eq!(classes["reasons"]["lr1"]["algorithm"], reason);
    }
}

#[test]
fn items_have_the_lookaheads_of_their_algorithm() {
    shows(
        "states g.y -a lr1",
        PAIRS,
        &[
            "LR(1): 10 item sets",
            "kernel S' → • S $ on S to I1\nclosure S → • C C $ on C to I2\nC → • c C c d on c to I3\nC → • d c d on d to I4",
            "I6 = GOTO(I2, c)",
            "kernel C → c • C $ on C to I9",
        ],
    );
    shows("states g.y -a lalr", PAIRS, &["kernel C → c • C c d $ on C"]);
    shows("states g.y -a slr", PAIRS, &["kernel C → c • C on C", "C → d • c d $ reduce 3"]);
    shows("states g.y -a lr0", PAIRS, &["Part Item Next", "C → d • reduce 3"]);
    let states = json_of("states g.y -a lr1 --state 4", PAIRS);
    let item = json!({"rule": 3, "dot": 1, "text": "C → d •", "lookaheads": 0});
    assert_eq!((&states["states"][0]["kernel"], &states["lookaheads"]), (&json!([item]), &json!([["c", "d"]])));
}

#[test]
fn closure_is_in_the_order_of_discovery() {
    shows("states g.y -a lr0", "%%\nS: B; A: 'a'; B: A;", &["S → • B on B to I3\nB → • A on A to I2\nA → • 'a'"]);
}

#[test]
fn a_large_set_of_lookaheads_is_spelled_once() {
    let tokens: Vec<String> = ('a'..='z').map(|letter| format!("'{letter}'")).collect();
    let grammar = format!("%%\nS: A B; A: '0'; B: {};", tokens.join(" | "));
    shows("states g.y", &grammar, &["A → '0' • (set 0) reduce 2", "\n(set 0) 'a' 'b'"]);
}

#[test]
fn subsets_are_the_lr0_states() {
    shows("states g.y --subsets", PAIRS, &["ε-closure({ 0 }) = { 0, 2, 5, 8 }", "c { 6 } I3 (new)", "c { 6 } I3\n"]);
    for grammar in [ARITHMETIC, NOT_LALR, OPERATORS, OPTIONAL] {
        let (subsets, states) = (json_of("states g.y --subsets", grammar), json_of("states g.y -a lr0", grammar));
        let list = |value: &Value| value.as_array().unwrap().clone();
        assert_eq!(list(&subsets["states"]).len(), list(&states["states"]).len());
        for (subset, state) in list(&subsets["states"]).iter().zip(list(&states["states"])) {
            let key = |item: &Value| (item["rule"].as_u64(), item["dot"].as_u64());
            let mut items: Vec<_> = list(&state["kernel"]).iter().chain(&list(&state["closure"])).map(key).collect();
            items.sort();
            let members =
                list(&subset["subset"]).into_iter().map(|at| key(&subsets["nfa"][at.as_u64().unwrap() as usize]));
            assert_eq!((members.collect::<Vec<_>>(), &subset["goto"]), (items, &state["goto"]));
        }
    }
}

#[test]
fn merging_is_blamed_only_for_new_conflicts() {
    assert_eq!(json_of("merge g.y", PAIRS), json!([[0], [1], [2], [3, 6], [4, 7], [5], [8, 9]]));
    shows("merge g.y", PAIRS, &["LR(1) 4 C → d • c d\nLR(1) 7 C → d • $\nmerged C → d • c d $", "causes no conflict"]);
    shows("merge g.y", NOT_LALR, &["conflict in 2 cells", "6 d r5: reduce by A → c 6\n6 d r6: reduce by B → c 9"]);
    shows("merge g.y", OPERATORS, &["causes no conflict", "already have the conflicts of 5 cells"]);
    shows("merge g.y --ielr", PAIRS, &["7 IELR(1) states make 7 LALR(1) states"]);
}

#[test]
fn a_table_marks_conflicts_and_settled_cells() {
    shows(
        "table g.y",
        OPERATORS,
        &[
            "0 E' → E\n1 E → E '+' E",
            "6 | r1* r1* s5/r1 r1 |\n7 | s3* err* s5/r2 r2 |",
            "5 shift/reduce and 0 reduce/reduce",
            "7 '<' err s4/r2",
        ],
    );
    shows("table g.y --layout list --state 6", OPERATORS, &["6 r1* '+' '<'\n6 s5/r1 '*'\n6 r1 $\n\n"]);
    shows("states g.y --state 6", OPERATORS, &["Conflict: s5/r1 on '*'", "Settled: r1 over s3 on '+'"]);
    let table = json_of("table g.y", OPERATORS);
    assert_eq!(table["action"][7], json!({"'+'": ["s3"], "'*'": ["s5", "r2"], "$": ["r2"]}));
    assert_eq!(table["settled"][3], json!({"state": 7, "token": "'<'", "overruled": ["s4", "r2"]}));
}

#[test]
fn a_state_that_precedence_cuts_off_keeps_its_row() {
    let grammar = "%left 'a'\n%%\nS: A 'a' | 'a' 'a'; A: 'a';";
    shows("table g.y", grammar, &["5 states, no conflicts", "lead there: state 5."]);
    assert_eq!(json_of("table g.y", grammar)["action"][5], json!({"$": ["r2"]}));
}

#[test]
fn the_predictive_table() {
    shows("table g.y --ll1", PAIRS, &["C C → c C C → d", "the grammar is LL(1)"]);
    shows("table g.y --ll1", OPTIONAL, &["A A → a b\n/ A → ε", "1 cell in conflict"]);
    shows("table g.y --ll1 --layout list", OPTIONAL, &["A 2/3 a"]);
    assert_eq!(json_of("table g.y --ll1", OPTIONAL)["table"], json!({"S": {"a": [1]}, "A": {"a": [2, 3]}}));
}

#[test]
fn a_rust_file_with_two_entry_points() {
    let grammar = r#"grammar! { grammar G; tokens { "a", "b" } pub x { "a" y } pub y { "b" } }"#;
    shows("sets g.rs", grammar, &[r#"y no { "b" } { $ }"#]);
    shows("classify g.rs", grammar, &["LL(1) yes", "LR(0) yes"]);
    shows("states g.rs", grammar, &["IELR(1)", "I1 = CLOSURE(y' → • y)"]);
    shows("states g.rs --subsets", grammar, &["the 7 LR(0) states"]);
    shows("merge g.rs", grammar, &["7 LR(1) states make 7"]);
    shows("table g.rs", grammar, &["0 x' → x\n1 y' → y"]);
}

#[test]
fn bad_usage() {
    check(&["states", "g.y", "--state", "7"], PAIRS, 2, &[], &["there is no state 7: the states are 0 to 6"]);
    check(&["table", "g.y", "--ll1", "-a", "slr"], PAIRS, 2, &[], &["cannot be used with"]);
}
