//! `lr sample`.

use crate::trace::TEXT;
use crate::{check, lr};
use std::collections::BTreeSet;

/// Asserts that `lr trace` accepts each of 12 sentences, and gives the different ones.
#[track_caller]
fn accepted(file: &str, grammar: &str, flags: &[&str]) -> BTreeSet<String> {
    let ran = lr(&[&["sample", file, "-n", "12", "--quoted"], flags].concat(), grammar);
    assert_eq!((ran.code, ran.stdout.lines().count()), (0, 12), "{ran:#?}");
    let sentences: BTreeSet<String> = ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    for sentence in &sentences {
        let traced = lr(&[&["trace", file, sentence], flags].concat(), grammar);
        assert_eq!(traced.code, 0, "{sentence:?}: {traced:#?}");
    }
    sentences
}

#[test]
fn the_table_accepts_every_sentence() {
    assert_eq!(accepted("g.bnf", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", &[]).len(), 12);
    assert_eq!(accepted("g.bnf", "%nonassoc <\nE -> E < E | a", &[]), ["a", "a < a"].map(String::from).into());
    assert_eq!(accepted("g.y", "%%\ns: 'a' | error ';';", &[]), ["'a'".to_owned()].into());
    accepted("g.bnf", "S -> a S a | b S b | a | b | ε", &[]);
    accepted("g.bnf", "S -> S | S S | a | ε", &[]);
}

#[test]
fn text_is_what_the_lexer_reads() {
    assert!(accepted("g.rs", TEXT, &["--start", "expr"]).iter().any(|text| text.contains('"')));
    assert!(accepted("g.rs", TEXT, &["--start", "expr", "--tokens"]).iter().any(|names| names.contains("Raw")));
    let words = |skip: &str| format!(r#"grammar! {{ grammar G; tokens {{ {skip} W = r"[a-z]+" }} pub s {{ W W }} }}"#);
    check(&["sample", "g.rs"], words(r#"skip r"[,;]+","#), 0, &["a,a\n"], &[]);
    check(&["sample", "g.rs"], words(r#"skip "\n","#), 0, &["a\na\n"], &["--quoted"]);
    check(&["sample", "g.rs"], words(""), 2, &[], &["found no text", "--tokens"]);
}

#[test]
fn seed_and_length() {
    let sample = |seed| lr(&["sample", "g.bnf", "--seed", seed, "--length", "6"], "S -> a S | b S | c").stdout;
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
    assert!(sample("1").lines().all(|line| line.split(' ').count() <= 6));
    check(&["sample", "g.bnf", "--length", "1"], "S -> a b", 2, &[], &["the shortest sentence has 2 tokens"]);
}

#[test]
fn no_sentence() {
    let doubling: String = (0..80).map(|n| format!("n{n}: n{0} n{0};\n", n + 1)).collect();
    check(&["sample", "g.y"], format!("%%\n{doubling}n80: 'a';"), 2, &[], &["more than 10000 tokens"]);
    check(&["sample", "g.y"], format!("%%\n{doubling}n80: ;"), 2, &[], &["found no sentence"]);
    check(&["sample", "g.bnf"], "S -> A a\nA -> a A | a", 2, &[], &["found no sentence"]);
}

#[test]
fn samples_have_long_strings_heredocs_and_guards() {
    let example = |name: &str| {
        std::fs::read_to_string(format!("{}/../examples/{name}/grammar.rs", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    let guarded =
        r#"grammar! { grammar G; tokens { skip r"\s+", W = r"\w+" } pub s { (W no_space "(" same_line W ")")+ } }"#;
    for (grammar, wanted) in [(example("lua"), "[[a]]"), (example("hcl"), "<<a\na"), (guarded.into(), "a( a")] {
        let ran = lr(&["sample", "g.rs", "-n", "300", "--quoted"], &grammar);
        let folder = tempfile::tempdir().unwrap();
        let texts: Vec<String> = ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        assert!(texts.iter().any(|text| text.contains(wanted)), "{ran:#?}");
        for (number, text) in texts.iter().enumerate() {
            std::fs::write(folder.path().join(number.to_string()), text).unwrap();
        }
        let parsed = lr(&["parse", "g.rs", "--quiet", folder.path().to_str().unwrap()], &grammar);
        assert_eq!(parsed.code, 0, "{parsed:#?}");
    }
}
