//! `?`, `*`, `+`, groups, rules with parameters, `#[inline]`, the built-in rules and spans.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

use crate::check;
use lr_macros::grammar;
use lr_runtime::Span;
use std::ops::Range;

grammar! {
    /// One entry point for each form.
    pub grammar Forms;
    tokens { skip " ", N: u8 = text @ r"[0-9]" => text.as_bytes()[0] - b'0', Arrow = "->" }

    pub repeats: (Option<u8>, Vec<u8>, Vec<u8>) { N? ";" N* ";" N+ }
    pub groups: (&'static str, Vec<(u8, u8)>) { sign:("+" | "-") pairs:(N ":" N)* => (sign, pairs) }
    pub silent: u8 { Arrow ("+" | "-" "-")? ";"* unit+ N }
    pub lone: Vec<&'static str> { Arrow* }
    pub dropped { (N | "+")* }
    unit { "u" }

    pub pattern: u8 {
        (a, (b, _)):both<N, both<N, "!">> mut rest:N* => {
            rest.push(a * b);
            rest.iter().sum()
        }
    }
    both<A, B>: (A, B) { a:A b:B => (a, b) }
    pub nested: Vec<Vec<u8>> { bracketed<bracketed<(N ";"?)>> }
    bracketed<X>: Vec<X> { "[" X* "]" }

    pub any: Vec<u8> { sep<N, ","> }
    pub some: Vec<u8> { sep1<N, ("," | ";")> }
    pub trailing: Vec<u8> { "[" sep_trailing<N, ","> "]" }
    pub by_hand: Vec<u8> {
        mut all:(N ",")* last:N? => {
            all.extend(last);
            all
        }
    }

    pub whole: Range<usize> { "<" inner ">" }
    inner: Range<usize> { span @ nothing N? "!"* nothing => span.into() }
    nothing { () }
    pub each: Vec<Range<usize>> { all:spanned<(N N?)> "," last:spanned<N*> => vec![range(all.1), range(last.1)] }
}

fn range(span: Span) -> Range<usize> {
    span.into()
}

#[test]
fn repeats_and_groups_yield_their_values() {
    let cases =
        [("1;2 3;4", "(Some(1), [2, 3], [4])"), (";;4 5", "(None, [], [4, 5])"), (";;", "UnexpectedEnd at 2..2")];
    check(|s| Forms::repeats().parse(s), &cases);
    check(|s| Forms::groups().parse(s), &[("- 1:2 3:4", r#"("-", [(1, 2), (3, 4)])"#)]);
}

#[test]
fn literals_and_units_are_left_out_even_if_named_grouped_or_repeated() {
    check(|s| Forms::silent().parse(s), &[("-> - - ;; uu 7", "7"), ("-> u 7", "7")]);
    check(|s| Forms::lone().parse(s), &[("-> ->", r#"["->", "->"]"#)]);
    check(|s| Forms::dropped().parse(s), &[("1+2", "()")]);
}

#[test]
fn any_symbol_can_be_an_argument() {
    check(|s| Forms::pattern().parse(s), &[("2 3 ! 1 1", "8")]);
    check(|s| Forms::nested().parse(s), &[("[[1; 2] []]", "[[1, 2], []]")]);
}

#[test]
fn separated_lists() {
    check(|s| Forms::any().parse(s), &[("", "[]"), ("1,2", "[1, 2]"), ("1,", "UnexpectedEnd at 2..2")]);
    check(|s| Forms::some().parse(s), &[("1,2;3", "[1, 2, 3]"), ("", "UnexpectedEnd at 0..0")]);
    check(|s| Forms::trailing().parse(s), &[("[]", "[]"), ("[1,2,]", "[1, 2]"), ("[,]", "UnexpectedToken at 1..2")]);
    check(|s| Forms::by_hand().parse(s), &[("1,2", "[1, 2]"), ("1,", "[1]")]);
}

#[test]
fn a_span_leaves_out_skipped_text_beside_empty_symbols() {
    check(|s| Forms::whole().parse(s), &[("<  1 !  >", "3..6"), ("<  !  >", "3..4"), ("< 1  >", "2..3")]);
    assert!(Forms::whole().parse("<   >").unwrap().is_empty());
    check(|s| Forms::each().parse(s), &[(" 1  ,  2 3 ", "[1..2, 7..10]")]);
}

#[test]
fn a_grammar_may_shadow_a_built_in_rule() {
    grammar! {
        grammar Shadows;
        pub all: (u8, Vec<&'static str>, u8) { a:sep1<"a", ","> b:sep<"a", ","> c:spanned => (a, b, c) }
        sep1<X, S>: u8 { S X => 1 }
        spanned: u8 { "s" => 2 }
    }
    check(|s| Shadows::all().parse(s), &[(",aa,as", r#"(1, ["a", "a"], 2)"#)]);
}

#[test]
fn each_expansion_takes_the_precedence_of_its_own_last_token() {
    grammar! {
        grammar Operators;
        precedence {
            left "+" "-";
            left "*" "/";
            right SIGN;
        }
        pub expr: String {
            a:expr op:operator b:expr => format!("({a}{op}{b})"),
            #[prec(SIGN)] op:("+" | "-") a:expr => format!("({op}{a})"),
            "x" => "x".into(),
        }
        #[inline]
        operator: &'static str { "+", "-", ("*" | "/") }
    }
    check(|s| Operators::expr().parse(s), &[("x+x*x-x", r#""((x+(x*x))-x)""#), ("-x/x", r#""((-x)/x)""#)]);
}

#[test]
fn twenty_options_keep_their_values_and_precedence() {
    grammar! {
        grammar Twenty;
        precedence {
            right "!" "a" "c" "e" "g" "i" "j" "m" "o" "q" "s";
            left "+";
            right "b" "d" "f" "h" "k" "l" "n" "p" "r" "t";
        }
        pub expr: String {
            "!" a:"a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? j:"j"? "k"? "l"? "m"? "n"? "o"? "p"? "q"? "r"? "s"?
                t:"t"? e:expr => format!("({}{e})", [a, j, t].into_iter().flatten().collect::<String>()),
            a:expr "+" b:expr => format!("[{a}+{b}]"),
            "x" => "x".into(),
        }
    }
    let cases = [("!ax+x", "(a[x+x])"), ("!abx+x", "[(ax)+x]"), ("!bjx+x", "(j[x+x])"), ("!acjstx+x", "[(ajtx)+x]")];
    for (input, expected) in cases {
        assert_eq!(Twenty::expr().parse(input).unwrap(), expected);
    }
}
