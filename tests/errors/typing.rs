//! Recovery from half-typed lines, and the openings that errors show.

use lr_macros::grammar;
use lr_runtime::{Error, ErrorKind, NodeKind, Recovered, Repair};

macro_rules! blocks {
    ($name:ident, $($more:tt)*) => {
        grammar! {
            grammar $name(log: &mut Vec<String>);
            tokens {
                skip r"\s+",
                skip text @ r"#[a-z]*" => log.push(text.into()),
                #[missing("_")] Name = r"[a-z]+",
                Text = r#""[^"\n]*""#,
                layout {
                    newline End;
                    brackets "[" "]", "(" ")";
                }
            }
            pub file: String { all:item* => all.join(" ") }
            item: String {
                name:Name "=" value End => {
                    log.push(name.into());
                    name.into()
                }
                name:Name "{" End all:item* "}" End => format!("{name}{{{}}}", all.join(" ")),
                $($more)*
            }
            value { Name, Text, "[" sep_trailing<value, ","> "]", value "(" sep<value, ","> ")" }
        }
    };
}

blocks!(Blocks,);
blocks!(Guarded, error End => "?".into());

/// The line and the column of the opening that `error` shows.
fn opening<E>(error: &Error<E>, source: &str) -> Option<(usize, usize)> {
    error.opened_at().map(|span| lr_runtime::Lines::new(source).position(span.start))
}

/// The value of `source`, and the opening of its one error. `parse` and `tree` must agree, and no action may run twice.
fn outcome(source: &str) -> (String, Option<(usize, usize)>) {
    let mut log = Vec::new();
    let Recovered { value, errors } = Blocks::file(&mut log).recover(source);
    let (value, [error]) = (value.unwrap(), &errors[..]) else { panic!("{source:?}: {errors:?}") };
    assert!(log.iter().all(|name| log.iter().filter(|other| *other == name).count() == 1), "{source:?}: {log:?}");
    assert_eq!(Blocks::file(&mut log).tree(source).errors(), errors, "{source:?}");
    let parsed = Blocks::file(&mut log).parse(source).unwrap_err();
    assert_eq!((parsed.span(), parsed.opened_at()), (error.span(), error.opened_at()), "{source:?}");
    (value, opening(error, source))
}

const REST: &str = "r {\n  s = t #c\n}\nu {\n  v = w\n}\n";

#[test]
fn a_half_typed_line_leaves_the_other_items_where_they_are() {
    for (start, value, opened) in [
        ("a {\n  b\n}\n", "a{b}", None),
        ("a {\n  b {\n  c = d\n}\n", "a{b{} c}", Some((2, 5))),
        ("a {\n  b {\n    c = d\n  e = f\n}\n", "a{b{c} e}", Some((2, 5))),
        ("a {\n  b = c\n", "a{b}", Some((1, 3))),
        ("a {\n  b = [\n  c = d\n}\n", "a{b c}", Some((2, 7))),
        ("a {\n  b = f([g(x,\n  c = d\n}\n", "a{b c}", Some((2, 11))),
        ("a {\n  b {\n  }\n  }\n  c = d\n}\n", "a{b{} c}", None),
        ("a {\n\tb {\n\tc = d\n}\n", "a{b{} c}", Some((2, 4))),
        ("a {\r\n  b {\r\n  c = d\r\n}\r\n", "a{b{} c}", Some((2, 5))),
    ] {
        let (found, at) = outcome(&format!("{start}{REST}"));
        assert_eq!((found, at), (format!("{value} r{{s}} u{{v}}"), opened), "{start:?}");
    }
}

#[test]
fn the_error_is_where_parse_finds_it_and_shows_the_opening() {
    let source = "a {\n  foo {\n  x = y\n}\nb {\n  x = y\n}";
    let error = Blocks::file(&mut Vec::new()).recover(source).errors.remove(0);
    assert!(matches!(error.repairs()[0], Repair::Inserted(token, 11) if token.name() == "}"));
    let shown = error.display(source).to_string();
    assert!(shown.starts_with("7:2: expected "), "{shown}");
    assert!(shown.ends_with("\n2:7: this is not closed\n2 |   foo {\n  |       ^"), "{shown}");
    let tree = Blocks::file(&mut Vec::new()).tree(source);
    assert_eq!(tree.root().children().filter(|child| child.kind() == NodeKind::Rule).count(), 2);
}

