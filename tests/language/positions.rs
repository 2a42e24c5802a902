//! `next_start` and `last_end`, with and without `#[positions(inside)]`.

use crate::check;
use lr_macros::grammar;
use lr_runtime::Span;

/// The same rules under either header.
macro_rules! places {
    ($(#[$header:meta])* $name:ident) => {
        grammar! {
            $(#[$header])*
            grammar $name;
            tokens { skip " " }

            pub between: (usize, usize) { "a" last_end next_start "b" }
            pub edges: (usize, usize) { "(" edged ")" }
            pub whole: (usize, usize) { edged }
            edged: (usize, usize) { last_end "a" next_start }

            pub optional: (usize, usize) { "a" next_start "x"? last_end "b" }
            pub inlined: (usize, usize) { "(" copied ")" }
            #[inline]
            copied: (usize, usize) { last_end "x"* next_start }

            pub empty: (usize, usize) { "(" nothing ")"? }
            pub alone: (usize, usize) { nothing }
            nothing: (usize, usize) { last_end next_start }

            pub before_empty: usize { "(" open ")" }
            open: usize { "a" next_start blank }
            pub after_empty: (usize, usize) { "(" next_start padded last_end ")" }
            pub span: Span { "(" (_, span):spanned<padded> ")" => span }
            padded { blank "a" blank }
            blank { () }

            pub listed: Vec<(usize, usize)> { (next_start "a" last_end)* }
        }
    };
}

places!(Plain);
places!(
    #[positions(inside)]
    Inside
);

#[test]
fn positions_are_those_of_the_tokens_on_either_side() {
    check(|text| Plain::between().parse(text), &[(" a  b ", "(2, 4)"), ("ab", "(1, 1)")]);
    check(|text| Plain::edges().parse(text), &[("( a )", "(1, 4)")]);
    check(|text| Plain::whole().parse(text), &[("  a  ", "(0, 3)")]);
    check(|text| Plain::optional().parse(text), &[("a x b", "(2, 3)"), ("a   b", "(4, 1)")]);
    check(|text| Plain::inlined().parse(text), &[("( x x )", "(1, 6)"), ("(   )", "(1, 4)")]);
    check(|text| Plain::empty().parse(text), &[("(  )", "(1, 3)"), (" (  ", "(2, 2)")]);
    check(|text| Plain::alone().parse(text), &[("  ", "(0, 0)")]);
    check(|text| Plain::before_empty().parse(text), &[("(a  )", "4")]);
    check(|text| Plain::after_empty().parse(text), &[("( a )", "(2, 3)")]);
    check(|text| Plain::span().parse(text), &[("( a )", "Span { start: 2, end: 3 }")]);
    check(|text| Plain::listed().parse(text), &[(" a  a ", "[(1, 2), (4, 5)]")]);
}

#[test]
fn inside_they_keep_to_their_alternative_and_an_empty_rule_stands_at_the_next_token() {
    check(|text| Inside::between().parse(text), &[(" a  b ", "(2, 4)")]);
    check(|text| Inside::edges().parse(text), &[("( a )", "(2, 3)")]);
    check(|text| Inside::whole().parse(text), &[("  a  ", "(2, 3)")]);
    check(|text| Inside::optional().parse(text), &[("a x b", "(2, 3)"), ("a   b", "(4, 1)")]);
    check(|text| Inside::inlined().parse(text), &[("( x x )", "(2, 5)"), ("(   )", "(1, 4)")]);
    check(|text| Inside::empty().parse(text), &[("(  )", "(3, 3)"), (" (  ", "(2, 2)")]);
    check(|text| Inside::alone().parse(text), &[("  ", "(0, 0)")]);
    check(|text| Inside::before_empty().parse(text), &[("(a  )", "4")]);
    check(|text| Inside::after_empty().parse(text), &[("( a )", "(2, 4)")]);
    check(|text| Inside::span().parse(text), &[("( a )", "Span { start: 2, end: 4 }")]);
    check(|text| Inside::listed().parse(text), &[(" a  a ", "[(1, 2), (4, 5)]")]);
}

#[test]
fn every_way_to_parse_gives_the_same_positions() {
    grammar! {
        grammar Items;
        tokens for char { "a" = 'a', ";" = ';' }
        pub items: Vec<usize> { (item ";"?)* }
        item: usize { "a" next_start }
    }
    let tokens = [('a', 1..2), (';', 4..5), ('a', 7..8), ('a', 10..11)];
    let mut push = Items::items().push();
    tokens.iter().for_each(|token| push.feed(token.clone()).unwrap());
    assert_eq!(push.finish().unwrap(), [4, 10, 11]);
    assert_eq!(Items::items().recover(tokens.clone()).value.unwrap(), [4, 10, 11]);
    assert_eq!(Items::items().parse(tokens).unwrap(), [4, 10, 11]);

    assert_eq!(Plain::whole().parse_prefix(" a  ?"), Ok(((0, 2), 2)));
    assert_eq!(Plain::edges().recover("( a a )").value, Some((1, 6)));
    assert_eq!(Inside::after_empty().recover("( a )").value, Some((2, 4)));
}

#[test]
fn an_alternative_that_is_split_into_parts_has_the_same_positions() {
    grammar! {
        #[positions(inside)]
        grammar Long;
        tokens { skip " " }
        pub long: (usize, usize) { "(" letters ")" }
        letters: (usize, usize) { "a"? "b"? "c"? "d"? "e"? last_end "f"? "g"? "h"? "i"? "j"? next_start }
    }
    let cases =
        [("( a j )", "(3, 5)"), ("(  j )", "(3, 4)"), ("( a  )", "(3, 3)"), ("( e f )", "(3, 5)"), ("(  )", "(3, 3)")];
    check(|text| Long::long().parse(text), &cases);
}

#[test]
fn their_names_are_not_reserved() {
    grammar! {
        grammar Own;
        tokens { last_end = r"[0-9]" }
        pub both: (char, &'input str) { next_start last_end }
        next_start: char { "a" => 'a' }
    }
    assert_eq!(Own::both().parse("a1"), Ok(('a', "1")));
}

#[test]
fn a_fork_does_not_move_them() {
    grammar! {
        grammar Forked;
        tokens { skip " " }
        pub start: usize { left "a" "l", right "a" "r" }
        left: usize { #[fork] "x" next_start }
        right: usize { "x" last_end }
    }
    for (input, position) in [("x  a l", 3), ("x  a r", 1)] {
        assert_eq!(Forked::start().parse(input), Ok(position));
        assert_eq!(Forked::start().recover(input).value, Some(position));
    }
}
