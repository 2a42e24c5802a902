//! Course grammars give the answers in `tests/textbook`, however they are spelled or saved.

use crate::{check, lr};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/textbook")
}

fn answers(name: &str) -> Value {
    serde_json::from_slice(&fs::read(folder().join(format!("{name}.json"))).unwrap()).unwrap()
}

/// Whether `found` is `expected`, except that an object may have more keys, unless it is a row of a table.
fn agrees(found: &Value, expected: &Value) -> bool {
    match expected {
        Value::Object(keys) => keys.iter().all(|(key, value)| agrees(&found[key], value)),
        _ => found == expected,
    }
}

#[track_caller]
fn check_answer(command: &str, options: &[&str], content: &[u8], expected: &Value) -> i32 {
    let ran = lr(&[&[command, "g.bnf", "--format", "json"], options].concat(), content);
    let (found, text) = (ran.json(), String::from_utf8_lossy(content));
    assert!(agrees(&found, expected), "lr {command} {options:?} on\n{text}\ngave {found}\nnot  {expected}");
    ran.code
}

/// Checks every answer for each grammar in `folder`, and says how many grammars there were.
fn check_folder(folder: &Path) -> usize {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "bnf")).collect();
    for path in &paths {
        let content = fs::read(path).unwrap();
        let answers = answers(path.file_name().unwrap().to_str().unwrap().split('.').next().unwrap());
        for (command, key) in [("sets", "sets"), ("classify", "classify"), ("merge", "merged")] {
            assert_eq!(check_answer(command, &[], &content, &answers[key]), 0);
        }
        for (algorithm, table) in answers["table"].as_object().unwrap() {
            assert_eq!(check_answer("table", &["-a", algorithm], &content, table), 0);
        }
        for trace in answers["trace"].as_array().unwrap() {
            let options = ["-a", trace["algorithm"].as_str().unwrap(), "--all", trace["input"].as_str().unwrap()];
            let code = check_answer("trace", &options, &content, &serde_json::json!({"runs": trace["runs"]}));
            assert_eq!(code, i32::from(!trace["runs"].to_string().contains("acc")), "{path:?} {options:?}");
        }
    }
    paths.len()
}

#[test]
fn every_answer_is_reproduced() {
    assert_eq!(check_folder(&folder()), 19);
}

#[test]
fn every_spelling_gives_its_grammars_answers() {
    assert_eq!(check_folder(&folder().join("spellings")), 9);
}

#[test]
fn the_exponential_family_has_its_state_counts() {
    for (n, states) in (2..=8).zip([10, 23, 50, 107, 230, 499, 1090]) {
        let mut text: String = (1..=n).map(|i| format!("S -> A{i} b{i}\n")).collect();
        for i in 1..=n {
            text.extend((1..=n).filter(|&j| j != i).map(|j| format!("A{i} -> a{j} A{i} | a{j}\n")));
        }
        assert_eq!(lr(&["table", "g.bnf", "-a", "lr0", "--format", "json"], text).json()["states"], states, "G{n}");
    }
}

const SAVED: &str = "S → a B\nB → S + B\n  | ε\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn the_way_a_file_is_saved_changes_no_answer() {
    let (marked, windows) =
        (format!("\u{feff}{SAVED}"), format!("\u{feff}Exercise 1: sums\n\n{SAVED}").replace('\n', "\r\n"));
    let expected = &answers("postfix-right")["table"]["lalr"];
    for content in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        SAVED.replace('\n', "\r\n").into_bytes(),
        SAVED.replace('\n', "\r").into_bytes(),
        SAVED.replace(' ', "\u{a0}").into_bytes(),
        SAVED.replace(' ', "\t").into_bytes(),
        format!("Homework 3\n==========\n\n{SAVED}").into_bytes(),
        format!("Grammar: sums\n{SAVED}").into_bytes(),
        [b"\xdcbung 3\n", SAVED.as_bytes()].concat(),
    ] {
        assert_eq!(check_answer("table", &[], &content, expected), 0);
    }
}

#[test]
fn a_file_that_cannot_be_decoded_names_the_cause() {
    let sets = ["sets", "g.bnf"];
    check(&sets, utf16(SAVED, u16::to_le_bytes), 2, &[], &["UTF-16 with no byte-order mark"]);
    check(&sets, b"S -> a\nS -> \xe9\n", 2, &[], &["g.bnf:2", "not UTF-8"]);
    check(&sets, b"S\xa0->\xa0a\n", 2, &[], &["g.bnf:1", "not UTF-8"]);
    check(&sets, b"S \xae a\n", 2, &[], &["g.bnf:1", "not UTF-8"]);
    check(&sets, b"S \xae A\nA -> a\n", 2, &[], &["g.bnf:1", "not UTF-8"]);
    check(&sets, "S ? a B\nB ? b\n", 2, &[], &["g.bnf:1", "no arrow"]);
}

#[test]
fn a_guess_is_noted_and_can_be_overridden() {
    let text = "S -> aSb | ab";
    check(&["sets", "g.bnf"], text, 0, &["{ a }"], &["note: g.bnf:1:", "`a`, `b`", "--symbols words"]);
    check(&["sets", "g.bnf", "--symbols", "letters"], text, 0, &["{ a }"], &[]);
    check(&["sets", "g.bnf", "--symbols", "words"], text, 0, &["{ aSb, ab }"], &[]);
    check(&["sets", "g.y", "--symbols", "words"], "%%\ns: ;", 2, &[], &["textbook notation"]);
}
