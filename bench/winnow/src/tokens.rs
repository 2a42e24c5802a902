//! The `expr` and `ladder` grammars, over token slices.

use common::{ExprTok as E, LadderTok as L, fold::*};
use winnow::combinator::{Infix, delimited, dispatch, empty, expression, fail, opt, peek, preceded, terminated};
use winnow::{Parser, error::EmptyError, token::any};

type Out = Result<i64, EmptyError>;

fn tok<T: Copy + PartialEq + std::fmt::Debug>(want: T) -> impl Fn(&mut &[T]) -> Result<T, EmptyError> {
    move |i| any.verify(|t| *t == want).parse_next(i)
}

pub fn sum(i: &mut &[E]) -> Out {
    let mut a: i64 = term(i)?;
    while let Some(op) = opt(any.verify(|t| matches!(t, E::Plus | E::Minus))).parse_next(i)? {
        let b: i64 = term(i)?;
        a = if op == E::Plus { add(a, b) } else { sub(a, b) };
    }
    Ok(a)
}

fn term(i: &mut &[E]) -> Out {
    let mut a: i64 = factor(i)?;
    while opt(tok(E::Star)).parse_next(i)?.is_some() {
        a = mul(a, factor(i)?);
    }
    Ok(a)
}

fn factor(i: &mut &[E]) -> Out {
    dispatch! { any;
        E::Num(n) => empty.value(num(n)),
        E::LParen => terminated(sum, tok(E::RParen)),
        E::Minus => factor.map(neg),
        _ => fail,
    }
    .parse_next(i)
}

pub fn stmts(i: &mut &[L]) -> Out {
    let mut a: i64 = stmt(i)?;
    while let Some(b) = opt(stmt).parse_next(i)? {
        a = mix(1, a, b);
    }
    Ok(a)
}

fn stmt(i: &mut &[L]) -> Out {
    let guard = || delimited((any, tok(L::LParen)), expr, tok(L::RParen));
    dispatch! { peek(any);
        L::Let => (any, id, tok(L::Assign), expr, tok(L::Semi)).map(|(_, a, _, b, _)| mix(3, a, b)),
        L::Return => delimited(any, expr, tok(L::Semi)).map(|a| mix(4, a, 0)),
        L::If => (guard(), block, opt(preceded(tok(L::Else), block)))
            .map(|(a, b, c)| c.map_or(mix(5, a, b), |c| mix(6, mix(5, a, b), c))),
        L::While => (guard(), block).map(|(a, b)| mix(7, a, b)),
        L::RBrace => fail,
        _ => terminated(expr, tok(L::Semi)).map(|a| mix(2, a, 0)),
    }
    .parse_next(i)
}

fn block(i: &mut &[L]) -> Out {
    delimited(tok(L::LBrace), opt(stmts), tok(L::RBrace)).map(|a| a.map_or(0, |a| mix(8, a, 0))).parse_next(i)
}

fn id(i: &mut &[L]) -> Out {
    any.verify_map(|t| if let L::Id(n) = t { Some(num(n)) } else { None }).parse_next(i)
}

fn expr(i: &mut &[L]) -> Out {
    macro_rules! infix {
        ($($token:ident $side:ident $level:literal $tag:literal,)*) => {
            dispatch! { any; $(L::$token => Infix::$side($level, |_, a, b| Ok(mix($tag, a, b))),)* _ => fail }
        };
    }
    expression(unary)
        .infix(infix! {
            Assign Right 2 9, OrOr Left 4 20, AndAnd Left 6 21, Pipe Left 8 22, Caret Left 10 23, Amp Left 12 24,
            EqEq Left 14 25, NotEq Left 14 26, Lt Left 16 27, Gt Left 16 28, Shl Left 18 29, Shr Left 18 30,
            Plus Left 20 31, Minus Left 20 32, Star Left 22 33, Slash Left 22 34,
        })
        .parse_next(i)
}

fn unary(i: &mut &[L]) -> Out {
    let mut a: i64 = match any.parse_next(i)? {
        L::Id(n) => leaf(2, n),
        L::Num(n) => leaf(1, n),
        L::LParen => terminated(expr, tok(L::RParen)).parse_next(i)?,
        L::Minus => return Ok(mix(10, unary(i)?, 0)),
        L::Bang => return Ok(mix(11, unary(i)?, 0)),
        _ => return Err(EmptyError),
    };
    while let Some(next) = opt(dispatch! { any;
        L::Dot => id.map(|b| mix(15, a, b)),
        L::LBracket => terminated(expr, tok(L::RBracket)).map(|b| mix(14, a, b)),
        L::LParen => terminated(opt(args), tok(L::RParen)).map(|b| b.map_or(mix(12, a, 0), |b| mix(13, a, b))),
        _ => fail,
    })
    .parse_next(i)?
    {
        a = next;
    }
    Ok(a)
}

fn args(i: &mut &[L]) -> Out {
    let mut a: i64 = expr(i)?;
    while opt(tok(L::Comma)).parse_next(i)?.is_some() {
        a = mix(16, a, expr(i)?);
    }
    Ok(a)
}
