//! The limits of docs/limits.md, each just below and just above its value.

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
#[ignore = "slow"]
fn size_of_an_input() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.rs"), rust(r#"tokens { A = r"a+" } pub s { A }"#).1).unwrap();
    for (length, code) in [(256 << 20, 0), ((256 << 20) + 1, 2)] {
        std::fs::write(folder.path().join("input"), "a".repeat(length)).unwrap();
        let ran = finish(command(folder.path()).args(["parse", "--quiet", "g.rs", "input"]));
        assert_eq!((ran.code, ran.stderr.contains("limit of 256 MiB")), (code, code == 2), "{ran:?}");
    }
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
#[ignore = "needs rustfmt"]
fn actions_that_rustfmt_is_given() {
    let is_formatted = |action: &str, others: &str| {
        let ran = lr(&["fmt", "-"], rust(&format!("{others} pub s: u8 {{ => {action} }}")).1);
        assert_eq!(ran.code, 0, "{ran:?}");
        ran.stdout.contains("1 + 2")
    };
    let nested = |n: usize| format!("{}1+2{}", "[".repeat(n), "]".repeat(n));
    assert_eq!([16, 17].map(|n| is_formatted(&nested(n), "")), [true, false]);
    // rustfmt stops at the first of these types.
    let wrong = |n: usize| each(n, |i| format!("r{i}: * * {{ () }}"));
    assert_eq!([99, 100].map(|n| is_formatted("1+2", &wrong(n))), [true, false]);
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
    limit(64, "limit is 64 levels of arguments", |n| {
        let rules = each(n - 1, |i| format!("p{i}<X> {{ p{}<q<X>> }}", i + 1));
        rust(&format!(r#"pub s {{ p0<"x"> }} {rules} p{}<X> {{ X }} q<X> {{ X }}"#, n - 1))
    });
    limit(4_096, "4096 bytes", |n| {
        rust(&format!(r#"pub s {{ p<{0}> }} p<X> {{ X }} {0} {{ "x" }}"#, "n".repeat(n - "p<>".len())))
    });
    let inlined = |n: usize, body: fn(usize) -> String| {
        let rules = each(n - 1, |i| format!("#[inline] a{i} {{ {} }}", body(i + 1)));
        rust(&format!(r#"pub s {{ a0 }} {rules} #[inline] a{} {{ "x" }}"#, n - 1))
    };
    limit(100, "limit of 100 levels", |n| inlined(n, |next| format!("a{next}")));
    refused(inlined(21, |next| format!(r#"a{next} "a", a{next} "b""#)), "limit of 1000000 symbols");
    limit(576, "limit of 1000000 symbols", |n| {
        let wrapped = each(n, |i| format!("#[inline] a{}: T {{ spanned<a{i}> }}", i + 1));
        rust(&format!(r#"#[inline] a0: T {{ "x" }} {wrapped} pub s: T {{ a{n} }}"#))
    });
    let doubled = format!(r#"pub s {{ {}"x"{} }} p<X>: (X, X) {{ x:X => (x, x) }}"#, "p<".repeat(30), ">".repeat(30));
    refused(rust(&doubled), "limit of 10000 tokens");
    limit(4_999, "limit of 10000 tokens", |n| {
        rust(&format!(r#"pub s {{ p<"x"> }} p<X>: ({}) {{ X => todo!() }}"#, "X,".repeat(n)))
    });
    limit(500, "limit of 500 symbols", |n| rust(&format!("pub s {{ {} }}", r#""x" "#.repeat(n))));
}

#[test]
fn lexer() {
    limit(256, "modes: the limit is 256", |n| {
        rust(&format!(r#"tokens {{ {} }} pub s {{ "x" }}"#, each(n - 1, |i| format!(r#"mode M{i} {{ "x" }},"#))))
    });
    let pattern = |pattern: &str| rust(&format!(r#"tokens {{ A = r"{pattern}" }} pub s {{ A }}"#));
    let sixfold =
        |n: usize| pattern(&["c", "d", "e", "f", "g", "h"].map(|end| format!("(?:a{{{n}}}|b){end}")).join("|"));
    accepted(sixfold(16_600));
    refused(sixfold(16_700), "limit is 100000 NFA states");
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
    limit(250_000, "limit of 250000 states", |n| yacc("", &format!("s: {};", "'x' ".repeat(n - 2))));
    let wide =
        |n: usize| yacc(&tokens(n), &format!("s: {}; e: {} 'x';", "e ".repeat(n), each(n, |i| format!("T{i} |"))));
    accepted(wide(3_150));
    refused(wide(3_165), "limit of 10000000 items and transitions");
    let long = |n: usize| yacc("", &format!("s: {}; e: {};", "e ".repeat(n), "'x' ".repeat(n)));
    accepted(long(7_050));
    refused(long(7_080), "limit of 50000000 steps to find its lookaheads");
    limit(707, "limit of 500000 competing reductions", |n| {
        yacc(&tokens(n).replace("%token", "%left"), &format!("e: {} 'x';", each(n, |i| format!("e T{i} e |"))))
    });
}

#[test]
#[ignore = "slow"]
fn steps_of_splitting_states() {
    let grammar = |n: usize| {
        let rules = format!("s: {} 'y'; e: {} 'x';", each(n, |i| format!("T{i} e T{i} |")), "'x' |".repeat(100));
        yacc(&format!("%define lr.type ielr\n{}", tokens(n)), &rules)
    };
    let ran = lr(&["check", "g.y"], grammar(313).1);
    assert!(ran.code == 1 && ran.stdout.contains("IELR(1)"), "{ran:?}");
    let (file, text) = grammar(314);
    check(
        &["check", file],
        text,
        2,
        &[],
        &["limit of 20000000 steps to split", "those of LALR(1)", "`e` has the alternative"],
    );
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
    let under_cfg = |n: usize, symbols: &str| each(n, |i| format!("#[cfg(feature = \"f{i}\")] \"t{i}\" {symbols},"));
    limit(10, "limit of 10 `#[cfg]` predicates", |n| {
        lalrpop(&format!("pub S: () = {{ \"x\", {} }};", under_cfg(n, "(@L \"y\")")))
    });
    limit(128, "limit of 128 ways", |n| lalrpop(&format!("pub S: () = {{ \"x\", {} }};", under_cfg(n, "\"y\""))));
    accepted(lalrpop(&format!("match {{ r\"{}\" => {{ }}, _ }} pub S = \"x\";", "a?b?".repeat(100))));
}
