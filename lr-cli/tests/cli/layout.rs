//! `lr` on layout, skips with actions, fragments and look-ahead, beside the parsers that the macro makes.
//!
//! This file is also the grammar file that `lr` reads.

use crate::{Ran, check, lr};
use lr_macros::grammar;
use lr_runtime::ErrorKind;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use serde_json::json;
use std::collections::BTreeSet;

const SOURCE: &str = include_str!("layout.rs");

grammar! {
    grammar Python;
    tokens {
        let word = r"[a-z]+",
        skip r"[ \t\r\n]+",
        skip text @ r"#[^\n]*" => assert!(text.starts_with('#')),
        #[joins] skip r"\\\n",
        soft "match",
        Name = r"(?&word)",
        layout {
            newline Newline;
            indent Indent Dedent;
            brackets "(" ")";
        }
    }
    pub file { statement+ }
    statement { expr Newline, ("if" | "match") expr ":" Newline Indent statement+ Dedent => () }
    expr { Name => (), expr "(" sep<expr, ","> ")" => () }
}

grammar! {
    grammar Go;
    tokens {
        skip r"\s+",
        Name = r"[a-z]+",
        layout {
            newline ";" after Name ")" "}";
            brackets "(" ")";
        }
    }
    pub file { (statement ";")+ }
    statement {
        Name => (),
        "for" Name? ";" Name? "{" sep_trailing<statement, ";"> "}" => (),
        "(" Name ";" Name ")" => ()
    }
}

grammar! {
    grammar Js;
    tokens {
        let line_end = r"[ \t]*\n",
        skip r"[ \t]+|\n\s*",
        Name = r"[a-z]+",
        #[not_before(r"(?&line_end)")] "return",
        #[priority(1)] LastReturn = r"return",
        layout {
            implied Semi before "}";
            soft newline Semi before "++";
        }
    }
    pub file { statement+ }
    end { ";", Semi }
    statement { "{" statement+ "}" => (), expr end, "return" expr end, LastReturn end => () }
    expr { call, call "++", "++" call }
    call { Name => (), "(" expr ")", call "(" expr ")" }
}

grammar! {
    grammar Implied;
    tokens {
        skip r"\s+",
        Name = r"[a-z]+",
        layout { implied ";"; }
    }
    pub file { (expr ";")+ }
    expr { Name => (), "-" Name => (), expr "-" Name => () }
}

grammar! {
    grammar Tabs;
    tokens {
        skip r"\r\n\t*",
        Name = r"[a-z]+",
        layout { indent In Out; }
    }
    pub file { Name (In file Out)? => () }
}