#[test]
fn odd_indentation_alone_is_no_error_and_gets_no_blame() {
    let odd = "a {\nb {\nc = [d,\ne]\n    }\n}\n";
    assert_eq!(Blocks::file(&mut Vec::new()).recover(odd).into_result().unwrap(), "a{b{c}}");
    assert_eq!(outcome(&format!("{odd}f {{\n  g {{\n  h = i\n}}\n")), ("a{b{c}} f{g{} h}".into(), Some((8, 5))));
    assert_eq!(outcome("a {\nb = = c\n}\n"), ("a{b}".into(), None));
    assert_eq!(outcome("a = f(b c)\n"), ("a".into(), None));
}

#[test]
fn a_block_that_does_not_indent_its_lines_is_not_blamed_for_one_in_it() {
    for (inner, value, opened) in [("  c {\n  d = e\n}\n", "b{c{} d}", (3, 5)), ("  d = e\n", "b{d}", (2, 3))] {
        let found = outcome(&format!("a {{\nb {{\n{inner}{REST}}}\n"));
        assert_eq!(found, (format!("a{{{value} r{{s}} u{{v}}}}"), Some(opened)));
    }
}

#[test]
fn each_of_several_unclosed_pairs_is_an_error() {
    let source = format!("a {{\n  b {{\n  c = d\n}}\ne {{\n  f {{\n  g = h\n}}\n{REST}");
    let Recovered { value, errors } = Blocks::file(&mut Vec::new()).recover(&source);
    assert_eq!(value.unwrap(), "a{b{} c} e{f{} g} r{s} u{v}");
    let mut openings: Vec<_> = errors.iter().map(|error| opening(error, &source).unwrap()).collect();
    openings.sort();
    assert_eq!(openings, [(2, 5), (6, 5)]);
}

#[test]
fn an_error_alternative_loses_no_other_line() {
    for line in ["x = [", "x = [y,", "x = f(", "x", "x =", "x {", "x y {", "x = \"y"] {
        let source = format!("a {{\n  b = c\n  {line}\n  d = [\n    e,\n  ]\n}}\n{REST}");
        let Recovered { value, errors } = Guarded::file(&mut Vec::new()).recover(&source);
        let value = value.unwrap();
        assert!(
            value.starts_with("a{b") && value.ends_with("d} r{s} u{v}") && errors.len() == 1,
            "{line}: {value} {errors:?}"
        );
    }
}

#[test]
fn a_string_that_is_not_closed_is_one_error() {
    for (line, column) in
        [("x = show(\"hi)", 10), ("x = \"hi", 5), ("x = [\"a, \"b\"]", 6), ("x = f(\"\", \"a, \"\")", 11)]
    {
        let (value, at) = outcome(&format!("{line}\ny = b\nz = c\n"));
        assert!(value.ends_with("y z") && at == Some((1, column)), "{line}: {value} {at:?}");
    }
    let error = Blocks::file(&mut Vec::new()).parse("x = show(\"hi)\ny = b").unwrap_err();
    assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::InvalidToken, "this string is not closed"));
}

#[test]
fn pairs_of_words_and_of_named_tokens_are_learnt() {
    grammar! {
        grammar Shell;
        tokens {
            skip r"\s+",
            #[missing("_")] Name = r"[a-z]",
            #[enter(Text)] Quote = "<",
            mode Text { Chars = r"[^>]+", #[leave] ">" }
        }
        pub script: String { all:command* => all.join(" ") }
        command: String {
            name:Name ";" => name.into(),
            "if" Name "then" all:script "fi" => format!("if[{all}]"),
            "fun" Name all:body => format!("fun[{all}]"),
            Quote Chars? ">" => "text".into(),
        }
        body: String { "(" ")" script "end" }
    }
    for (source, value, opened) in [
        ("fun f()\n  if a then\n  b;\nend\nc;", "fun[if[] b] c", (2, 3)),
        ("fun f()\n  b;\nfun g()\n  <\nx>\nend", "fun[b] fun[text]", (1, 1)),
        ("a; <b", "a text", (1, 4)),
    ] {
        let recovered = Shell::script().recover(source);
        assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some(value), 1), "{source:?}");
        assert_eq!(opening(&recovered.errors[0], source), Some(opened), "{source:?}");
    }
}

