//! Arithmetic in three layers.

use common::ExprTok as T;

pomelo::pomelo! {
    %include { use common::fold::*; }
    %stack_size 0;
    %type Num u32; %type start i64; %type expr i64; %type term i64; %type factor i64;

    start ::= expr;
    expr ::= expr(a) Plus term(b) { add(a, b) }
    expr ::= expr(a) Minus term(b) { sub(a, b) }
    expr ::= term;
    term ::= term(a) Star factor(b) { mul(a, b) }
    term ::= factor;
    factor ::= Num(a) { num(a) }
    factor ::= LParen expr(a) RParen { a }
    factor ::= Minus factor(a) { neg(a) }
}

/// The checksum, or `None` on a syntax error.
pub fn parse(tokens: impl Iterator<Item = T>) -> Option<i64> {
    use parser::Token as P;
    let mut parser: parser::Parser = parser::Parser::new();
    for token in tokens {
        #[rustfmt::skip]
        let token: parser::Token = match token {
            T::Num(n) => P::Num(n), T::Plus => P::Plus, T::Minus => P::Minus, T::Star => P::Star,
            T::LParen => P::LParen, T::RParen => P::RParen,
        };
        parser.parse(token).ok()?;
    }
    parser.end_of_input().ok()
}
