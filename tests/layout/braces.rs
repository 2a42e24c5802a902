//! `blocks`, and several `newline` entries.

lr_macros::grammar! {
    grammar Script;
    tokens {
        skip r"\s+",
        #[missing("_")] Name = r"[a-z]",
        layout {
            newline Continued before ".";
            newline Newline;
            brackets "(" ")", "${" "}";
            blocks "{" "}";
        }
    }
    pub lines: String { Newline? all:sep_trailing<expr, Newline> => all.join(";") }
    expr: String {
        name:Name => name.into(),
        it:expr Continued? "." name:Name => format!("{it}.{name}"),
        "(" all:expr* ")" => format!("({})", all.join(" ")),
        "${" all:expr* "}" => format!("${{{}}}", all.join(" ")),
        "{" all:lines "}" => format!("{{{all}}}"),
    }
}

#[test]
fn line_ends_count_again_inside_blocks() {
    for (source, expected) in [
        ("(a\n{\nb\n(c\nd)\ne}\nf)\ng", "(a {b;(c d);e} f);g"),
        ("{${a\n{b\nc}\nd}\ne}\nf", "{${a {b;c} d};e};f"),
        ("a\n  .b\n\n.c\nd", "a.b.c;d"),
        ("(a\n.b)", "(a.b)"),
    ] {
        assert_eq!(Script::lines().parse(source).as_deref(), Ok(expected), "{source:?}");
    }
    assert!(Script::lines().parse("({a b})").is_err());
}

#[test]
fn a_repair_closes_a_block_as_the_text_would() {
    let recovered = Script::lines().recover("(a {b\n c )\nd\ne");
    assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some("(a {b;c});d;e"), 1));
}

#[test]
fn blocks_nest_deeply() {
    let source = ["({".repeat(10_000), "a\nb".into(), "}\n)".repeat(10_000)].concat();
    assert!(Script::lines().tree(&source).errors().is_empty());
}
