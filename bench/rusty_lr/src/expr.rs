//! Arithmetic in three layers.

use common::{ExprTok as T, fold::*};

rusty_lr::lr1! {
    %tokentype T;
    %start Expr;
    %token Num T::Num(_); %token Plus T::Plus; %token Minus T::Minus; %token Star T::Star;
    %token LParen T::LParen; %token RParen T::RParen;

    Expr(i64)
        : a=Expr Plus b=Term { add(a, b) }
        | a=Expr Minus b=Term { sub(a, b) }
        | Term
        ;

    Term(i64)
        : a=Term Star b=Factor { mul(a, b) }
        | Factor
        ;

    Factor(i64)
        : a=Num { let T::Num(a) = a else { unreachable!() }; num(a) }
        | LParen a=Expr RParen { a }
        | Minus a=Factor { neg(a) }
        ;
}

/// The checksum, or `None` on a syntax error.
pub fn parse(tokens: impl Iterator<Item = T>) -> Option<i64> {
    let mut context: ExprContext = ExprContext::with_default_userdata();
    for token in tokens {
        context.feed(token).ok()?;
    }
    Some(context.accept().ok()?.0)
}
