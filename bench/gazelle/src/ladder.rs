//! The same ladder of rules as every other contestant, so Gazelle's run-time `prec` terminals go unused.

use crate::Fold;
use common::{LadderTok as T, fold::*};

gazelle_macros::gazelle! {
    grammar syntax {
        start stmts;
        terminals {
            NUM: _, ID: _, OR_OR, AND_AND, PIPE, CARET, AMP, EQ_EQ, NOT_EQ, LT, GT, SHL, SHR,
            PLUS, MINUS, STAR, SLASH, BANG, ASSIGN, DOT, COMMA, SEMI,
            LPAREN, RPAREN, LBRACKET, RBRACKET, LBRACE, RBRACE, LET, RETURN, IF, ELSE, WHILE
        }

        stmts = stmts stmt => more | stmt => first;
        stmt = expr SEMI => eval
             | LET ID ASSIGN expr SEMI => bind
             | RETURN expr SEMI => ret
             | IF LPAREN expr RPAREN block => if_then
             | IF LPAREN expr RPAREN block ELSE block => if_else
             | WHILE LPAREN expr RPAREN block => repeat;
        block = LBRACE RBRACE => empty | LBRACE stmts RBRACE => full;
        expr = or ASSIGN expr => assign | or => pass;
        or = or OR_OR and => op | and => pass;
        and = and AND_AND bit_or => op | bit_or => pass;
        bit_or = bit_or PIPE bit_xor => op | bit_xor => pass;
        bit_xor = bit_xor CARET bit_and => op | bit_and => pass;
        bit_and = bit_and AMP equality => op | equality => pass;
        equality = equality EQ_EQ relation => eq | equality NOT_EQ relation => ne | relation => pass;
        relation = relation LT shifted => lt | relation GT shifted => gt | shifted => pass;
        // `shift` is a keyword here.
        shifted = shifted SHL sum => shl | shifted SHR sum => shr | sum => pass;
        sum = sum PLUS product => add | sum MINUS product => sub | product => pass;
        product = product STAR unary => mul | product SLASH unary => div | unary => pass;
        unary = MINUS unary => neg | BANG unary => not | postfix => pass;
        postfix = postfix LPAREN RPAREN => empty_call
                | postfix LPAREN args RPAREN => call
                | postfix LBRACKET expr RBRACKET => index
                | postfix DOT ID => field
                | primary => pass;
        args = args COMMA expr => more | expr => first;
        primary = NUM => num | ID => id | LPAREN expr RPAREN => paren;
    }
}

#[rustfmt::skip]
impl syntax::Types for Fold {
    type Num = u32; type Id = u32; type Stmts = i64; type Stmt = i64; type Block = i64;
    type Expr = i64; type Or = i64; type And = i64; type BitOr = i64; type BitXor = i64; type BitAnd = i64;
    type Equality = i64; type Relation = i64; type Shifted = i64; type Sum = i64; type Product = i64;
    type Unary = i64; type Postfix = i64; type Args = i64; type Primary = i64;
}

actions! {
    Stmts { More(a, b) => mix(1, a, b), First(a) => a }
    Stmt {
        Eval(a) => mix(2, a, 0),
        Bind(a, b) => mix(3, num(a), b),
        Ret(a) => mix(4, a, 0),
        IfThen(a, b) => mix(5, a, b),
        IfElse(a, b, c) => mix(6, mix(5, a, b), c),
        Repeat(a, b) => mix(7, a, b),
    }
    Block { Empty => 0, Full(a) => mix(8, a, 0) }
    Expr { Assign(a, b) => mix(9, a, b), Pass(a) => a }
    Or { Op(a, b) => mix(20, a, b), Pass(a) => a }
    And { Op(a, b) => mix(21, a, b), Pass(a) => a }
    BitOr { Op(a, b) => mix(22, a, b), Pass(a) => a }
    BitXor { Op(a, b) => mix(23, a, b), Pass(a) => a }
    BitAnd { Op(a, b) => mix(24, a, b), Pass(a) => a }
    Equality { Eq(a, b) => mix(25, a, b), Ne(a, b) => mix(26, a, b), Pass(a) => a }
    Relation { Lt(a, b) => mix(27, a, b), Gt(a, b) => mix(28, a, b), Pass(a) => a }
    Shifted { Shl(a, b) => mix(29, a, b), Shr(a, b) => mix(30, a, b), Pass(a) => a }
    Sum { Add(a, b) => mix(31, a, b), Sub(a, b) => mix(32, a, b), Pass(a) => a }
    Product { Mul(a, b) => mix(33, a, b), Div(a, b) => mix(34, a, b), Pass(a) => a }
    Unary { Neg(a) => mix(10, a, 0), Not(a) => mix(11, a, 0), Pass(a) => a }
    Postfix {
        EmptyCall(a) => mix(12, a, 0),
        Call(a, b) => mix(13, a, b),
        Index(a, b) => mix(14, a, b),
        Field(a, b) => mix(15, a, num(b)),
        Pass(a) => a,
    }
    Args { More(a, b) => mix(16, a, b), First(a) => a }
    Primary { Num(a) => leaf(1, a), Id(a) => leaf(2, a), Paren(a) => a }
}

/// The checksum, or `None` on a syntax error.
pub fn parse(tokens: impl Iterator<Item = T>) -> Option<i64> {
    use syntax::Terminal as P;
    let mut parser: syntax::Parser<Fold> = syntax::Parser::new();
    for token in tokens {
        #[rustfmt::skip]
        let token: P<Fold> = match token {
            T::Num(n) => P::Num(n), T::Id(n) => P::Id(n), T::OrOr => P::OrOr, T::AndAnd => P::AndAnd,
            T::Pipe => P::Pipe, T::Caret => P::Caret, T::Amp => P::Amp, T::EqEq => P::EqEq,
            T::NotEq => P::NotEq, T::Lt => P::Lt, T::Gt => P::Gt, T::Shl => P::Shl, T::Shr => P::Shr,
            T::Plus => P::Plus, T::Minus => P::Minus, T::Star => P::Star, T::Slash => P::Slash,
            T::Bang => P::Bang, T::Assign => P::Assign, T::Dot => P::Dot, T::Comma => P::Comma,
            T::Semi => P::Semi, T::LParen => P::Lparen, T::RParen => P::Rparen,
            T::LBracket => P::Lbracket, T::RBracket => P::Rbracket, T::LBrace => P::Lbrace,
            T::RBrace => P::Rbrace, T::Let => P::Let, T::Return => P::Return, T::If => P::If,
            T::Else => P::Else, T::While => P::While,
        };
        parser.push(token, &mut Fold).ok()?;
    }
    parser.finish(&mut Fold).ok()
}
