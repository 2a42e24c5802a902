//! The two rules under "Semicolons" in the Go specification, and what "Comments" adds to them.

lr_macros::grammar! {
    grammar Go;
    tokens {
        skip r"[ \t\r\n]+" r"//[^\n]*" r"/\*([^*]|\*+[^*/])*\*+/",
        Name = r"[a-z_]+",
        Int = r"[0-9]+",
        Float = r"[0-9]+\.[0-9]*",
        Imaginary = r"[0-9]+i",
        Rune = r"'[^'\n]'",
        Text = r#""[^"\n]*"|`[^`]*`"#,
        layout {
            newline ";" after Name Int Float Imaginary Rune Text "break" "continue" "fallthrough" "return" "++" "--" ")"
                "]" "}";
        }
    }

    pub tokens_only: String { all:any* => all.join(" ") }
    any: &'input str {
        Name,
        Int,
        Float,
        Imaginary,
        Rune,
        Text,
        "break",
        "continue",
        "fallthrough",
        "return",
        "++",
        "--",
        ")",
        "]",
        "}",
        "(",
        "[",
        "{",
        "+",
        ",",
        ".",
        "=",
        ";",
        "if",
        "else",
        "var",
    }

    /// The number of statements.
    pub file: usize { all:(statement ";")* => all.len() }
    statement { expr, expr "=" expr, expr "++", "return" expr? => (), condition, "var" "(" list<binding> ")", block }
    condition { "if" expr block, "if" expr block "else" block }
    binding { Name "=" expr => () }
    block { "{" list<statement> "}" }
    list<X> { (), X => (), X ";" list<X> => () }
    expr { operand, expr "+" operand }
    operand { (Name | Int) => (), operand "." Name => (), operand "(" sep_trailing<expr, ","> ")" => () }
}

#[test]
fn a_line_gets_a_semicolon_after_just_these_tokens() {
    let enders =
        "x 1 1.5 2i 'c' \"s\" `r\nr` break continue fallthrough return ++ -- ) ] }".split(' ').map(|last| (last, " ;"));
    for (last, added) in enders.chain("( [ { + , . = ; if else var".split(' ').map(|last| (last, ""))) {
        for end in ["\n", "\r\n\n\n", " // note\n", " /* a\nb */ ", " /* a */ \n"] {
            assert_eq!(Go::tokens_only().parse(&format!("{last}{end}(")), Ok(format!("{last}{added} (")), "{end:?}");
        }
        assert_eq!(Go::tokens_only().parse(&format!("{last} /* a */ (")), Ok(format!("{last} (")));
        for end in ["", " // note"] {
            assert_eq!(Go::tokens_only().parse(&format!("{last}{end}")), Ok(format!("{last}{added}")));
        }
    }
}

#[test]
fn statements_end_where_go_ends_them() {
    for (source, statements) in [
        ("{ a++; b++ }", Some(1)),
        ("var (a = 1; b = 2)", Some(1)),
        ("var (\na = 1\nb = 2\n)\n", Some(1)),
        ("a = b +\nc", Some(1)),
        ("a = b\n+ c", None),
        ("a.\nb()", Some(1)),
        ("a\n.b()", None),
        ("return\na", Some(2)),
        ("f(a,\nb,\n)", Some(1)),
        ("f(a,\nb\n)", None),
        ("if a {\n} else {\n}", Some(1)),
        ("if a\n{\n}", None),
        ("if a {\n}\nelse {\n}", None),
        ("a++ b++", None),
    ] {
        assert_eq!(Go::file().parse(source).ok(), statements, "{source:?}");
    }
}
