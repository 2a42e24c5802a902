//! Recursive descent (precedence climbing for the ladder): no depth limit, no error detail.

use common::{Entry, ExprTok as E, JsonTok as J, LadderTok as L, fold::*, lex_json};

struct Cursor<I: Iterator> {
    rest: I,
    token: Option<I::Item>,
}

impl<T: Copy + PartialEq, I: Iterator<Item = T>> Cursor<I> {
    fn all(mut rest: I, rule: impl Fn(&mut Self) -> Option<i64>) -> Option<i64> {
        let mut cursor: Self = Cursor { token: rest.next(), rest };
        rule(&mut cursor).filter(|_| cursor.token.is_none())
    }
    #[inline(always)]
    fn bump(&mut self) -> Option<T> {
        std::mem::replace(&mut self.token, self.rest.next())
    }
    #[inline(always)]
    fn eat(&mut self, token: T) -> bool {
        self.token == Some(token) && self.bump().is_some()
    }
    #[inline(always)]
    fn then(&mut self, value: i64, token: T) -> Option<i64> {
        self.eat(token).then_some(value)
    }
}

fn sum(c: &mut Cursor<impl Iterator<Item = E>>) -> Option<i64> {
    let mut a: i64 = term(c)?;
    loop {
        if c.eat(E::Plus) {
            a = add(a, term(c)?);
        } else if c.eat(E::Minus) {
            a = sub(a, term(c)?);
        } else {
            return Some(a);
        }
    }
}

#[inline(always)]
fn term(c: &mut Cursor<impl Iterator<Item = E>>) -> Option<i64> {
    let mut a: i64 = factor(c)?;
    while c.eat(E::Star) {
        a = mul(a, factor(c)?);
    }
    Some(a)
}

#[inline(always)]
fn factor(c: &mut Cursor<impl Iterator<Item = E>>) -> Option<i64> {
    match c.bump()? {
        E::Num(n) => Some(num(n)),
        E::LParen => sum(c).and_then(|a| c.then(a, E::RParen)),
        E::Minus => negated(c),
        _ => None,
    }
}

/// A function of its own, so that `factor` does not call itself and can be inlined.
fn negated(c: &mut Cursor<impl Iterator<Item = E>>) -> Option<i64> {
    Some(neg(factor(c)?))
}

fn stmts(c: &mut Cursor<impl Iterator<Item = L>>) -> Option<i64> {
    let mut a: i64 = stmt(c)?;
    while !matches!(c.token, None | Some(L::RBrace)) {
        a = mix(1, a, stmt(c)?);
    }
    Some(a)
}

fn stmt(c: &mut Cursor<impl Iterator<Item = L>>) -> Option<i64> {
    Some(match c.token? {
        L::Let => {
            c.bump();
            let L::Id(name) = c.bump()? else { return None };
            mix(3, c.then(num(name), L::Assign)?, expr_then(c, L::Semi)?)
        }
        L::Return => {
            c.bump();
            mix(4, expr_then(c, L::Semi)?, 0)
        }
        keyword @ (L::If | L::While) => {
            c.bump();
            c.then(0, L::LParen)?;
            let (a, b): (i64, i64) = (expr_then(c, L::RParen)?, block(c)?);
            match keyword {
                L::While => mix(7, a, b),
                _ if c.eat(L::Else) => mix(6, mix(5, a, b), block(c)?),
                _ => mix(5, a, b),
            }
        }
        _ => mix(2, expr_then(c, L::Semi)?, 0),
    })
}

fn block(c: &mut Cursor<impl Iterator<Item = L>>) -> Option<i64> {
    c.then(0, L::LBrace)?;
    if c.eat(L::RBrace) { Some(0) } else { stmts(c).and_then(|a| c.then(mix(8, a, 0), L::RBrace)) }
}

#[inline(always)]
fn expr_then(c: &mut Cursor<impl Iterator<Item = L>>, close: L) -> Option<i64> {
    climb(c, 1).and_then(|a| c.then(a, close))
}

