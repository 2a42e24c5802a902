//! `lr check`.

use crate::{check, command, finish, lr};
use serde_json::json;

const AMBIGUOUS: &str = "%token id\n%%\nE: E '+' E\n | E '*' E\n | id;\n";
const NOT_LALR: &str = "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e';\nx: 'c';\ny: 'c';\n";

#[test]
fn conflicts_decide_the_exit_code() {
    let args = ["check", "g.y"];
    let counts = "g.y: LALR(1), 3 rules, 7 states, 4 shift/reduce and 0 reduce/reduce conflicts";
    check(&args, AMBIGUOUS, 1, &["error: ", "g.y:3:4", "E '+' E", counts], &[]);
    check(&args, format!("%left '+'\n%left '*' '/'\n{AMBIGUOUS}"), 0, &["no conflicts"], &[]);
    check(&args, format!("%expect 4\n{AMBIGUOUS}"), 0, &["note: ", "as expected"], &[]);
    check(&args, format!("%expect 5\n{AMBIGUOUS}"), 1, &[counts], &["expected 5 shift/reduce", "g.y:1:1"]);
    check(&args, "%%\ns: missing;", 2, &[], &["missing", "g.y:2:4"]);
    assert_eq!(lr(&["check", "g.y", "--no-explain"], AMBIGUOUS).stdout, format!("{counts}\n"));
}

#[test]
fn the_flag_outranks_the_file_which_outranks_the_default() {
    let ielr = format!("%define lr.type ielr\n{NOT_LALR}");
    check(&["check", "g.y"], NOT_LALR, 1, &["LALR(1)", "2 reduce/reduce"], &[]);
    check(&["check", "g.y"], &ielr, 0, &["IELR(1)", "14 states"], &[]);
    check(&["check", "g.y", "-a", "slr"], &ielr, 1, &["SLR(1)"], &[]);
    check(&["check", "g.y", "-a", "glr"], &ielr, 2, &[], &["lr0, slr, lalr, ielr, lr1"]);
}

#[test]
fn json_lists_every_cell() {
    let found = lr(&["check", "g.y", "--format", "json"], AMBIGUOUS).json();
    for (key, value) in [("rules", 3), ("states", 7), ("shift_reduce", 4), ("reduce_reduce", 0)] {
        assert_eq!(found[key], value, "{key}");
    }
    let conflicts = found["conflicts"].as_array().unwrap();
    assert_eq!(conflicts.iter().map(|entry| entry["cells"].as_array().unwrap().len()).sum::<usize>(), 4);
    let [conflict] = &conflicts[..] else { panic!("{conflicts:?}") };
    assert_eq!(conflict["kind"], "shift/reduce");
    assert_eq!(conflict["cells"][0], json!({"state": 5, "token": "'*'"}));
    assert_eq!(conflict["rules"], json!([1, 2]));
    assert_eq!(conflict["prefix"], json!(["E", "'+'", "E"]));
    assert_eq!(conflict["ambiguity"], json!({"nonterminal": "E", "symbols": ["E", "'+'", "E", "'*'", "E"]}));
    assert!(conflict["fixes"][0]["message"].as_str().unwrap().ends_with("%left '+'\n  %left '*'"));
}

#[test]
fn stats_cover_each_phase() {
    let phases = ["read", "states", "table", "pack", "total", " bytes"];
    check(&["check", "g.rs", "--stats"], r#"grammar! { grammar G; pub s: u8 { "a" => 1 } }"#, 0, &phases, &[]);
    let found = lr(&["check", "g.y", "--stats", "--format", "json"], AMBIGUOUS).json();
    assert!(found["stats"]["packed_bytes"].as_u64().unwrap() > 0);
    assert!(found["stats"]["milliseconds"]["total"].is_f64());
}

#[test]
fn a_rust_grammar_is_warned_of_unused_precedence() {
    let text = "// é\ngrammar! { grammar G; precedence { left \"é\"; } pub s { \"é\" } }";
    check(&["check", "g.rs"], text, 0, &["IELR(1)"], &["warning: the precedence of", "g.rs:2:41", " ^^^\n"]);
}

#[test]
fn colour_is_shown_only_where_it_is_wanted() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), AMBIGUOUS).unwrap();
    let has_colour = |variables: &[&str]| {
        let variables = variables.iter().map(|name| (name, "1"));
        finish(command(folder.path()).args(["check", "g.y"]).envs(variables)).stdout.contains('\x1b')
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&["CLICOLOR_FORCE"]));
    assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_leaves_the_verdict_alone() {
    let folder = tempfile::tempdir().unwrap();
    for (text, code) in [("%%\ns: 'a';", 0), (AMBIGUOUS, 1)] {
        std::fs::write(folder.path().join("g.y"), text).unwrap();
        let (_, writer) = std::io::pipe().unwrap();
        let ran = finish(command(folder.path()).args(["check", "g.y"]).stdout(writer));
        assert_eq!((ran.code, &*ran.stderr), (code, ""));
    }
}
