//! `expected`, and the words for it.

use crate::{Calc, names};
use lr_macros::grammar;

#[test]
fn expected_is_exact_inside_and_outside_parentheses() {
    assert_eq!(names(Calc::expr().parse("(1 2").unwrap_err().expected()), "+ | * | )");
    assert_eq!(names(Calc::expr().parse("1 2").unwrap_err().expected()), "+ | * | end of input");
}

#[test]
fn expected_is_exact_under_nonassoc_default_reductions_and_empty_rules() {
    grammar! {
        #[algorithm(slr)]
        grammar Compare;
        precedence {
            nonassoc "<";
            left "+";
        }
        pub start { e one two ";", "[" e one "]" }
        e { e "<" e, e "+" e, "1" }
        one { (), "a" }
        two { (), "b" }
    }
    for (input, expected) in [("1<1<1", "; | + | a | b"), ("1]", "; | < | + | a | b"), ("[1+1;", "] | < | + | a")] {
        assert_eq!(names(Compare::start().parse(input).unwrap_err().expected()), expected, "{input}");
    }
}

#[test]
fn labels_stand_for_their_tokens() {
    grammar! {
        grammar Script;
        tokens { skip " ", #[label("a name")] Name = r"[a-z]+", Num = r"[0-9]+" }
        precedence { left "+" "-"; }
        pub statement { "let" Name "=" expr ";", "return" expr? ";" }
        #[label("an expression")]
        expr { expr operator expr, "(" expr ")", "nil", Name, Num }
        #[label("an operator")]
        #[inline]
        operator { "+", "-" }
    }
    for (input, message) in [
        ("let a = (1;", "expected `)` or an operator, found `;`"),
        ("let a = ;", "expected an expression, found `;`"),
        ("return", "expected `;` or an expression, found end of input"),
        ("let let = 1;", "expected a name, found the keyword `let`"),
        ("let a let", "expected `=`, found `let`"),
        ("let a = 1 b", "expected `;` or an operator, found a name"),
        ("let $", "expected a name, found an invalid token"),
    ] {
        assert_eq!(Script::statement().parse(input).unwrap_err().to_string(), message);
    }
    assert_eq!(names(Script::statement().parse("let a = ;").unwrap_err().expected()), "a name | ( | nil | Num");
    assert_eq!(Calc::expr().parse("1 + *").unwrap_err().to_string(), "expected `(` or a number, found `*`");
}

#[test]
fn a_long_list_is_cut_short() {
    grammar! {
        grammar Letter;
        pub one {
            ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n" | "o" | "p" | "q")
        }
    }
    let error = Letter::one().parse("").unwrap_err();
    assert!(error.to_string().ends_with("`m`, `n` or one of 3 others, found end of input"), "{error}");
    assert_eq!(error.expected().count(), 17);
}

#[test]
fn display_places_the_caret() {
    let show = |input: &str| {
        let shown = Calc::expr().parse(input).unwrap_err().display(input).to_string();
        let (place, lines) = (shown.split_once(": ").unwrap().0, shown.split_once('\n').unwrap().1);
        format!("{place}\n{lines}")
    };
    assert_eq!(show("1 +\r\n\t2\t34\r\n"), "2:4\n2 | \t2\t34\n  | \t \t^^");
    assert_eq!(show("\u{a0}\u{2003}1 é"), "1:5\n1 | \u{a0}\u{2003}1 é\n  |     ^");
    assert_eq!(show("1 +"), "1:4\n1 | 1 +\n  |    ^");
    assert_eq!(show("1\u{3000}2"), "1:3\n1 | 1\u{3000}2\n  |    ^");
    let half = " ".repeat(500_000);
    let long = show(&format!("{half}){half}"));
    let lines: Vec<&str> = long.lines().collect();
    assert!(lines[0] == "1:500001" && lines[1].len() < 200 && lines[1].find(')') == lines[2].find('^'), "{long}");
}

#[test]
fn expected_after_lists_what_may_follow() {
    for (prefix, expected) in [("", "( | a number"), ("(1 ", "+ | * | )"), ("1", "+ | * | end of input"), ("1 )", "")] {
        assert_eq!(names(Calc::expr().expected_after(prefix)), expected, "{prefix}");
    }
}

#[test]
fn an_error_is_small_and_borrows_nothing() {
    fn is_portable<T: std::error::Error + Send + Sync + 'static>() -> usize {
        size_of::<T>()
    }
    assert!(is_portable::<lr_runtime::Error<String>>() < 128);
}

#[test]
fn a_part_of_a_file_shows_its_true_line() {
    let shown = Calc::expr().parse("1\n2").unwrap_err().display_from_line("1\n2", 99).to_string();
    assert!(shown.starts_with("100:1: ") && shown.ends_with("\n100 | 2\n    | ^"), "{shown}");
}

#[test]
fn a_look_ahead_that_fails_is_named() {
    lr_macros::grammar! {
        grammar Spaced;
        tokens {
            skip " ",
            Name = r"[a-z]+",
            #[before(r"\s")] Minus = "-",
            #[not_before("\n")] "!",
            LastBang = "!",
        }
        pub expr { Name, expr Minus Name, expr "!" Name, LastBang "\n" }
    }
    let message = |text| Spaced::expr().parse(text).unwrap_err().to_string();
    assert_eq!(
        message("a -b"),
        r"expected `-`, `!` or end of input, found an invalid token (`-` must come before `\s`)"
    );
    assert_eq!(message("a !\n"), r"expected `-`, `!` or end of input, found `!` (`!` cannot come before `\n`)");
    assert_eq!(message("-b"), "expected Name or `!`, found an invalid token");
    assert!(Spaced::expr().recover("a -b").errors[0].to_string().starts_with(&message("a -b")));
}

#[test]
fn a_literal_with_a_backtick_is_in_quotes() {
    lr_macros::grammar! {
        grammar Ticks;
        pub all { "`" "a", "```" }
    }
    assert_eq!(Ticks::all().parse("``").unwrap_err().to_string(), r#"expected `a`, found "`""#);
}

#[test]
fn lines_give_the_same_positions_in_any_order() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let text: String = (0..rng.usize(..14)).map(|_| rng.choice(["a", "é", "\n", "\r", "\r\n"]).unwrap()).collect();
        let mut lines = lr_runtime::Lines::new(&text);
        for offset in (0..20).map(|_| rng.usize(..text.len() + 2)) {
            assert_eq!(lines.position(offset), lr_runtime::Lines::new(&text).position(offset), "{offset} of {text:?}");
        }
    }
    let mut lines = lr_runtime::Lines::new("é!\r\nb\n\rc\rd\ne");
    assert_eq!(
        [2, 5, 8, 10, 12, 13].map(|offset| lines.position(offset)),
        [(1, 2), (2, 1), (3, 1), (4, 1), (5, 1), (5, 2)]
    );
}
