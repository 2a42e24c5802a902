//! `#[algorithm]`, and the ways to settle a conflict other than associativity.

use crate::check;
use lr_macros::grammar;

#[test]
fn every_algorithm_parses_a_grammar_that_all_can() {
    macro_rules! with {
        ($($algorithm:ident)*) => {$({
            grammar! {
                #[algorithm($algorithm)]
                grammar Nest;
                pub depth: u32 { "(" n:depth ")" => n + 1, "x" => 0 }
            }
            check(|text| Nest::depth().parse(text), &[("((x))", "2"), ("(x", "UnexpectedEnd at 2..2"), ("x)", "UnexpectedToken at 1..2")]);
        })*};
    }
    with!(lr0 slr lalr ielr lr1);
}

#[test]
fn the_default_handles_what_lalr_cannot() {
    grammar! {
        grammar Merge;
        pub s: char { a "a", "b" a "c", b "c", "b" b "a" }
        a: char { "d" => 'A' }
        b: char { "d" => 'B' }
    }
    check(|text| Merge::s().parse(text), &[("da", "'A'"), ("bdc", "'A'"), ("dc", "'B'"), ("bda", "'B'")]);
}

/// The example of Denny and Malloy: merging lets `left "a"` settle a conflict that only one context has.
#[test]
fn precedence_applies_only_in_the_context_that_needs_it() {
    macro_rules! with {
        ($algorithm:ident, $expected:literal) => {{
            grammar! {
                #[algorithm($algorithm)]
                grammar Context;
                precedence { left "a"; }
                pub s { "a" inner "a", "b" inner "b" }
                inner { "a", "a" "a" }
            }
            check(|text| Context::s().parse(text), &[("aaa", "()"), ("baab", $expected)]);
        }};
    }
    with!(lalr, "UnexpectedToken at 2..3");
    with!(ielr, "()");
    with!(lr1, "()");
}

#[test]
fn prefer_and_conflicts_settle_a_dangling_else() {
    macro_rules! with {
        ($(#[$header:meta])? / $(#[$alternative:meta])?, $expected:literal) => {{
            grammar! {
                $(#[$header])?
                grammar If;
                pub s: String {
                    $(#[$alternative])? "i" a:s => format!("(i{a})"),
                    "i" a:s "e" b:s => format!("(i{a}e{b})"),
                    "x" => "x".into(),
                }
            }
            assert_eq!(If::s().parse("iixex").unwrap(), $expected);
        }};
    }
    with!(/ #[prefer(shift)], "(i(ixex))");
    with!(/ #[prefer(shift, "e")], "(i(ixex))");
    with!(/ #[prefer(reduce)], "(i(ix)ex)");
    with!(#[conflicts(shift_reduce = 1)] /, "(i(ixex))");
    with!(#[algorithm(lr1)] / #[prefer(shift)], "(i(ixex))");
}

#[test]
fn the_first_or_the_preferred_reduction_wins() {
    grammar! {
        #[algorithm(lr1)]
        #[conflicts(reduce_reduce = 1)]
        grammar First;
        pub s: u8 { a, b }
        a: u8 { "x" => 1 }
        b: u8 { "x" => 2 }
    }
    grammar! {
        grammar Preferred;
        pub s: u8 { a, b }
        a: u8 { "x" => 1 }
        b: u8 { #[prefer(reduce)] "x" => 2 }
    }
    assert_eq!((First::s().parse("x"), Preferred::s().parse("x")), (Ok(1), Ok(2)));
}

#[test]
fn split_states_count_once() {
    grammar! {
        #[algorithm(lr1)]
        #[conflicts(shift_reduce = 1)]
        grammar Sum;
        pub e: String { a:e "+" b:e => format!("({a}+{b})"), "[" e "]", "1" => "1".into() }
    }
    check(|text| Sum::e().parse(text), &[("[1+1+1]", r#""(1+(1+1))""#)]);
}

#[test]
fn a_level_orders_without_associativity() {
    grammar! {
        grammar Unary;
        precedence {
            level "-";
            level "!";
        }
        pub e: String { "-" a:e => format!("(-{a})"), a:e "!" => format!("({a}!)"), "1" => "1".into() }
    }
    check(|text| Unary::e().parse(text), &[("-1!", r#""(-(1!))""#)]);
}

#[test]
fn parse_never_matches_error() {
    grammar! {
        grammar Lines;
        pub s: bool { "x" ";" => true, error ";" => false }
    }
    check(
        |text| Lines::s().parse(text),
        &[("x;", "true"), (";", "UnexpectedToken at 0..1"), ("error;", "InvalidToken at 0..1")],
    );
    let error = Lines::s().parse(";").unwrap_err();
    assert_eq!(error.expected().map(|terminal| terminal.to_string()).collect::<Vec<_>>(), ["`x`"]);
}
