//! Reading files, and finding the grammar in them.

use crate::{check, command, finish};

const YACC: &str = "// é\n%token a\n%%\ns: s a // more\n | a;\n";
const RUST: &str = "// é\ngrammar! {\n grammar G; // more\n pub s { s \"a\", \"a\" }\n}\n";
const SIZES: &[&str] = &["2 rules, 4 states, no conflicts"];

#[test]
fn every_way_to_save_a_file_gives_one_answer() {
    for (name, text) in [("g.y", YACC), ("g.rs", RUST), ("-", YACC), ("-", RUST), ("g.txt", YACC)] {
        let marked = format!("\u{feff}{text}");
        let saved: [Vec<u8>; 7] = [
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', "\r\r\n").into(),
            text.chars().map(|letter| letter as u8).collect(),
        ];
        for bytes in saved {
            check(&["check", name], bytes, 0, SIZES, &[]);
        }
    }
}

#[test]
fn a_grammar_has_the_lines_that_a_parser_would_count() {
    for end in ["\n", "\r", "\r\n", "\n\r", "\r\r\n"] {
        let text = "%%\ns: 'a'\n| b;".replace('\n', end);
        let (line, _) = lr_runtime::Lines::new(&text).position(text.find('b').unwrap());
        check(&["check", "g.y"], &text, 2, &[], &[&format!("g.y:{line}:3")]);
    }
}

#[test]
fn a_file_for_jison_is_read_as_bison_would_or_else_named() {
    check(&["check", "g.jison"], YACC, 0, SIZES, &[]);
    check(&["check", "g.jison"], "%%\ns: s a | a;", 2, &[], &["not declared", "Jison"]);
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    let unmarked: Vec<u8> = YACC.encode_utf16().flat_map(u16::to_le_bytes).collect();
    check(&["check", "g.y"], unmarked, 2, &[], &["g.y", "UTF-16 with no byte-order mark"]);
    check(&["check", "g.y"], b"%%\ns: \"\xe9\" | \"\xe8\";", 2, &[], &["not UTF-8", "g.y:2:4"]);
    check(&["check", "g.rs"], b"grammar! { grammar G; tokens { A = r\"\xe9\" } pub s { A } }", 2, &[], &["not UTF-8"]);
    check(&["check", "g.rs"], b"grammar! { grammar G; pub caf\xe9 { \"a\" } }", 2, &[], &["not UTF-8"]);
    check(&["check", "g.y"], b"%token caf\xe9\n%%\ns: caf\xe9;", 2, &[], &["not UTF-8"]);
    for (name, text) in [("g.y", YACC), ("g.rs", RUST), ("g.bnf", "S -> a")] {
        check(&["check", name], format!("{text}\x1b[0m"), 2, &[], &["colour code"]);
    }
    check(&["check", "-"], vec![b' '; 17 << 20], 2, &[], &["<stdin>", "limit of 16 MiB"]);
    check(&["check", "g.y"], "", 2, &[], &["error"]);
    check(&["check", "g.rs"], "fn main() {}", 2, &[], &["g.rs has no `grammar!`"]);
    check(&["check", "g.rs"], "grammar! {}", 2, &[], &["is empty"]);
    check(&["check", "g.rs"], "\n  grammar! { (", 2, &[], &["unmatched", "g.rs:2:"]);
    let ran = finish(command(tempfile::tempdir().unwrap().path()).args(["check", "absent.y"]));
    assert!(ran.code == 2 && ran.stderr.contains("cannot read absent.y"), "{ran:?}");
}

