//! Arithmetic in three layers.

use crate::Fold;
use common::{ExprTok as T, fold::*};

gazelle_macros::gazelle! {
    grammar syntax {
        start expr;
        terminals { NUM: _, PLUS, MINUS, STAR, LPAREN, RPAREN }

        expr = expr PLUS term => add | expr MINUS term => sub | term => pass;
        term = term STAR factor => mul | factor => pass;
        factor = NUM => num | LPAREN expr RPAREN => paren | MINUS factor => neg;
    }
}

impl syntax::Types for Fold {
    type Num = u32;
    type Expr = i64;
    type Term = i64;
    type Factor = i64;
}

actions! {
    Expr { Add(a, b) => add(a, b), Sub(a, b) => sub(a, b), Pass(a) => a }
    Term { Mul(a, b) => mul(a, b), Pass(a) => a }
    Factor { Num(a) => num(a), Paren(a) => a, Neg(a) => neg(a) }
}

/// The checksum, or `None` on a syntax error.
pub fn parse(tokens: impl Iterator<Item = T>) -> Option<i64> {
    use syntax::Terminal as P;
    let mut parser: syntax::Parser<Fold> = syntax::Parser::new();
    for token in tokens {
        #[rustfmt::skip]
        let token: P<Fold> = match token {
            T::Num(n) => P::Num(n), T::Plus => P::Plus, T::Minus => P::Minus, T::Star => P::Star,
            T::LParen => P::Lparen, T::RParen => P::Rparen,
        };
        parser.push(token, &mut Fold).ok()?;
    }
    parser.finish(&mut Fold).ok()
}
