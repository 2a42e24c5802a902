//! The commands on grammars with forks.

use crate::{check, lr};
use serde_json::json;

const ARROWS: &str = r#"grammar! {
    grammar Arrows;
    tokens { skip " ", Name = r"[a-z]+", soft "=>" }
    pub expr { Name, "(" expr ")", "(" parameter ")" "=>" expr }
    parameter { #[fork] Name }
}"#;

fn sums(mark: &str) -> String {
    format!(r#"grammar! {{ grammar Sums; pub sum {{ "1", {mark} sum "+" sum }} }}"#)
}

#[test]
fn check_explains_each_cause_of_forks() {
    let shown = ["note: more lookahead needed", r#"(Name) ")" "=>""#, "#[prefer(reduce)]", "1 fork with 1 cause"];
    let ran = check(&["check", "g.rs", "--forks"], ARROWS, 0, &shown, &[]);
    assert!(!ran.stdout.contains("follow both readings"), "{ran:?}");
    check(&["check", "g.rs", "--forks"], sums("#[fork(reduce)]"), 0, &["ambiguous grammar", r#"left "+""#], &[]);

    // A conflict beside them is still an error, and is listed apart.
    let both = ARROWS.replace("{ Name,", r#"{ Name, expr "+" expr,"#);
    let ran = lr(&["check", "g.rs", "--forks", "--format", "json"], both);
    let cells = |key: &str| -> Vec<_> {
        ran.json()[key].as_array().unwrap().iter().map(|it| it["cells"][0]["token"].clone()).collect()
    };
    assert_eq!((ran.code, cells("fork_causes"), cells("conflicts")), (1, vec![json!("\")\"")], vec![json!("\"+\"")]));
}

#[test]
fn a_trace_shows_the_readings_and_the_winner() {
    let readings =
        ["(fork r1/r4)", "reduce by expr → Name       fails at token 4, \"=>\"", "parameter → Name  wins", "Accepted."];
    check(&["trace", "g.rs", "(a) => b"], ARROWS, 0, &readings, &[]);
    let forks = json!([{"move": 2, "readings": [
        {"action": "r1", "outcome": "wins"},
        {"action": "r4", "outcome": "fails", "position": 3},
    ]}]);
    assert_eq!(lr(&["trace", "g.rs", "(a)", "--format", "json"], ARROWS).json()["forks"], forks);
    check(&["trace", "g.rs", "(a) b"], ARROWS, 1, &["Rejected at token 4, Name \"b\". Expected one of: \"=>\" $"], &[]);
    check(&["trace", "g.rs", "--all", "(a)"], ARROWS, 0, &["2 runs, 1 accepted."], &[]);
}

#[test]
fn a_trace_says_what_decides_between_readings_that_meet() {
    let ambiguous = ["reads the same tokens in another way", "Ambiguous: readings that part at line (6) meet"];
    check(&["trace", "g.rs", "1+1+1"], sums("#[fork]"), 1, &ambiguous, &[]);
    let ranked =
        ["reduce by sum → sum \"+\" sum  wins", "meets the winner, and loses by a mark or by precedence", "Accepted."];
    check(&["trace", "g.rs", "1+1+1"], sums("#[fork(reduce)]"), 0, &ranked, &[]);
}

#[test]
fn hidden_left_recursion_is_traced() {
    let hidden = r#"grammar! { #[fork] grammar G; pub s { "x", none s "y" } none { () } }"#;
    check(&["trace", "g.rs", "xyyy"], hidden, 0, &["Accepted."], &[]);
    check(&["trace", "g.rs", "xyyx"], hidden, 1, &["Rejected at token 4"], &[]);
}

#[test]
fn forks_are_no_conflicts_but_an_ambiguity_is_a_warning() {
    check(&["check", "g.rs"], ARROWS, 0, &["no conflicts, 1 fork\n"], &[]);
    check(&["check", "g.rs"], sums("#[fork]"), 0, &["1 fork"], &["warning: ambiguous grammar", "#[fork(shift)]"]);
    check(&["check", "g.rs"], sums("#[fork(shift)]"), 0, &["1 fork"], &[]);
    check(&["table", "g.rs"], ARROWS, 0, &["r1/r4", "At a fork"], &[]);
    check(&["states", "g.rs"], ARROWS, 0, &["Fork: r1/r4 on \")\""], &[]);
}

#[test]
fn samples_take_every_rival() {
    let ran = check(&["sample", "g.rs", "-n", "30"], ARROWS, 0, &["=>"], &[]);
    assert!(ran.stdout.lines().any(|line| line.contains('(') && !line.contains("=>")));
}

#[test]
fn a_glr_parser_is_imported_with_forks() {
    let rules = "%token N\n%%\ns: a N 'x' | b N 'y';\nb: N;\na: N;\n";
    let ran =
        check(&["import", "g.y"], format!("%glr-parser\n%expect-rr 1\n{rules}"), 0, &["#[fork]\n    pub grammar"], &[]);
    assert!(!ran.stdout.contains("#[conflicts") && !ran.stdout.contains("#[prefer"));
    for input in ["N N x", "N N y"] {
        check(&["trace", "g.rs", input], &ran.stdout, 0, &["wins"], &[]);
    }
    assert!(!lr(&["import", "g.y"], rules).stdout.contains("#[fork]"));
    check(&["import", "g.y"], "%glr-parser\n%%\ns: 'x' %dprec 1 | 'x' %dprec 2;", 0, &["#[fork]"], &["`%dprec`"]);
    check(&["import", "g.y"], "%glr-parser\n%%\ns: s | 'x';", 2, &[], &["`s` can be just itself"]);
}

#[test]
fn precedence_decides_between_operators_that_meet() {
    let hidden = r#"grammar! { #[fork] grammar G; precedence { left "+"; left "*"; }
        pub all { (sum "m" "=")* } sum { "1", sum ("m" "!")* "+" sum, sum ("m" "!")* "*" sum } }"#;
    let ran = check(&["check", "g.rs"], hidden, 0, &["fork"], &[]);
    assert_eq!(ran.stderr, "");
    for (input, is_reduced) in [("1+1m!*1m=", false), ("1*1m!+1m=", true), ("1+1m!+1m=", true)] {
        let forks = &lr(&["trace", "g.rs", input, "--format", "json"], hidden).json()["forks"];
        let meeting = forks.as_array().unwrap().iter().find(|fork| fork.to_string().contains("loses")).unwrap();
        // The other rival starts the list, whose productions come last.
        let number = |outcome| {
            let reading = meeting["readings"].as_array().unwrap().iter().find(|it| it["outcome"] == outcome).unwrap();
            reading["action"].as_str().unwrap().strip_prefix('r').map_or(99, |number| number.parse().unwrap())
        };
        assert_eq!(number("wins") < number("loses"), is_reduced, "{input}: {meeting}");
    }
}
