//! `tokens for`: tokens from the user's lexer, in every shape that `parse` takes.

use crate::{check, outcome};
use logos::Logos;
use lr_macros::grammar;
use std::cell::Cell;
use std::num::ParseIntError;

/// Deliberately neither `Clone` nor `Debug`.
#[derive(Logos)]
#[logos(skip " +")]
enum Tok<'a> {
    #[token("+")]
    Plus,
    #[token("?")]
    Unlisted,
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Num(i64),
    #[regex("[a-z]+")]
    Name(&'a str),
}

grammar! {
    grammar Sum;
    type Error = ParseIntError;

    tokens for Tok<'input> {
        "+" = Tok::Plus,
        "ten" = Tok::Name("ten"),
        Num: i64 = Tok::Num(n) => n,
        Name: &'input str = Tok::Name(name) => name,
    }

    pub sum: i64 { a:sum "+" b:term => a + b, term }
    term: i64 { Num, "ten" => 10, name:Name => i64::from_str_radix(name, 16)? }
    pub name: &'input str { Name }
}

#[test]
fn a_logos_lexer_goes_in_as_it_is() {
    check(
        |s| Sum::sum().parse(Tok::lexer(s).spanned()),
        &[
            ("1 + 20 + ff", "276"),
            ("1 +  + 2", "UnexpectedToken at 5..6"),
            ("1 +", "UnexpectedEnd at 3..3"),
            ("1 + $", "InvalidToken at 4..5"),
            ("1 + xyz", "Action at 4..7"),
        ],
    );
}

#[test]
fn the_first_pattern_that_matches_decides() {
    check(|s| Sum::sum().parse(Tok::lexer(s).spanned()), &[("ten + a", "20")]);
}

#[test]
fn a_token_that_matches_no_pattern_is_unexpected() {
    check(|s| Sum::sum().parse(Tok::lexer(s).spanned()), &[("1 ?", "UnexpectedToken at 2..3")]);
}

#[test]
fn values_may_borrow_from_the_input() {
    check(|s| Sum::name().parse(Tok::lexer(s).spanned()), &[(" abc", r#""abc""#)]);
}

#[test]
fn bare_tokens_have_their_indices_for_spans() {
    assert_eq!(outcome(Sum::sum().parse([Tok::Num(1), Tok::Plus, Tok::Num(2)])), "3");
    assert_eq!(outcome(Sum::sum().parse(vec![Tok::Num(1), Tok::Plus, Tok::Plus])), "UnexpectedToken at 2..3");
    check(|s| Sum::sum().parse(Tok::lexer(s)), &[("10 + 20", "30"), ("100 + $", "InvalidToken at 2..3")]);
}

#[test]
fn tokens_may_bring_their_own_spans() {
    assert_eq!(outcome(Sum::sum().parse([(Tok::Num(1), 10..12), (Tok::Num(2), 20..25)])), "UnexpectedToken at 20..25");
}

#[test]
fn a_lexer_error_becomes_the_grammar_error() {
    let tokens = [("1", 0..1), ("x", 4..5)].map(|(text, span)| (text.parse().map(Tok::Num), span));
    let error = Sum::sum().parse(tokens).unwrap_err();
    assert_eq!(error.action(), "x".parse::<i64>().err().as_ref());
    assert_eq!(outcome::<(), _>(Err(error)), "Action at 4..5");
}

#[test]
fn a_reduction_that_is_the_only_move_runs_before_the_next_token_is_taken() {
    thread_local!(static SHOUT: Cell<bool> = const { Cell::new(false) });
    grammar! {
        grammar Steered;
        tokens for char { "!" = '!', Letter: char = letter @ ('a'..='z' | 'A'..='Z') => letter }
        pub pair: (char, char) { Letter switch Letter }
        switch { "!" => SHOUT.set(true) }
    }
    let lexer = |s: &'static str| s.chars().map(|c| if SHOUT.get() { c.to_ascii_uppercase() } else { c });
    check(|s| Steered::pair().parse(lexer(s)), &[("a!b", "('a', 'B')")]);
}

#[test]
fn a_value_comes_from_the_first_pattern_that_matches() {
    grammar! {
        grammar Overlapping;
        tokens for char {
            "a" = 'a',
            Hex: u32 = digit @ ('0'..='9' | 'a'..='f') => digit.to_digit(16).unwrap(),
            Letter: u32 = letter @ 'a'..='z' => letter.into(),
            Other: u32 = _ => 0,
        }
        pub all: Vec<i64> { one* }
        one: i64 {
            n:Hex => n.into(),
            n:Letter => -i64::from(n),
            n:Other => i64::from(n) + 1000,
            "a" n:Letter => n.into()
        }
    }
    assert_eq!(Overlapping::all().parse("bx7?az".chars()), Ok(vec![11, -120, 7, 1000, 122]));
}

#[test]
fn a_guard_is_asked_once_for_each_token() {
    thread_local!(static ASKED: Cell<u32> = const { Cell::new(0) });
    grammar! {
        grammar Alternating;
        tokens for u32 {
            Even: u32 = n if ASKED.replace(ASKED.get() + 1).is_multiple_of(2) => n,
            Odd: u32 = n => n * 10
        }
        pub pair: (u32, u32) { Even Odd }
    }
    assert_eq!((Alternating::pair().parse([1, 2]), ASKED.get()), (Ok((1, 20)), 2));
}
