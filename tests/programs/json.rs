//! examples/json.rs.

use crate::{Run, SCRATCH, corpus, example, program};
use std::{fs, path::Path, process::Command};

/// Runs the example on a document, kept in a file named after the running test.
fn json(flags: &[&str], document: impl AsRef<[u8]>) -> Run {
    let name = std::thread::current().name().unwrap().replace(':', "-");
    let path = Path::new(SCRATCH).join(name + ".json");
    fs::write(&path, document).unwrap();
    example("json", &[flags, &[path.to_str().unwrap()]].concat())
}

#[track_caller]
fn check_first_line(ran: &Run, expected: &str) {
    assert_eq!((ran.status, ran.stdout.lines().next()), (Some(0), Some(expected)), "{ran:?}");
}

#[test]
fn counts_containers_and_not_keys() {
    check_first_line(&example("json", &[""; 0]), "8 values");
    check_first_line(&json(&[], r#"{"a": [1, {}], "a": null}"#), "5 values");
}

#[test]
fn decodes_escapes_and_surrogate_pairs() {
    for (document, tree) in [
        (r#""\"\\\/\b\f\n\r\t""#, r#"String("\"\\/\u{8}\u{c}\n\r\t")"#),
        (r#""a\u00e9\uD83E\udd80é\\u0041""#, r#"String("aé🦀é\\u0041")"#),
        (r#"{"\u006b": [-1.5e2, true]}"#, r#"Object([("k", Array([Number(-150.0), Bool(true)]))])"#),
    ] {
        check_first_line(&json(&["--print"], document), tree);
    }
}

#[test]
fn a_bad_file_gets_a_place_a_cause_and_a_caret() {
    for (document, place, cause) in [
        (&b"[1,\n 2,]"[..], ".json:2:4", "]"),
        (b"[1,]", ".json:1:4", "expected a value, found `]`"),
        (b"{'a': 1}", ".json:1:2", "expected `}` or a string, found text that is not in double quotes"),
        (br#"["a\x"]"#, ".json:1:2", "found a string with a bad escape"),
        (b"", ".json:1:1", "end of input"),
        (br#"[1, "\ud800"]"#, ".json:1:5", "surrogate"),
        (br#""\udc00\ud800""#, ".json:1:1", "surrogate"),
        (br#""\ud800\u0041""#, ".json:1:1", "surrogate"),
        (b"[\n\"\xc3\xa9\xff\"]", ".json:2:3", "UTF-8"),
    ] {
        let ran = json(&[], document);
        assert_eq!(ran.status, Some(1), "{ran:?}");
        assert!([place, cause, "^"].iter().all(|part| ran.stderr.contains(part)), "{ran:?}");
    }
}

#[test]
fn counts_standard_input_and_knows_the_line_of_an_error() {
    let piped = |text: &str| {
        let path = Path::new(SCRATCH).join("piped.json");
        fs::write(&path, text).unwrap();
        crate::run(program("json").arg("-").stdin(fs::File::open(path).unwrap()))
    };
    let start = "[".to_owned() + &"{\"é\": [1, null]},\r\n".repeat(20_000);
    check_first_line(&piped(&format!("{start}[]]")), "80002 values");
    let ran = piped(&format!("{start}\"é\" 1]"));
    assert_eq!((ran.status, &*ran.stderr), (Some(1), "<stdin>:20001:5: expected `]` or `,`, found a number\n"));
}

#[test]
fn an_unreadable_file_is_named() {
    let ran = example("json", &["no-such-file.json"]);
    assert_eq!(ran.status, Some(1));
    assert!(ran.stderr.starts_with("cannot read no-such-file.json: "), "{ran:?}");
}

#[test]
fn nesting_is_limited_to_what_the_call_stack_can_walk() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(json(&["--print"], nested(4000)).stdout.contains("\n4000 values\n"));
    for document in ["[".repeat(1_000_000), nested(500_000), r#"{"a":"#.repeat(100_000)] {
        let ran = json(&[], document);
        assert_eq!(ran.status, Some(1));
        assert!(ran.stderr.contains("deep") && ran.stderr.len() < 1000, "{:.1000}", ran.stderr);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn judges_the_conformance_suite() {
    let table = fs::read_to_string(corpus("json/conformance.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    assert_eq!(rows.len(), 281);
    for row in rows {
        let [name, verdict, hex] = row[..] else { panic!("not three columns: {row:?}") };
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let ran = json(&[], (0..hex.len()).step_by(2).map(byte).collect::<Vec<u8>>());
        assert_eq!(ran.status, Some(i32::from(verdict == "reject")), "{name}: {ran:?}");
        assert_eq!(ran.stderr.contains('^'), verdict == "reject", "{name}: {ran:?}");
    }
}

#[test]
#[ignore = "needs the corpus and gzip"]
fn counts_the_values_of_real_files() {
    for (name, count) in [("twitter", 13_914), ("citm_catalog", 37_778), ("canada", 167_179)] {
        let unpacked = crate::run(Command::new("gzip").arg("-dc").arg(corpus(&format!("json/{name}.json.gz"))));
        check_first_line(&json(&[], unpacked.stdout), &format!("{count} values"));
    }
}
