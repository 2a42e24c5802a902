//! The ambiguities of C and C++, with no table of type names.

use crate::{Shown, join, outcome, show};
use lr_runtime::ErrorKind;

macro_rules! c {
    ($name:ident, #[$declaration:meta], #[$generic:meta]) => {
        lr_macros::grammar! {
            #[allow(deprecated)]
            grammar $name;
            tokens { skip " ", Name = r"[a-zA-Z]+" }
            pub block: Shown { all:statement* => show!("{}", join(all)) }
            statement: Shown { ty:ty name:declarator ";" => show!("(declare {ty} {name})"), expr ";" }
            declarator: Shown { name:Name => show!("{name}"), "(" declarator ")", "*" d:declarator => show!("*{d}") }
            ty: Shown { #[$declaration] name:Name => show!("{name}") }
            expr: Shown {
                product,
                a:expr "<" b:product => show!("(< {a} {b})"),
                a:expr ">" b:product => show!("(> {a} {b})"),
            }
            product: Shown { unary, a:product "*" b:unary => show!("(* {a} {b})") }
            unary: Shown { call, "(" ty:ty ")" value:unary => show!("(cast {ty} {value})") }
            call: Shown { atom, f:call "(" x:expr ")" => show!("(call {f} {x})") }
            atom: Shown {
                name:Name => show!("{name}"),
                "(" expr ")",
                name:template "<" ty:ty ">" => show!("{name}<{ty}>"),
            }
            template: Shown { #[$generic] name:Name => show!("{name}") }
        }
    };
}

c!(Unranked, #[fork], #[fork]);
c!(Ranked, #[fork(reduce)], #[fork(reduce, "<")]);

#[test]
fn what_follows_decides() {
    for (text, tree) in [
        ("T x;", "(declare T x)"),
        ("(T) x;", "(cast T x)"),
        ("(a) * b;", "(* a b)"),
        ("f(a * b);", "(call f (* a b))"),
        ("T(*x);", "(declare T *x)"),
        ("a < b > c;", "(> (< a b) c)"),
        ("a < b > * c;", "(* a<b> c)"),
    ] {
        assert_eq!(outcome(text, Unranked::block().parse(text)), tree);
        assert_eq!(outcome(text, Ranked::block().parse(text)), tree);
    }
}

#[test]
fn a_mark_names_the_winner_or_else_it_is_an_error() {
    for (text, span, winner, first) in [
        ("a; T(x); b;", "T(x);", "a (declare T x) b", "a (declare T x) b"),
        ("T * x;", "T * x;", "(declare T *x)", "(declare T *x)"),
        ("f((T)(x));", "(T)(x)", "(call f (cast T x))", "(call f (cast T x))"),
        ("x; a < b > (c);", "a < b > (c)", "x (call a<b> c)", "x (> (< a b) c)"),
    ] {
        assert_eq!(outcome(text, Unranked::block().parse(text)), format!("ambiguous `{span}`"));
        assert_eq!(outcome(text, Ranked::block().parse(text)), winner);
        let recovered = Unranked::block().recover(text);
        assert_eq!(recovered.errors, [Unranked::block().parse(text).unwrap_err()]);
        assert_eq!(recovered.value.unwrap().0, first);
        assert_eq!(Unranked::block().tree(text).errors(), recovered.errors);
    }
}

#[test]
fn an_ambiguity_comes_before_a_syntax_error() {
    let error = Unranked::block().parse("T(x); )").unwrap_err();
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Ambiguous, "this can be read in two ways".into()));
    let kinds: Vec<ErrorKind> = Unranked::block().recover("T(x); ) U(y);").errors.iter().map(|it| it.kind()).collect();
    assert_eq!(kinds, [ErrorKind::Ambiguous, ErrorKind::UnexpectedToken, ErrorKind::Ambiguous]);
}