#[test]
fn a_grammar_is_picked_by_name() {
    let text = format!("mod m {{ fn f() {{ ::lr_macros::grammar!(grammar H; pub s {{ \"b\" }}); }} }}\n{RUST}");
    check(&["check", "g.rs"], &text, 2, &[], &["--grammar NAME", "H (line 1), G (line 3)"]);
    check(&["check", "g.rs", "--grammar", "G"], &text, 0, SIZES, &[]);
    check(&["check", "g.rs", "--grammar", "H"], &text, 0, &["1 rule,"], &[]);
    check(&["check", "g.rs", "--grammar", "I"], &text, 2, &[], &["no grammar `I`", "H (line 1)"]);
    check(&["check", "g.rs", "--grammar", "G"], RUST.repeat(2), 2, &[], &["--grammar G:LINE"]);
    check(&["check", "g.rs", "--grammar", "G:7"], RUST.repeat(2), 0, SIZES, &[]);
    check(&["check", "g.y", "--grammar", "G"], YACC, 2, &[], &["not a Rust file"]);
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let (open, close) = ("(".repeat(50_000), ")".repeat(50_000));
    check(&["check", "g.rs"], format!("{open}{RUST}{close}"), 0, SIZES, &[]);
    let inside = format!("grammar! {{ grammar G; pub s: {open}{close} {{ \"a\" }} }}");
    check(&["check", "g.rs"], inside, 2, &[], &["limit of 256"]);
}

#[test]
fn what_copy_on_windows_appends_is_named() {
    for (name, text) in [("g.y", YACC), ("g.rs", RUST), ("g.bnf", "S -> a\n")] {
        check(&["check", name], format!("{text}\x1a"), 2, &[], &["Ctrl-Z"]);
    }
}

#[test]
fn other_notations_are_named() {
    for (name, text, tool) in [
        ("g.pest", "a = { b }", "pest"),
        ("-", "a = { \"a\" ~ a? }", "pest"),
        ("g.ABNF", "a = b", "ABNF"),
        ("g.txt", "a = 1*DIGIT", "ABNF"),
        ("G.g4", "a : 'a' ;", "ANTLR"),
        ("-", "grammar G;\na : 'a' ;", "ANTLR"),
        ("grammar.js", "const a = 1;", "tree-sitter"),
        ("-", "module.exports = grammar({\n  name: 'g',\n});", "tree-sitter"),
    ] {
        for command in ["import", "check"] {
            check(&[command, name], text, 2, &[], &[tool, "not read"]);
        }
    }
    check(&["import", "g.ebnf"], "list = \"a\" { \",\" \"a\" } ;", 2, &[], &["looks like EBNF", "g.ebnf:1:12"]);
    check(&["import", "g.bnf"], "S -> a '{' S '}' | b", 0, &["grammar!"], &[]);
}

#[test]
fn control_characters_come_out_as_they_went_in() {
    let grammar = r#"grammar! { grammar G; pub s { "\x02" "ok\x7f\x1b[1m" "\x03" } }"#;
    let text = "\x02ok\x7f\x1b[1m\x03";
    assert_eq!(check(&["sample", "g.rs", "-n", "1"], grammar, 0, &["ok"], &[]).stdout, format!("{text}\n"));
    assert_eq!(check(&["sample", "g.rs", "-n", "1", "--quoted"], grammar, 0, &["ok"], &[]).json(), text);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.rs"), grammar).unwrap();
    std::fs::write(folder.path().join("text"), text).unwrap();
    let tree = finish(command(folder.path()).args(["parse", "g.rs", "text", "--format", "json"])).json();
    assert_eq!(tree["files"][0]["tree"]["children"][1]["text"], "ok\x7f\x1b[1m");
}

#[test]
fn a_lexer_gets_a_file_byte_for_byte() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.rs"), r#"grammar! { grammar G; pub s { "a" "\r\n" } }"#).unwrap();
    for (bytes, code) in [(&b"a\r\n"[..], 0), (b"a\n", 2), (b"\xe9", 2)] {
        std::fs::write(folder.path().join("text"), bytes).unwrap();
        assert_eq!(finish(command(folder.path()).args(["trace", "g.rs", "--from", "text"])).code, code);
    }
}
