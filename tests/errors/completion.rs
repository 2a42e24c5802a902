//! Completion after errors, and the rules that can start.

use lr_macros::grammar;
use lr_runtime::Expected;

grammar! {
    grammar Script;
    tokens {
        skip r"\s+",
        #[label("a name")] #[missing("_")] Name = r"[a-zé]+",
        Text = r"'[^']*'",
        Arrow = "->",
        layout {
            newline End;
            indent Indent Dedent;
            brackets "(" ")";
        }
    }
    pub file { statement* }
    statement { variable "=" value End, "if" value ":" End Indent statement+ Dedent, scope function End }
    scope { => () }
    function { "fn" parameters Arrow value }
    parameters { "(" sep<parameter, ","> ")" }
    value { variable, Text, value "." field, "(" sep<value, ","> ")", parameters "=>" variable }
    variable { Name }
    parameter { #[fork] Name }
    field { Name }
}

fn names(expected: Expected) -> String {
    expected.map(|terminal| terminal.name()).collect::<Vec<_>>().join(" ")
}

fn rules(expected: Expected) -> String {
    let mut rules: Vec<_> = expected.rules().collect();
    rules.sort();
    rules.join(" ")
}

#[test]
fn a_terminal_has_its_name_whatever_its_label() {
    assert_eq!(names(Script::file().expected_after("a = ")), "( Text Name");
    assert_eq!(names(Script::file().expected_after("fn () ")), "Arrow");
}

#[test]
fn the_rules_that_can_start_tell_a_field_from_a_variable() {
    for (prefix, expected) in [
        ("a = b.", "field"),
        ("a = ", "parameters value variable"),
        ("a = (b, ", "parameter parameters value variable"),
        ("a = (b, c.", "field"),
        ("a = (b, 'c', ", "parameters value variable"),
        ("fn (", "parameter"),
        ("a ", ""),
    ] {
        assert_eq!(rules(Script::file().expected_after(prefix)), expected, "{prefix}");
        assert_eq!(rules(Script::file().expected_at(prefix, prefix.len())), expected, "{prefix}");
        assert_eq!(rules(Script::file().parse(&format!("{prefix}$")).unwrap_err().expected()), expected, "{prefix}");
    }
}

#[test]
fn earlier_errors_change_nothing() {
    let valid = "if a:\n  b = (c.d, 'é',\n    (e, f) => é)\n  fn (g) -> h\ni = j\n";
    for broken in ["", "x =\n", "x = (y,\n", "if x\n", "x y z\n", "$\n", "x = (y, z) =>\n", ")\n"] {
        let text = format!("{broken}w = w\nw = w\n{valid}");
        for offset in 0..=valid.len() + 1 {
            let prefix = &valid[..valid.floor_char_boundary(offset)];
            let wanted = Script::file().expected_after(&format!("w = w\n{prefix}"));
            // `expected_after` gives nothing in the middle of a token.
            if wanted.clone().next().is_some() || prefix.ends_with("'é") {
                let found = Script::file().expected_at(&text, text.len() - valid.len() + offset);
                assert_eq!(
                    (rules(found.clone()), names(found)),
                    (rules(wanted.clone()), names(wanted)),
                    "{broken}{prefix}"
                );
            }
        }
    }
}

#[test]
fn what_follows_an_implied_token_can_come_too() {
    grammar! {
        grammar Loose;
        tokens {
            skip r"\s+",
            Name = r"[a-z]",
            layout { implied Semi before "}"; }
        }
        pub all { statement* }
        statement { Name ("." Name)? Semi, "{" all "}" }
    }
    for (text, expected) in [("{ a", "Semi . }"), ("{ a\n", "Name Semi . { }"), ("a.\n", "Name"), ("a ", "Semi . ")] {
        assert_eq!(names(Loose::all().expected_at(text, text.len())), expected, "{text:?}");
    }
}
