//! Errors that own what they show, and the small methods beside them.

use crate::Calc;
use lr_runtime::Span;
use miette::Diagnostic;
use std::error::Error as _;

#[test]
fn it_prints_its_place_through_anyhow() {
    fn run(source: String) -> anyhow::Result<String> {
        Ok(Calc::expr().parse(&source).map_err(|error| error.located(&source).in_file("a\x1b.calc"))?)
    }
    let shown = "a\u{fffd}.calc:2:4: expected `)` or an operator, found end of input\n2 | + 2\n  |    ^\n\
        a\u{fffd}.calc:1:1: this is not closed\n1 | (1\n  | ^";
    assert_eq!(run("(1\n+ 2".into()).unwrap_err().to_string(), shown);
    let located = Calc::expr().parse("1 +\n é").unwrap_err().located("1 +\n é");
    assert_eq!((located.line(), located.column(), located.error().span().len()), (2, 2, 2));
    assert_eq!(format!("{located:?}"), located.error().display("1 +\n é").to_string());
}

#[test]
fn its_source_is_that_of_the_actions_error() {
    #[derive(Debug)]
    struct Large(std::num::ParseIntError);
    impl std::fmt::Display for Large {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("large")
        }
    }
    impl std::error::Error for Large {
        fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
            Some(&self.0)
        }
    }
    lr_macros::grammar! {
        grammar Byte;
        type Error = Large;
        tokens { Num: u8 = text @ r"[0-9]+" => text.parse().map_err(Large)? }
        pub byte: u8 { Num }
    }
    let located = Byte::byte().parse("999").unwrap_err().located("999");
    assert!(located.to_string().starts_with("1:1: large\n"));
    assert!(located.source().unwrap().is::<std::num::ParseIntError>());
    assert!(Byte::byte().parse("").unwrap_err().located("").source().is_none());
}

#[test]
fn an_action_may_fail_with_what_is_no_error() {
    lr_macros::grammar! {
        grammar Never;
        type Error = String;
        pub all { "a" => Err("no")? }
    }
    let boxed: Box<dyn std::error::Error> = Never::all().recover("a").errors.remove(0).located("a").into();
    assert!(boxed.to_string().starts_with("1:1: no\n") && boxed.source().is_none());
}

#[test]
fn miette_finds_both_places() {
    let source = "1 +\n2 * (3\n+ 4\n\n";
    let located = Calc::expr().parse(source).unwrap_err().located(source).in_file("sum");
    let places: Vec<_> = (located.labels().unwrap())
        .map(|label| located.source_code().unwrap().read_span(label.inner(), 0, 0).unwrap())
        .map(|found| (found.name().unwrap().to_owned(), found.line(), found.column(), found.span().offset()))
        .collect();
    assert_eq!(places, [("sum".into(), 4, 0, 16), ("sum".into(), 1, 4, 8)]);
}

#[test]
fn a_recovered_value_becomes_a_result() {
    assert_eq!(Calc::expr().recover("1 + 2").into_result().unwrap(), "(1+2)");
    assert_eq!(Calc::expr().recover("1 ) + 2 + 3 + 4 5").into_result().unwrap_err().len(), 2);
}

#[test]
fn a_span_is_measured_as_a_range_is() {
    let (span, later) = (Span::from(2..5), Span::from(7..7));
    assert_eq!((span.len(), span.is_empty(), later.is_empty()), (3, false, true));
    assert_eq!([1, 2, 4, 5].map(|offset| span.contains(offset)), [false, true, true, false]);
    assert_eq!([span.to(later), later.to(span)], [Span::from(2..7); 2]);
}
