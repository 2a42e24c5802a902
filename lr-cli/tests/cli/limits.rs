//! Each limit of docs/limits.md is refused just past its value, and large grammars within the limits get an answer.

use crate::{check, command, finish, lr};

/// The pieces for `0..count`, a line each.
fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| piece(index) + "\n").collect()
}

fn rust(items: &str) -> (&'static str, String) {
    ("g.rs", format!("grammar! {{ grammar G;\n{items}\n}}"))
}

fn yacc(declarations: &str, rules: &str) -> (&'static str, String) {
    ("g.y", format!("{declarations}\n%%\n{rules}"))
}

#[track_caller]
fn refused((file, text): (&str, String), message: &str) {
    check(&["check", file], text, 2, &[], &[message]);
}

#[track_caller]
fn accepted((file, text): (&str, String)) {
    let ran = lr(&["check", file], text);
    assert_eq!(ran.code, 0, "{ran:?}");
}

/// The grammar for `value` passes, and the next does not.
#[track_caller]
fn limit(value: usize, message: &str, grammar: impl Fn(usize) -> (&'static str, String)) {
    accepted(grammar(value));
    refused(grammar(value + 1), message);
}

fn tokens(count: usize) -> String {
    format!("%token {}", each(count, |i| format!("T{i}")))
}

fn chain(rules: usize, last: &str) -> String {
    format!("{}a{}: {last};", each(rules - 1, |i| format!("a{i}: a{};", i + 1)), rules - 1)
}

#[test]
fn size_of_a_file() {
    limit(16 << 20, "limit of 16 MiB", |n| ("g.y", format!("%%\ns:;{}", " ".repeat(n - 6))));
}

#[test]
fn nesting() {
    limit(256, "limit of 256", |n| rust(&format!("pub s: u8 {{ => {}1{} }}", "(".repeat(n - 1), ")".repeat(n - 1))));
    limit(32, "limit of 32 levels", |n| rust(&format!(r#"pub s {{ {}"x"{} }}"#, "(".repeat(n), ")".repeat(n))));
}

#[test]
fn nesting_in_the_formatter() {
    let action = |n: usize| rust(&format!("pub s: u8 {{ => {}1{} }}", "{".repeat(n - 1), "}".repeat(n - 1))).1;
    check(&["fmt", "g.rs"], action(256), 0, &[], &[]);
    check(&["fmt", "g.rs"], action(257), 2, &[], &["limit of 256"]);
    let group = |n: usize| rust(&format!(r#"pub s {{ {}"x"{} }}"#, "(".repeat(n), ")".repeat(n))).1;
    check(&["fmt", "g.rs"], group(32), 0, &[], &[]);
    check(&["fmt", "g.rs"], group(33), 2, &[], &["limit of 32 levels"]);
}

#[test]
#[ignore = "slow"]
fn fields_of_a_tree() {
    let grammar = |fields: usize| {
        let rule = |i: usize| format!("r{i} {{ {} }}", each(128.min(fields - 128 * i), |j| format!(r#"f{i}_{j}:"x""#)));
        rust(&format!("pub s {{ {} }} {}", each(64, |i| format!("r{i}")), each(64, rule))).1
    };
    let folder = tempfile::tempdir().unwrap();
    let parse = |fields: usize| {
        std::fs::write(folder.path().join("g.rs"), grammar(fields)).unwrap();
        std::fs::write(folder.path().join("input"), "x".repeat(fields)).unwrap();
        finish(command(folder.path()).args(["parse", "g.rs", "input"]))
    };
    assert!(parse(8_191).stdout.ends_with("f63_126: \"x\" 8190..8191\n"));
    let refused = parse(8_192);
    assert!(refused.code == 2 && refused.stderr.contains("8191 names of fields"), "{refused:?}");
}

#[test]
fn expansion() {
    refused(rust(r#"pub s { p<"x"> } p<X> { X, p<q<X>> } q<X> { X }"#), "limit is 64 levels of arguments");
    refused(rust(r#"pub s { p<"x"> } p<X> { X, p<q<X, X>> } q<X, Y> { X Y }"#), "4096 bytes");
    let inlined = |n: usize, body: fn(usize) -> String| {
        let rules = each(n - 1, |i| format!("#[inline] a{i} {{ {} }}", body(i + 1)));
        rust(&format!(r#"pub s {{ a0 }} {rules} #[inline] a{} {{ "x" }}"#, n - 1))
    };
    limit(100, "limit of 100 levels", |n| inlined(n, |next| format!("a{next}")));
    refused(inlined(21, |next| format!(r#"a{next} "a", a{next} "b""#)), "limit of 1000000 symbols");
    let wrapped = each(2000, |i| format!("#[inline] a{}: T {{ spanned<a{i}> }}", i + 1));
    refused(rust(&format!(r#"#[inline] a0: T {{ "x" }} {wrapped} pub s: T {{ a2000 }}"#)), "limit of 1000000 symbols");
    let doubled = format!(r#"pub s {{ {}"x"{} }} p<X>: (X, X) {{ x:X => (x, x) }}"#, "p<".repeat(30), ">".repeat(30));
    refused(rust(&doubled), "limit of 10000 tokens");
    limit(500, "limit of 500 symbols", |n| rust(&format!("pub s {{ {} }}", r#""x" "#.repeat(n))));
}

#[test]
fn lexer() {
    limit(256, "modes: the limit is 256", |n| {
        rust(&format!(r#"tokens {{ {} }} pub s {{ "x" }}"#, each(n - 1, |i| format!(r#"mode M{i} {{ "x" }},"#))))
    });
    let pattern = |pattern: &str| rust(&format!(r#"tokens {{ A = r"{pattern}" }} pub s {{ A }}"#));
    refused(pattern("a{100001}"), "limit is 100000 NFA states");
    limit(19_999, "limit is 20000 DFA states", |n| pattern(&format!("a{{{n}}}")));
    limit(1_264, "20000000 steps", |n| pattern(&format!("(?:a?){{{n}}}b")));
    limit(250, "250", |n| pattern(&format!("{}a{}", "(".repeat(n), ")".repeat(n))));
    let fragments = |all: &str| rust(&format!(r#"tokens {{ {all} A = r"(?&f0)" }} pub s {{ A }}"#));
    limit(199_990, "limit of 200000 bytes", |n| fragments(&format!(r#"let f0 = r"[{}]","#, "a".repeat(n))));
    limit(60, "limit of 60 levels", |n| {
        let outer = each(n - 1, |i| format!(r#"let f{i} = r"(?&f{})","#, i + 1));
        fragments(&format!(r#"{outer} let f{} = r"a","#, n - 1))
    });
}

#[test]
fn reductions_that_take_no_input() {
    // A depth of n takes 2^(n + 1) - 1 reductions.
    let nested = |n| rust(&format!("pub {} a{n} {{ () }}", each(n, |i| format!("a{i} {{ a{0} a{0} }}", i + 1))));
    accepted(nested(12));
    for (file, text) in [nested(13), nested(40)] {
        check(&["check", file], text, 1, &["no conflicts"], &["limit of 10000 reductions"]);
    }
}

#[test]
fn a_table_that_would_loop() {
    for (file, text) in [
        rust(r#"pub s { a "." } a { "x", #[prefer(reduce)] a }"#),
        rust(r#"pub s { e s "x", "y" } e { #[prefer(reduce)] () }"#),
        yacc("%left '.'\n%left HIGH", "s: l '.'; l: | l e; e: %prec HIGH;"),
        yacc("%left '.'\n%left HIGH", &format!("s: a0 '.'; {}", chain(3000, "'x' | a0 %prec HIGH"))),
    ] {
        check(&["check", file], text, 1, &["no conflicts"], &["for ever"]);
    }
}

#[test]
#[ignore = "slow"]
fn counts_of_symbols() {
    limit(30_000, "limit of 30000 rules", |n| yacc("", &chain(n, "'x'")));
    let external = |n| format!("tokens for T {{ {} }} pub s {{ _0 }}", each(n, |i| format!("_{i} = T({i}),")));
    limit(16_000, "limit of 16000 tokens", |n| rust(&external(n)));
    limit(8_000, "limit is 8000", |n| rust(&format!("pub s {{ {} }}", each(n, |i| format!(r#""k{i}","#)))));
}

#[test]
#[ignore = "slow"]
fn size_of_the_automaton() {
    refused(yacc("", &format!("s: {};", "'x' ".repeat(250_000))), "limit of 250000 states");
    let wide = format!("s: {}; e: {} 'x';", "e ".repeat(3200), each(3200, |i| format!("T{i} |")));
    refused(yacc(&tokens(3200), &wide), "limit of 10000000 items and transitions");
    let long = format!("s: {}; e: {};", "e ".repeat(7100), "'x' ".repeat(7100));
    refused(yacc("", &long), "limit of 50000000 steps to find its lookaheads");
    let operators = format!("e: {} 'x';", each(708, |i| format!("e T{i} e |")));
    refused(yacc(&tokens(708), &operators), "limit of 500000 competing reductions");
}

#[test]
#[ignore = "slow"]
fn steps_of_splitting_states() {
    let contexts = each(500, |i| format!("T{i} e T{i} |"));
    let rules = format!("s: {contexts} 'y'; e: {} 'x';", "'x' |".repeat(100));
    refused(yacc(&format!("%define lr.type ielr\n{}", tokens(500)), &rules), "limit of 20000000 steps to split");
}

#[test]
#[ignore = "slow"]
fn many_mistakes_and_many_entry_points() {
    refused(rust(&format!("pub {}", each(5000, |i| format!("rule{i} {{ rulf{i} }}")))), "did you mean `rule0`?");
    refused(rust(&format!("pub {}", each(10_000, |i| format!("a{i} {{ a{} }}", (i + 1) % 10_000)))), "never finish");
    accepted(rust(&each(5000, |i| format!(r#"pub a{i} {{ "x" }}"#))));
}

fn lalrpop(items: &str) -> (&'static str, String) {
    ("g.lalrpop", format!("grammar;\n{items}"))
}

#[test]
fn nesting_in_a_lalrpop_file() {
    let within =
        |n: usize, open: &str, inner: &str, close: &str| format!("{}{inner}{}", open.repeat(n), close.repeat(n));
    limit(32, "limit of 32 levels", |n| lalrpop(&format!("pub S: () = {};", within(n, "(", "\"x\"", " \"y\")"))));
    limit(32, "limit of 32 levels", |n| lalrpop(&format!("pub S = {}; M<T> = T;", within(n, "M<", "\"x\"", ">"))));
    limit(250, "limit is 256", |n| lalrpop(&format!("pub S: {} = => x;", within(n, "[", "u8", "]"))));
    limit(255, "g.lalrpop:2:13", |n| lalrpop(&format!("pub S: u8 = => {};", within(n, "(", "1", ")"))));
    // However an action nests without brackets, it is carried over.
    for (open, close) in [("-", ""), ("|a, b| ", ""), ("return ", ""), ("T::<A, ", ">"), ("if a { b } else ", "")] {
        for n in [40, 99, 398, 5_000] {
            accepted(lalrpop(&format!("pub S: u8 = =>? {{ {} }};", within(n, open, "{ x }", close))));
        }
    }
}

#[test]
fn expansion_of_a_lalrpop_file() {
    limit(500, "limit of 500 symbols", |n| lalrpop(&format!("pub S: () = {};", "\"x\" ".repeat(n))));
    // Three alternatives, `M<…>`, and 402 times the long name come to 999,383 bytes with the quotes and `"x"`.
    limit(617, "limit of 1000000 bytes", |n| {
        let (long, filling) = ("N".repeat(2_486), "y".repeat(n));
        let uses = "T ".repeat(400);
        lalrpop(&format!("pub S: () = M<{long}> \"{}\"; M<T>: () = {uses}; {long}: () = \"x\";", filling))
    });
    limit(10_000, "at most 10000 bytes", |n| lalrpop(&format!("pub S = A; A: {} = => x;", "T".repeat(n))));
    limit(12, "limit of 12 optional symbols", |n| {
        lalrpop(&format!("pub S: usize = \"x\" <l:@L> {} \"y\" => l;", each(n, |i| format!("\"t{i}\"?"))))
    });
    accepted(lalrpop(&format!("match {{ r\"{}\" => {{ }}, _ }} pub S = \"x\";", "a?b?".repeat(100))));
}
