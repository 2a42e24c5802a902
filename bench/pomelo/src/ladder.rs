//! Statements over a dozen layers of operators.

use common::LadderTok as T;

pomelo::pomelo! {
    %include { use common::fold::*; }
    %stack_size 0;
    %type Num u32; %type Id u32; %type start i64; %type stmts i64; %type stmt i64; %type block i64;
    %type expr i64; %type or i64; %type and i64; %type bit_or i64; %type bit_xor i64; %type bit_and i64;
    %type equality i64; %type relation i64; %type shift i64; %type sum i64; %type product i64;
    %type unary i64; %type postfix i64; %type args i64; %type primary i64;

    start ::= stmts;
    stmts ::= stmts(a) stmt(b) { mix(1, a, b) }
    stmts ::= stmt;
    stmt ::= expr(a) Semi { mix(2, a, 0) }
    stmt ::= Let Id(a) Assign expr(b) Semi { mix(3, num(a), b) }
    stmt ::= Return expr(a) Semi { mix(4, a, 0) }
    stmt ::= If LParen expr(a) RParen block(b) { mix(5, a, b) }
    stmt ::= If LParen expr(a) RParen block(b) Else block(c) { mix(6, mix(5, a, b), c) }
    stmt ::= While LParen expr(a) RParen block(b) { mix(7, a, b) }
    block ::= LBrace RBrace { 0 }
    block ::= LBrace stmts(a) RBrace { mix(8, a, 0) }
    expr ::= or(a) Assign expr(b) { mix(9, a, b) }
    expr ::= or;
    or ::= or(a) OrOr and(b) { mix(20, a, b) }
    or ::= and;
    and ::= and(a) AndAnd bit_or(b) { mix(21, a, b) }
    and ::= bit_or;
    bit_or ::= bit_or(a) Pipe bit_xor(b) { mix(22, a, b) }
    bit_or ::= bit_xor;
    bit_xor ::= bit_xor(a) Caret bit_and(b) { mix(23, a, b) }
    bit_xor ::= bit_and;
    bit_and ::= bit_and(a) Amp equality(b) { mix(24, a, b) }
    bit_and ::= equality;
    equality ::= equality(a) EqEq relation(b) { mix(25, a, b) }
    equality ::= equality(a) NotEq relation(b) { mix(26, a, b) }
    equality ::= relation;
    relation ::= relation(a) Lt shift(b) { mix(27, a, b) }
    relation ::= relation(a) Gt shift(b) { mix(28, a, b) }
    relation ::= shift;
    shift ::= shift(a) Shl sum(b) { mix(29, a, b) }
    shift ::= shift(a) Shr sum(b) { mix(30, a, b) }
    shift ::= sum;
    sum ::= sum(a) Plus product(b) { mix(31, a, b) }
    sum ::= sum(a) Minus product(b) { mix(32, a, b) }
    sum ::= product;
    product ::= product(a) Star unary(b) { mix(33, a, b) }
    product ::= product(a) Slash unary(b) { mix(34, a, b) }
    product ::= unary;
    unary ::= Minus unary(a) { mix(10, a, 0) }
    unary ::= Bang unary(a) { mix(11, a, 0) }
    unary ::= postfix;
    postfix ::= postfix(a) LParen RParen { mix(12, a, 0) }
    postfix ::= postfix(a) LParen args(b) RParen { mix(13, a, b) }
    postfix ::= postfix(a) LBracket expr(b) RBracket { mix(14, a, b) }
    postfix ::= postfix(a) Dot Id(b) { mix(15, a, num(b)) }
    postfix ::= primary;
    args ::= args(a) Comma expr(b) { mix(16, a, b) }
    args ::= expr;
    primary ::= Num(a) { leaf(1, a) }
    primary ::= Id(a) { leaf(2, a) }
    primary ::= LParen expr(a) RParen { a }
}

/// The checksum, or `None` on a syntax error.
pub fn parse(tokens: impl Iterator<Item = T>) -> Option<i64> {
    use parser::Token as P;
    let mut parser: parser::Parser = parser::Parser::new();
    for token in tokens {
        #[rustfmt::skip]
        let token: parser::Token = match token {
            T::Num(n) => P::Num(n), T::Id(n) => P::Id(n), T::OrOr => P::OrOr, T::AndAnd => P::AndAnd,
            T::Pipe => P::Pipe, T::Caret => P::Caret, T::Amp => P::Amp, T::EqEq => P::EqEq,
            T::NotEq => P::NotEq, T::Lt => P::Lt, T::Gt => P::Gt, T::Shl => P::Shl, T::Shr => P::Shr,
            T::Plus => P::Plus, T::Minus => P::Minus, T::Star => P::Star, T::Slash => P::Slash,
            T::Bang => P::Bang, T::Assign => P::Assign, T::Dot => P::Dot, T::Comma => P::Comma,
            T::Semi => P::Semi, T::LParen => P::LParen, T::RParen => P::RParen,
            T::LBracket => P::LBracket, T::RBracket => P::RBracket, T::LBrace => P::LBrace,
            T::RBrace => P::RBrace, T::Let => P::Let, T::Return => P::Return, T::If => P::If,
            T::Else => P::Else, T::While => P::While,
        };
        parser.parse(token).ok()?;
    }
    parser.end_of_input().ok()
}
