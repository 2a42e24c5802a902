//! JSON.

use crate::Fold;
use common::{JsonTok as T, fold::*};

gazelle_macros::gazelle! {
    grammar syntax {
        start value;
        terminals { STR: _, NUM: _, TRUE, FALSE, NULL, LBRACE, RBRACE, LBRACKET, RBRACKET, COLON, COMMA }

        value = STR => str
              | NUM => num
              | TRUE => yes
              | FALSE => no
              | NULL => null
              | LBRACE RBRACE => empty_object
              | LBRACKET RBRACKET => empty_array
              | LBRACE members RBRACE => object
              | LBRACKET items RBRACKET => array;
        members = members COMMA member => more | member => first;
        member = STR COLON value => pair;
        items = items COMMA value => more | value => first;
    }
}

impl syntax::Types for Fold {
    type Str = u32;
    type Num = u32;
    type Value = i64;
    type Members = i64;
    type Member = i64;
    type Items = i64;
}

actions! {
    Value {
        Str(a) => leaf(1, a),
        Num(a) => leaf(2, a),
        Yes => 3,
        No => 4,
        Null => 5,
        EmptyObject => 6,
        EmptyArray => 7,
        Object(a) => mix(1, a, 0),
        Array(a) => mix(2, a, 0),
    }
    Members { More(a, b) => mix(3, a, b), First(a) => a }
    Member { Pair(a, b) => mix(4, num(a), b) }
    Items { More(a, b) => mix(5, a, b), First(a) => a }
}

/// The checksum, or `None` on a syntax error.
pub fn parse(tokens: impl Iterator<Item = T>) -> Option<i64> {
    use syntax::Terminal as P;
    let mut parser: syntax::Parser<Fold> = syntax::Parser::new();
    for token in tokens {
        #[rustfmt::skip]
        let token: P<Fold> = match token {
            T::Str(n) => P::Str(n), T::Num(n) => P::Num(n), T::True => P::True, T::False => P::False,
            T::Null => P::Null, T::LBrace => P::Lbrace, T::RBrace => P::Rbrace,
            T::LBracket => P::Lbracket, T::RBracket => P::Rbracket, T::Colon => P::Colon,
            T::Comma => P::Comma, T::Bad => return None,
        };
        parser.push(token, &mut Fold).ok()?;
    }
    parser.finish(&mut Fold).ok()
}
