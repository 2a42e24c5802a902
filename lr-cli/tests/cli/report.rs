//! `lr report`, and its page in a browser.

use crate::graph::{ARITHMETIC, AWKWARD, NAMES};
use crate::{check, finish};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::Command;

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --window-size=1400,1000 --dump-dom";

/// Opens the report in Chromium, where report.js steps through its input and then through each of `typed`.
fn drive(args: &[&str], grammar: &str, typed: &[&str]) -> Value {
    let page = check(args, grammar, 0, &["<!doctype html>"], &[]).stdout;
    let watch = format!(
        "<head><script>const errors = [], typed = {}; console.error = console.warn = (text) => errors.push(text);\
         addEventListener('error', (event) => errors.push(event.message ?? 'a load failed'), true);</script>",
        json!(typed).to_string().replace('<', "\\u003c")
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("report.html");
    let page = format!("{}<script>{}</script>", page.replacen("<head>", &watch, 1), include_str!("report.js"));
    std::fs::write(&file, page).unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args(FLAGS.split(' ')).arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    if finish(Command::new("id").arg("-u")).stdout.trim() == "0" {
        chromium.arg("--no-sandbox");
    }
    let ran = finish(chromium.arg("--enable-logging=stderr").arg(format!("file://{}", file.display())));
    assert!(!ran.stderr.contains(":CONSOLE"), "{}", ran.stderr);
    let encoded = ran.stdout.split("SEEN=").nth(1).and_then(|rest| rest.split(' ').next()).expect(&ran.stderr);
    let seen: Value = serde_json::from_str(encoded).unwrap();
    assert_eq!(seen["errors"], json!([]));
    seen
}

fn column(run: &Value, key: &str) -> String {
    let cells = run["moves"].as_array().unwrap().iter().map(|step| step[key].to_string().replace('"', ""));
    cells.collect::<Vec<_>>().join(" ")
}

#[test]
fn names_add_no_markup() {
    let page = check(&["report", "g.y"], AWKWARD, 0, &["&lt;/script&gt;"], &[]).stdout;
    assert_eq!(["</script>", "<!--", "<b>"].map(|markup| page.matches(markup).count()), [2, 0, 0]);
}

#[test]
fn writes_a_file_or_says_why_not() {
    check(&["report", "g", "-o", "g.html"], ARITHMETIC, 0, &[], &[]);
    check(&["report", "g", "-o", "./g"], ARITHMETIC, 2, &[], &["it is the grammar itself"]);
    check(&["report", "g", "-o", "missing/g.html"], ARITHMETIC, 2, &[], &["cannot write missing/g.html"]);
    check(&["report", "g", "--input", "id ? id"], ARITHMETIC, 2, &[], &["?"]);
}

/// The moves are those of the Dragon Book's figure 4.38.
#[test]
#[ignore = "needs Chromium"]
fn steps_a_trace_to_the_end() {
    let seen = drive(&["report", "g", "--input", "id * id + id"], ARITHMETIC, &["(id)$", "id + )", "id ?"]);
    let runs = &seen["runs"];
    assert_eq!(column(&runs[0], "cell"), "s5 r6 r4 s7 s5 r6 r3 r2 s6 s5 r6 r4 r1 acc");
    assert_eq!(column(&runs[0], "nodes"), "0 1 2 3 4 5 6 7 8 9 10 11 12 13");
    assert_eq!(runs[0]["moves"][6]["stack"], "0 T 2 * 7 F 10");
    assert_eq!([&runs[1]["leaves"], &runs[1]["action"]], ["( id )", "accept"]);
    assert_eq!(runs[2]["action"], "error: expected ( id");
    assert!(runs[3]["problem"].as_str().unwrap().starts_with("“?” is not a terminal"));
    assert_eq!(seen["selected"], json!(["1", "E' → E •"]));
}

#[test]
#[ignore = "needs Chromium"]
fn follows_precedence_and_settles_conflicts_as_yacc_does() {
    let grammar = "%nonassoc <\nE -> E < E | E + E | n";
    let seen = drive(&["report", "g", "--input", "n + n + n"], grammar, &["n < n < n"]);
    assert_eq!(column(&seen["runs"][0], "cell"), "s2 r3 s4 s2 r3 s4/r2 s2 r3 r2 r2 acc");
    assert_eq!(column(&seen["runs"][1], "cell"), "s2 r3 s3 s2 r3 err");
}

#[test]
#[ignore = "needs Chromium"]
fn names_stay_text_in_the_browser() {
    let seen = drive(&["report", "g.y"], AWKWARD, &[NAMES]);
    assert_eq!([&seen["stations"], &seen["runs"][0]["leaves"], &seen["runs"][1]["leaves"]], [NAMES; 3]);
}

#[test]
#[ignore = "needs Chromium and the corpus"]
fn a_large_grammar_makes_a_small_document() {
    let beside = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus");
    let corpus = std::env::var_os("LR_CORPUS").map_or(beside, PathBuf::from);
    let grammar = std::fs::read_to_string(corpus.join("grammars/postgresql.y")).unwrap();
    let seen = drive(&["report", "g.y"], &grammar, &[]);
    assert_eq!(seen["runs"][0]["action"], "accept");
    assert!(seen["elements"].as_u64().unwrap() < 10_000, "{}", seen["elements"]);
}