#[test]
fn an_opening_is_never_deleted_without_its_end() {
    grammar! {
        grammar Data;
        tokens {
            skip r"\s+",
            Name = r"[a-z]",
            #[enter(Text)] "`",
            mode Text { Chars = r"[^`$]+", #[leave] "`", #[enter(Main)] "${" },
            #[leave] "}"
        }
        pub list: String { "[" all:sep<member, ","> "]" => all.concat() }
        member: &'input str { key:Name ":" value => key }
        value { Name, list => (), "`" ("${" value "}")* "`", value "`" Chars? "`" }
    }
    for (line, expected) in [("  b:\n  b: [\n    c: d,\n    e: f\n  ],", "abg"), ("  b: `${c\n  ``,", "abg")] {
        let Recovered { value, errors } = Data::list().recover(&format!("[\n  a: a,\n{line}\n  g: h\n]"));
        assert_eq!((value.as_deref(), errors.len()), (Some(expected), 1), "{line}: {errors:?}");
    }
    // Nor is a string opened that would hold all the rest.
    let prefix = "[\n  a: b\n  c: d,\n  e ";
    assert_eq!(Data::list().expected_at(prefix, prefix.len()).map(|it| it.name()).collect::<Vec<_>>(), [":"]);
}

#[test]
fn an_opening_is_shown_for_the_users_tokens_too() {
    grammar! {
        grammar Lists;
        tokens for char { "(" = '(', ")" = ')', "a" = 'a' }
        pub list { "(" ("a" | list)* ")" }
    }
    assert_eq!(Lists::list().recover("(a(a)".chars()).errors[0].opened_at(), Some((0..1).into()));
}

#[test]
fn a_comma_is_inserted_before_an_operator_is() {
    grammar! {
        grammar Calls;
        tokens { skip " ", Name = r"[a-z]" }
        precedence {
            left "in" "+";
            left "(";
        }
        pub expr { expr ("in" | "+") expr, Name, expr "(" sep<expr, ","> ")" }
    }
    assert!(Calls::expr().recover("f(a b)").errors[0].to_string().ends_with("inserted `,`"));
}

#[test]
fn a_literal_of_another_mode_is_named() {
    grammar! {
        grammar Inside;
        tokens {
            Name = r"[a-z]",
            #[enter(In)] "(",
            mode In { #[leave] ")" }
        }
        pub all { Name ("(" ")")? }
    }
    assert_eq!(Inside::all().parse("a)").unwrap_err().to_string(), "expected `(` or end of input, found `)`");
    assert!(Inside::all().parse("a?").unwrap_err().to_string().ends_with("found an invalid token"));
}

#[test]
fn any_cut_copy_of_a_line_keeps_the_other_blocks() {
    let valid = format!("a {{\n  b = f(c, [\n    \"d\",\n    g(h),\n  ])\n  i {{\n    j = k\n  }}\n}}\n{REST}");
    let tree = Blocks::file(&mut Vec::new()).tree(&valid);
    let tokens = tree.root().leaves().filter(|leaf| leaf.kind() == NodeKind::Token && !leaf.span().is_empty());
    for end in tokens.map(|leaf| leaf.span().end).filter(|&end| end < valid.len() - REST.len()) {
        let start = valid[..end].rfind('\n').map_or(0, |at| at + 1);
        let source = [&valid[..end], "\n", &valid[start..]].concat();
        for Recovered { value, errors } in
            [Blocks::file(&mut Vec::new()).recover(&source), Guarded::file(&mut Vec::new()).recover(&source)]
        {
            assert!(
                value.as_ref().unwrap().ends_with(" r{s} u{v}") && errors.len() <= 1,
                "{source}{value:?} {errors:?}"
            );
        }
    }
}