grammar! {
    grammar Keys;
    tokens {
        skip r"\s+",
        #[enter(Comment)] skip "/*",
        Key = r"[a-z]+",
        #[enter(Value)] ":",
        mode Value { Free = r"[^\n]+", #[leave] skip "\n" }
        mode Comment { skip r"[^*]+", #[leave] skip "*/" }
        layout { newline End; }
    }
    pub file { (Key ":" Free End)+ }
}

grammar! {
    grammar Ahead;
    tokens {
        let digits = r"[0-9]+",
        skip " ",
        Int = r"(?&digits)",
        #[not_before(r"[.a-z]")] Whole = r"(?&digits)\.",
        Name = r"[a-zA-Z]+",
        #[before(r"\s*\(")] #[priority(1)] Callee = r"[a-z]+",
        #[before(r"[X-Z]")] "@",
        #[before(r"[a-z]+>")] Open = r"<",
    }
    pub file { sep1<expr, ","> }
    expr { (Name | Whole) => (), Int ".." Int => (), Callee "(" expr ")" => (), "@" Name => (), Open Name ">" => () }
}

type Parse = fn(&str) -> Result<(), lr_runtime::Error>;

const PARSERS: [(&str, Parse); 7] = [
    ("Python", |text| Python::file().parse(text)),
    ("Go", |text| Go::file().parse(text)),
    ("Js", |text| Js::file().parse(text)),
    ("Implied", |text| Implied::file().parse(text)),
    ("Tabs", |text| Tabs::file().parse(text)),
    ("Keys", |text| Keys::file().parse(text)),
    ("Ahead", |text| Ahead::file().parse(text)),
];

fn samples(grammar: &str, flags: &[&str]) -> Vec<String> {
    let ran = check(&[&["sample", "g.rs", "--grammar", grammar, "--quoted"], flags].concat(), SOURCE, 0, &["\""], &[]);
    ran.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn trace(grammar: &str, text: &str) -> Ran {
    lr(&["trace", "g.rs", "--grammar", grammar, "--format", "json", "--", text], SOURCE)
}

#[test]
fn the_compiled_parser_accepts_every_sample() {
    for (grammar, parse) in PARSERS {
        let short = samples(grammar, &["-n", "100"]);
        let long = samples(grammar, &["--length", "600"]);
        assert!(BTreeSet::from_iter(&short).len() > 4, "{grammar}: {short:?}");
        for text in short.iter().chain(&long) {
            assert_eq!(parse(text), Ok(()), "{grammar}: {text:?}");
        }
    }
}

#[test]
fn samples_use_each_form() {
    let forms: [(&str, &[&str]); 7] = [
        ("Python", &[":\n    a", ":\n        a", "    a\na", "match a"]),
        ("Go", &["a\n", "}\n", "a ; ", "for ;", "( a ; a )"]),
        ("Js", &["a\na", "a }", "a ;", "return\n", "return a", "\n++"]),
        ("Implied", &["a\na", "a ; -"]),
        ("Tabs", &["a\r\n\ta\r\n\t\ta"]),
        ("Keys", &["\na :"]),
        ("Ahead", &["1.", "1 .. 1", "a (", "@X", "<a>"]),
    ];
    for (grammar, pieces) in forms {
        let texts = samples(grammar, &["-n", "400"]);
        for piece in pieces {
            assert!(texts.iter().any(|text| text.contains(piece)), "{grammar} has no {piece:?}: {texts:?}");
        }
    }
    let spaced = check(&["sample", "g.rs", "--grammar", "Python", "-n", "3"], SOURCE, 0, &["\n\n"], &[]);
    assert_eq!(spaced.stdout, samples("Python", &["-n", "3"]).join("\n\n") + "\n");
}

#[test]
fn a_trace_ends_as_the_compiled_parser_does() {
    let mut rng = SmallRng::seed_from_u64(0);
    let mut codes = BTreeSet::new();
    for (grammar, parse) in PARSERS {
        for mut text in samples(grammar, &["-n", "12"]) {
            let piece = ["\n", "\n  ", "\n    ", " ", "\\\n", "#x\n", "(", ";", "/*", ""].choose(&mut rng).unwrap();
            let gaps: Vec<usize> = text.match_indices([' ', '\n']).map(|(at, _)| at).chain([text.len()]).collect();
            let at = *gaps.choose(&mut rng).unwrap();
            text.replace_range(at..text.len().min(at + rng.random_range(0..2)), piece);
            let ran = trace(grammar, &text);
            let allowed: &[i32] = match parse(&text).map_err(|error| error.kind()) {
                Ok(()) => &[0],
                // A trace splits all of its text first, and so may find a later mistake.
                Err(ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd) => &[1, 2],
                Err(_) => &[2],
            };
            assert!(allowed.contains(&ran.code), "{grammar}: {text:?}: {ran:#?}");
            codes.insert(ran.code);
        }
    }
    assert_eq!(codes, [0, 1, 2].into());
}

#[test]
fn a_trace_shows_layout_tokens_and_looks_ahead() {
    let tokens = |grammar, text| {
        let ran = trace(grammar, text);
        assert_eq!(ran.code, 0, "{ran:#?}");
        let names: Vec<String> = serde_json::from_value(ran.json()["tokens"].clone()).unwrap();
        names.join(" ").replace('"', "")
    };
    assert_eq!(
        tokens("Python", "a # one\nmatch \\\n b:\n  c(\nmatch)"),
        "Name Newline match Name : Newline Indent Name ( Name ) Newline Dedent"
    );
    assert_eq!(
        tokens("Js", "a\n(b)\n++c\n{ return\nd }"),
        "Name ( Name ) Semi ++ Name Semi { LastReturn Semi Name Semi }"
    );
    assert_eq!(tokens("Ahead", "1., 1..2, f (g)"), "Whole , Int .. Int , Callee ( Name )");
    assert_eq!(trace("Go", "a; b\nc").json()["layout"], json!([3, 5]));
    let shows = |grammar, text, code, stdout: &[&str], stderr: &[&str]| {
        check(&["trace", "g.rs", "--grammar", grammar, text], SOURCE, code, stdout, stderr);
    };
    shows("Go", "a; b", 0, &["\";\"\n", "\";\" (layout)\n"], &[]);
    shows("Python", "a\n b", 1, &["Rejected at token 3, Indent (layout)."], &[]);
    shows("Python", "if a:\n  b\n c", 2, &[], &["this indentation matches no open block", "<input>:3:1"]);
    shows("Keys", "/* a", 2, &[], &["the input ends inside the mode `Comment`"]);
    shows("Ahead", "@a", 2, &[], &["no token matches this"]);
}

#[test]
fn the_other_commands_take_layout_tokens_as_terminals() {
    let run = |args: &[&str], piece| {
        check(&[&[args[0], "g.rs", "--grammar", "Python"], &args[1..]].concat(), SOURCE, 0, &[piece], &[]);
    };
    for command in ["sets", "states", "merge", "table", "graph", "report", "import"] {
        run(&[command], "Dedent");
    }
    run(&["check", "--stats"], "no conflicts");
    run(&["classify"], "LR(1)");
    run(&["prefixes", "expr Newline"], "A viable prefix");
    run(&["sample", "--tokens"], "Newline Indent");
    run(&["trace", "--tokens", "Name Newline"], "Accepted.");
    run(&["report", "--input", "if a:\n b"], r#""text":"Indent"}"#);
}

#[test]
fn bytes_that_are_not_utf8_are_an_error_in_any_pattern() {
    for entry in [r#"let x = r"~", A = r"a(?&x)""#, r#"#[before(r"~")] A = "a""#, r#"#[not_before(r"~")] A = "a""#] {
        let text = format!("grammar! {{ grammar G; tokens {{ {entry} }} pub s {{ A }} }}");
        let bytes: Vec<u8> = text.bytes().map(|byte| if byte == b'~' { 0xE9 } else { byte }).collect();
        check(&["check", "g.rs"], bytes, 2, &[], &["this is not UTF-8"]);
    }
}

#[test]
fn a_usual_name_that_is_not_declared_gets_help() {
    for (name, help) in [("Newline", "`layout {"), ("INDENT", "`layout {"), ("EOF", "leave it out")] {
        check(&["check", "g.rs"], format!(r#"grammar! {{ grammar G; pub s {{ "a" {name} }} }}"#), 2, &[], &[help]);
    }
}
