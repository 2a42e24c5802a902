//! `--coverage`, and `lr sample --cover`.

use crate::snapshots::Project;
use crate::{check, command, finish};
use serde_json::{Value, json};
use std::path::Path;

const GRAMMAR: &str = r#"grammar! { grammar G; flag F;
tokens { skip " ", #[missing("")] Name = r"[a-z]", _Odd = "?" }
pub file { (line ";")* }
line { e<+F>, "(" parameter ")" "=>" e, "!" error }
parameter { #[fork] Name }
e { name, e op name, #[when(F)] "(" e ")", name no_space "[" "]" }
name { Name }
#[inline] op { "+", "-" }
pub other { "@" }
}"#;

fn coverage(files: &[(&str, &str)]) -> String {
    let stdout = Project::new(GRAMMAR, files).run(&["parse", "-q", "--coverage", "g.rs", "in"]).stdout;
    stdout[stdout.find("g.rs:").unwrap()..].into()
}

#[test]
fn it_lists_what_no_input_used_and_counts_forks() {
    let wanted = r#"g.rs:2:52: unreachable token `_Odd`
g.rs:9:13: unreachable alternative of `other`: "@"
g.rs:9:13: unreachable token `"@"`
g.rs:4:41: unused token `"!"`
g.rs:4:41: unused alternative of `line`: "!" error
g.rs:6:44: unused alternative of `e`: name no_space "[" "]"
g.rs:6:58: unused token `"["`
g.rs:6:62: unused token `"]"`
g.rs:8:21: unused alternative of `op`: "-"
g.rs:8:21: unused token `"-"`
g.rs:5:13: fork opened 2 times
used 9 of 12 alternatives and 6 of 10 tokens; no input of `file` can reach 3 more
"#;
    assert_eq!(coverage(&[("a", "(a); (b + c);"), ("b", "(a) => b;")]), wanted);
}

#[test]
fn an_error_alternative_counts_and_a_repair_does_not() {
    let unused =
        |text, piece| coverage(&[("a", text)]).lines().any(|it| it.contains(" unused ") && it.ends_with(piece));
    assert!(unused("a;", "\"!\" error") && !unused("! ) ) ( ) ) ) ;", "\"!\" error"));
    assert!(!unused("a[];", "\"[\" \"]\"") && unused("a[;", "\"[\" \"]\""));
    assert!(unused("a[;", "token `\"]\"`") && !unused("a[;", "token `\"[\"`"));
}

#[test]
fn it_is_in_json_and_in_lr_test() {
    let project = Project::new(GRAMMAR, &[("a", "@")]);
    let found =
        &project.run(&["parse", "--coverage", "--format", "json", "--start", "other", "g.rs", "in"]).json()["coverage"];
    assert_eq!([&found["alternatives"], &found["tokens"]], [&json!({"used": 1, "reachable": 1}); 2]);
    assert_eq!(
        found["unreachable"][0],
        json!({"kind": "token", "name": "Name", "path": "g.rs", "line": 2, "column": 35})
    );
    assert_eq!(found["forks"], json!([{"path": "g.rs", "line": 5, "column": 13, "count": 0}]));
    let ran = project.run(&["test", "--coverage", "--update", "--start", "other", "g.rs", "in"]);
    assert!(ran.stdout.contains("used 1 of 1 alternative and 1 of 1 token; no input of `other` can reach"), "{ran:#?}");
}

#[test]
fn a_cover_says_why_it_leaves_something_out() {
    let notes = [
        "g.rs:2:52: no input of `file` can reach the token `_Odd`",
        "g.rs:4:41: no valid input can be written for the alternative of `line`: \"!\" error",
    ];
    for flags in [&[][..], &["--tokens"]] {
        check(&[&["sample", "g.rs", "--cover"], flags].concat(), GRAMMAR, 0, &["=>", "+", "-", "["], &notes);
    }
    let fused = r#"grammar! { grammar G; tokens { W = r"[a-z]+" } pub s { W, W W } }"#;
    check(&["sample", "g.rs", "--cover"], fused, 1, &["\n"], &["found no input for the alternative of `s`: W W"]);
    let ran = check(
        &["sample", "g.y", "--cover"],
        "%%\ns: %empty | s t; t: 'a' | 'b' t | 'c';",
        0,
        &["'a'", "'b'", "'c'"],
        &[],
    );
    assert!(ran.stdout.lines().count() <= 2, "{ran:#?}");
    let doubling: String = (0..80).map(|n| format!("n{n}: n{0} n{0};\n", n + 1)).collect();
    check(&["sample", "g.y", "--cover"], format!("%%\n{doubling}n80: ;"), 1, &[], &["found no input"]);
}

#[test]
fn samples_overwrite_no_file() {
    let project = Project::new(GRAMMAR, &[("0002.txt", "mine")]);
    let ran = project.run(&["sample", "g.rs", "-o", "in"]);
    assert!(ran.code == 2 && ran.stderr.contains("0002.txt"), "{ran:#?}");
    assert_eq!(std::fs::read_to_string(project.0.path().join("in/0002.txt")).unwrap(), "mine");
}

/// The names of the rules and tokens that `--coverage` finds unreachable, once a cover has used all the rest.
#[track_caller]
fn left_out(grammar: &[&str]) -> Vec<Value> {
    let (folder, examples) = (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples"));
    let lr = |args: &[&str]| finish(command(&examples).args(args).arg(folder.path()));
    let sampled = lr(&[&["sample", "--cover"], grammar, &["-o"]].concat());
    let parsed = lr(&[&["parse", "--quiet", "--coverage", "--format", "json"], grammar].concat());
    let (files, found) = (parsed.json()["files"].as_array().unwrap().len(), parsed.json()["coverage"].take());
    assert_eq!((sampled.code, parsed.code, &found["unused"]), (0, 0, &json!([])), "{sampled:#?}");
    assert!(
        3 * files
            < (found["alternatives"]["used"].as_u64().unwrap() + found["tokens"]["used"].as_u64().unwrap()) as usize
    );
    let unreachable = found["unreachable"].as_array().unwrap();
    assert_eq!(sampled.stderr.matches(" can reach the ").count(), unreachable.len());
    let mut names: Vec<Value> = unreachable.iter().map(|it| it["name"].clone()).collect();
    names.dedup();
    names
}

#[test]
fn a_cover_reaches_all_of_each_example() {
    assert_eq!(left_out(&["lua/grammar.rs"]), ["_Malformed"]);
    assert_eq!(left_out(&["hcl/grammar.rs"]), ["_Break"]);
    let python = left_out(&["python/grammar.rs"]);
    assert!(python.iter().all(|name| name == "fstring" || name.as_str().unwrap().starts_with('_')), "{python:?}");
    let javascript = |start| left_out(&["javascript/grammar/mod.rs", "--grammar", "Js", "--start", start]);
    let (body, module) = (javascript("function_body"), javascript("module"));
    assert!(body.iter().all(|name| !module.contains(name)), "{body:?} {module:?}");
}
