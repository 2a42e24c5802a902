//! JSON.

use common::{JsonTok as T, fold::*};

rusty_lr::lr1! {
    %tokentype T;
    %start Value;
    %token Str T::Str(_); %token Num T::Num(_); %token True T::True; %token False T::False;
    %token Null T::Null; %token LBrace T::LBrace; %token RBrace T::RBrace; %token LBracket T::LBracket;
    %token RBracket T::RBracket; %token Colon T::Colon; %token Comma T::Comma;

    Value(i64)
        : a=Str { let T::Str(a) = a else { unreachable!() }; leaf(1, a) }
        | a=Num { let T::Num(a) = a else { unreachable!() }; leaf(2, a) }
        | True { 3 }
        | False { 4 }
        | Null { 5 }
        | LBrace RBrace { 6 }
        | LBracket RBracket { 7 }
        | LBrace a=Members RBrace { mix(1, a, 0) }
        | LBracket a=Items RBracket { mix(2, a, 0) }
        ;

    Members(i64)
        : a=Members Comma b=Member { mix(3, a, b) }
        | Member
        ;

    Member(i64)
        : a=Str Colon b=Value { let T::Str(a) = a else { unreachable!() }; mix(4, num(a), b) }
        ;

    Items(i64)
        : a=Items Comma b=Value { mix(5, a, b) }
        | Value
        ;
}

/// The checksum, or `None` on a syntax error.
pub fn parse(tokens: impl Iterator<Item = T>) -> Option<i64> {
    let mut context: ValueContext = ValueContext::with_default_userdata();
    for token in tokens {
        context.feed(token).ok()?;
    }
    Some(context.accept().ok()?.0)
}
