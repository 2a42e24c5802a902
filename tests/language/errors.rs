//! What a failed parse tells its caller.

use crate::check;
use lr_macros::grammar;
use lr_runtime::Span;
use std::ops::Range;

grammar! {
    grammar Calc;
    type Error = Box<dyn std::error::Error + Send + Sync>;

    tokens {
        skip r"\s+",
        Num: u8 = text @ r"[0-9]+" => text.parse()?,
    }

    precedence {
        left "+";
        left "/";
    }

    pub expr: u8 {
        a:expr "+" b:expr => a + b,
        a:expr "/" b:expr => {
            if b == 0 {
                return Err("division by zero".into());
            }
            a / b
        }
        "(" expr ")",
        Num,
    }
}

#[test]
fn an_error_has_a_kind_and_a_span() {
    check(
        |s| Calc::expr().parse(s),
        &[
            ("", "UnexpectedEnd at 0..0"),
            ("(1 +", "UnexpectedEnd at 4..4"),
            ("1 23", "UnexpectedToken at 2..4"),
            ("1 ? 2", "InvalidToken at 2..3"),
            ("1 + 256", "Action at 4..7"),
            ("1 + (8) / 0 + 2", "Action at 4..11"),
        ],
    );
}

#[test]
fn only_an_action_error_carries_a_value() {
    let action = |s: &str| Calc::expr().parse(s).unwrap_err().action().map(ToString::to_string);
    assert_eq!(action("1/0").as_deref(), Some("division by zero"));
    assert_eq!(action("1/"), None);
    let owned = |s: &str| Calc::expr().parse(s).unwrap_err().into_action().map(|error| error.to_string());
    assert_eq!([owned("1/0"), owned("1/")], [action("1/0"), None]);
}

#[test]
fn terminals_go_in_a_set_and_a_parser_shows_its_settings() {
    let expected = |s: &str| Calc::expr().parse(s).unwrap_err().expected();
    assert_eq!(expected("1 2").chain(expected("(1 2")).collect::<std::collections::HashSet<_>>().len(), 4);
    assert_eq!(format!("{:?}", Calc::expr().stack::<8>().max_depth(9)), "Parser { stack: 8, max_depth: 9, .. }");
}

#[test]
fn display_shows_the_place_the_line_and_a_caret() {
    for (source, expected) in [
        ("1 23", "1:3: expected `+`, `/` or end of input, found Num\n1 | 1 23\n  |   ^^"),
        ("1 +\n\u{a0}(?\n+ 4", "2:3: expected `(` or Num, found an invalid token\n2 | \u{a0}(?\n  |   ^"),
        ("\u{feff}1", "1:1: expected `(` or Num, found an invalid token\n1 | \u{feff}1\n  | ^ U+FEFF"),
        ("1 +\r\n8 / 0\r\n", "2:1: division by zero\n2 | 8 / 0\n  | ^^^^^"),
        (
            "(1 +",
            "1:5: expected `(` or Num, found end of input\n1 | (1 +\n  |     ^\n1:1: this is not closed\n1 | (1 +\n  | ^",
        ),
        ("", "1:1: expected `(` or Num, found end of input\n1 | \n  | ^"),
    ] {
        assert_eq!(Calc::expr().parse(source).unwrap_err().display(source).to_string(), expected);
    }
}

#[test]
fn display_survives_the_wrong_source() {
    let error = Calc::expr().parse("1 + 2 3").unwrap_err();
    for source in ["", "1", "aéééé"] {
        assert!(error.display(source).to_string().contains("Num"), "on {source:?}");
    }
}

#[test]
fn an_error_outlives_its_input_and_goes_through_the_question_mark() {
    fn run(input: String) -> Result<u8, Box<dyn std::error::Error + Send + Sync>> {
        Ok(Calc::expr().parse(&input)?)
    }
    assert_eq!(run("4/2".to_owned()).unwrap(), 2);
    assert!(run("4/0".to_owned()).unwrap_err().to_string().contains("division by zero"));
}

#[test]
fn a_span_converts_to_and_from_a_range() {
    assert_eq!(Span::from(2..5), Span { start: 2, end: 5 });
    assert_eq!(Range::from(Span { start: 2, end: 5 }), 2..5);
}

#[test]
fn a_parser_can_be_shared_and_sent() {
    fn shareable<T: Send + Sync>(value: T) -> T {
        value
    }
    let parser = shareable(Calc::expr());
    assert_eq!(std::thread::spawn(move || parser.parse("1 + 2").unwrap()).join().unwrap(), 3);
}