fn climb(c: &mut Cursor<impl Iterator<Item = L>>, min: u8) -> Option<i64> {
    let mut a: i64 = unary(c)?;
    while let Some(token) = c.token {
        #[rustfmt::skip]
        let (level, tag): (u8, u8) = match token {
            L::Assign => (1, 9), L::OrOr => (2, 20), L::AndAnd => (3, 21), L::Pipe => (4, 22),
            L::Caret => (5, 23), L::Amp => (6, 24), L::EqEq => (7, 25), L::NotEq => (7, 26),
            L::Lt => (8, 27), L::Gt => (8, 28), L::Shl => (9, 29), L::Shr => (9, 30),
            L::Plus => (10, 31), L::Minus => (10, 32), L::Star => (11, 33), L::Slash => (11, 34),
            _ => (0, 0),
        };
        if level < min {
            break;
        }
        c.bump();
        a = mix(tag as i64, a, climb(c, level + (level > 1) as u8)?);
    }
    Some(a)
}

fn prefixed(c: &mut Cursor<impl Iterator<Item = L>>, tag: i64) -> Option<i64> {
    Some(mix(tag, unary(c)?, 0))
}

#[inline(always)]
fn unary(c: &mut Cursor<impl Iterator<Item = L>>) -> Option<i64> {
    let mut a: i64 = match c.bump()? {
        L::Id(n) => leaf(2, n),
        L::Num(n) => leaf(1, n),
        L::LParen => expr_then(c, L::RParen)?,
        L::Minus => return prefixed(c, 10),
        L::Bang => return prefixed(c, 11),
        _ => return None,
    };
    loop {
        a = if c.eat(L::Dot) {
            let L::Id(name) = c.bump()? else { return None };
            mix(15, a, num(name))
        } else if c.eat(L::LBracket) {
            mix(14, a, expr_then(c, L::RBracket)?)
        } else if !c.eat(L::LParen) {
            return Some(a);
        } else if c.eat(L::RParen) {
            mix(12, a, 0)
        } else {
            let mut args: i64 = climb(c, 1)?;
            while c.eat(L::Comma) {
                args = mix(16, args, climb(c, 1)?);
            }
            c.then(mix(13, a, args), L::RParen)?
        };
    }
}

/// JSON needs no lookahead slot: each rule receives its first token.
#[inline(always)]
fn value(first: J, rest: &mut impl Iterator<Item = J>) -> Option<i64> {
    match first {
        J::Str(n) => Some(leaf(1, n)),
        J::Num(n) => Some(leaf(2, n)),
        J::True => Some(3),
        J::False => Some(4),
        J::Null => Some(5),
        J::LBrace => object(rest),
        J::LBracket => array(rest),
        _ => None,
    }
}

#[inline(always)]
fn member(first: J, rest: &mut impl Iterator<Item = J>) -> Option<i64> {
    let (J::Str(key), J::Colon) = (first, rest.next()?) else { return None };
    Some(mix(4, num(key), value(rest.next()?, rest)?))
}

fn object(rest: &mut impl Iterator<Item = J>) -> Option<i64> {
    let mut a: i64 = match rest.next()? {
        J::RBrace => return Some(6),
        first => member(first, rest)?,
    };
    loop {
        match rest.next()? {
            J::Comma => a = mix(3, a, member(rest.next()?, rest)?),
            J::RBrace => return Some(mix(1, a, 0)),
            _ => return None,
        }
    }
}

fn array(rest: &mut impl Iterator<Item = J>) -> Option<i64> {
    let mut a: i64 = match rest.next()? {
        J::RBracket => return Some(7),
        first => value(first, rest)?,
    };
    loop {
        match rest.next()? {
            J::Comma => a = mix(5, a, value(rest.next()?, rest)?),
            J::RBracket => return Some(mix(2, a, 0)),
            _ => return None,
        }
    }
}

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = &[Entry {
    name: "hand-written",
    expr: Some(|t| Cursor::all(t.iter().copied(), sum)),
    ladder: Some(|t| Cursor::all(t.iter().copied(), stmts)),
    tree: None,
    json: Some(|s| {
        let mut tokens = lex_json(s);
        value(tokens.next()?, &mut tokens).filter(|_| tokens.next().is_none())
    }),
}];
