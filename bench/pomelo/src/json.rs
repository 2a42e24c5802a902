//! JSON.

use common::JsonTok as T;

pomelo::pomelo! {
    %include { use common::fold::*; }
    %stack_size 0;
    %type Str u32; %type Num u32; %type start i64; %type value i64; %type members i64; %type member i64;
    %type items i64;

    start ::= value;
    value ::= Str(a) { leaf(1, a) }
    value ::= Num(a) { leaf(2, a) }
    value ::= True { 3 }
    value ::= False { 4 }
    value ::= Null { 5 }
    value ::= LBrace RBrace { 6 }
    value ::= LBracket RBracket { 7 }
    value ::= LBrace members(a) RBrace { mix(1, a, 0) }
    value ::= LBracket items(a) RBracket { mix(2, a, 0) }
    members ::= members(a) Comma member(b) { mix(3, a, b) }
    members ::= member;
    member ::= Str(a) Colon value(b) { mix(4, num(a), b) }
    items ::= items(a) Comma value(b) { mix(5, a, b) }
    items ::= value;
}

/// The checksum, or `None` on a syntax error.
pub fn parse(tokens: impl Iterator<Item = T>) -> Option<i64> {
    use parser::Token as P;
    let mut parser: parser::Parser = parser::Parser::new();
    for token in tokens {
        #[rustfmt::skip]
        let token: parser::Token = match token {
            T::Str(n) => P::Str(n), T::Num(n) => P::Num(n), T::True => P::True, T::False => P::False,
            T::Null => P::Null, T::LBrace => P::LBrace, T::RBrace => P::RBrace,
            T::LBracket => P::LBracket, T::RBracket => P::RBracket, T::Colon => P::Colon,
            T::Comma => P::Comma, T::Bad => return None,
        };
        parser.parse(token).ok()?;
    }
    parser.end_of_input().ok()
}
