//! Rules: types, bindings, default actions, empty alternatives and entry points.

use crate::check;
use lr_macros::grammar;
use std::cell::RefCell;

grammar! {
    grammar Forms;

    tokens {
        skip " ",
        Num: u32 = text @ r"[0-9]" => text.parse().unwrap(),
        Name = r"[a-z]+",
    }

    pub lone: u32 { Num }
    pub literal: &'static str { "+", "-" }
    pub wrapped: u32 { "(" Num ")" }
    pub pair: (&'input str, u32) { Name "=" Num }
    pub past_unit: u32 { unit Num unit }
    pub only_literals: () { "(" ")" }
    pub untyped { Name Num }
    unit { ";" }

    pub swapped: (u32, &'input str) { (name, number):pair => (number, name) }
    pub bound_literal: &'static str { Num sign:"+" => sign }
    pub list: Vec<u32> {
        => Vec::new(),
        mut list:list n:Num => {
            list.push(n);
            list
        }
    }
    pub maybe_semicolon { (), ";" }
    pub type: u32 { "#" match }
    match: u32 {
        n:Num => match n {
            0 => 10,
            n => n
        }
    }
    pub blocks: u32 {
        "+" n:Num => { n + 1 }
        "-" n:Num => if n > 0 { n - 1 } else { 0 }
        "=" n:Num => std::cmp::max::<u32>(n, 5),
        "#" n:Num => Result::<u32, ()>::Ok(n).map_or_else(|()| 0, |n| n * 2),
    }
}

#[test]
fn an_alternative_with_no_action_yields_the_symbols_that_matter() {
    check(|s| Forms::lone().parse(s), &[("7", "7")]);
    check(|s| Forms::literal().parse(s), &[("+", r#""+""#), ("-", r#""-""#)]);
    check(|s| Forms::wrapped().parse(s), &[("(7)", "7")]);
    check(|s| Forms::pair().parse(s), &[("x = 7", r#"("x", 7)"#)]);
    check(|s| Forms::past_unit().parse(s), &[("; 7 ;", "7")]);
    check(|s| Forms::only_literals().parse(s), &[("()", "()")]);
    check(|s| Forms::untyped().parse(s), &[("x 7", "()")]);
}

#[test]
fn bindings_are_names_or_patterns() {
    check(|s| Forms::swapped().parse(s), &[("x = 7", r#"(7, "x")"#)]);
    check(|s| Forms::bound_literal().parse(s), &[("7 +", r#""+""#)]);
}

#[test]
fn an_alternative_may_be_empty() {
    check(|s| Forms::list().parse(s), &[("", "[]"), ("  ", "[]"), ("1 2 3", "[1, 2, 3]")]);
    check(|s| Forms::maybe_semicolon().parse(s), &[("", "()"), (";", "()"), (";;", "UnexpectedToken at 1..2")]);
}

#[test]
fn a_keyword_may_name_a_rule() {
    check(|s| Forms::r#type().parse(s), &[("#0", "10"), ("#3", "3")]);
}

#[test]
fn an_action_ends_as_a_match_arm_does() {
    check(|s| Forms::blocks().parse(s), &[("+1", "2"), ("-1", "0"), ("=1", "5"), ("#4", "8")]);
}

#[test]
fn an_entry_point_accepts_only_its_own_rule() {
    check(|s| Forms::lone().parse(s), &[("(7)", "UnexpectedToken at 0..1"), ("7 7", "UnexpectedToken at 2..3")]);
    check(|s| Forms::wrapped().parse(s), &[("7", "UnexpectedToken at 0..1"), ("", "UnexpectedEnd at 0..0")]);
}

#[test]
fn every_layer_of_a_chain_may_be_an_entry_point() {
    grammar! {
        grammar Layers;
        pub sum: u32 { a:sum "+" b:product => a + b, product }
        pub product: u32 { a:product "*" b:atom => a * b, atom }
        pub atom: u32 { "2" => 2, "(" sum ")" }
    }
    check(|s| Layers::sum().parse(s), &[("2", "2"), ("2+2*2", "6")]);
    check(|s| Layers::product().parse(s), &[("2*(2+2)", "8"), ("2+2", "UnexpectedToken at 1..2")]);
    check(|s| Layers::atom().parse(s), &[("(2*2)", "4"), ("2*2", "UnexpectedToken at 1..2")]);
}

#[test]
fn lookahead_is_finer_than_follow_sets() {
    // Aho, Lam, Sethi and Ullman's example of a grammar that is LALR(1) and not SLR(1).
    grammar! {
        grammar Assign;
        pub statement: (u32, Option<u32>) { a:place "=" b:value => (a, Some(b)), a:value => (a, None) }
        place: u32 { "*" n:value => n + 1, "x" => 0 }
        value: u32 { place }
    }
    check(|s| Assign::statement().parse(s), &[("**x=*x", "(2, Some(1))"), ("*x", "(1, None)")]);
}

#[test]
fn actions_run_once_each_in_the_order_of_reduction() {
    thread_local!(static LOG: RefCell<String> = const { RefCell::new(String::new()) });
    fn log(step: char) {
        LOG.with_borrow_mut(|log| log.push(step));
    }
    grammar! {
        grammar Order;
        pub all { start outer outer => log('!') }
        start { => log('e') }
        outer { inner => log('o') }
        inner { "a" => log('a'), "b" => log('b') }
    }
    check(|s| Order::all().parse(s).map(|()| LOG.take()), &[("ba", r#""eboao!""#)]);
}

#[test]
fn a_span_leaves_out_the_skipped_text_around_it() {
    grammar! {
        grammar Spans;
        tokens { skip " " }
        pub outer: std::ops::Range<usize> { "<" inner ">" }
        inner: std::ops::Range<usize> { span @ sign "x" sign => span.into() }
        sign { (), "-" }
    }
    check(|s| Spans::outer().parse(s), &[("< - x - >", "2..7"), ("<  x  >", "3..4"), ("< x- >", "2..4")]);
}
