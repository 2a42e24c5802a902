//! Arithmetic in three layers.

use common::{ExprTok as T, fold::*};
use lr_macros::grammar;

grammar! {
    pub grammar Expr;

    tokens for T {
        Num: u32 = T::Num(n) => n,
        "+" = T::Plus,
        "-" = T::Minus,
        "*" = T::Star,
        "(" = T::LParen,
        ")" = T::RParen,
    }

    pub expr: i64 {
        a:expr "+" b:term => add(a, b),
        a:expr "-" b:term => sub(a, b),
        term,
    }

    term: i64 {
        a:term "*" b:factor => mul(a, b),
        factor,
    }

    factor: i64 {
        a:Num => num(a),
        "(" a:expr ")" => a,
        "-" a:factor => neg(a),
    }
}
