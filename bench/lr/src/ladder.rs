//! Statements over a dozen layers of operators.

use common::{LadderTok as T, fold::*};
use lr_macros::grammar;

grammar! {
    pub grammar Ladder;

    tokens for T {
        Num: u32 = T::Num(n) => n,
        Id: u32 = T::Id(n) => n,
        "||" = T::OrOr,
        "&&" = T::AndAnd,
        "|" = T::Pipe,
        "^" = T::Caret,
        "&" = T::Amp,
        "==" = T::EqEq,
        "!=" = T::NotEq,
        "<" = T::Lt,
        ">" = T::Gt,
        "<<" = T::Shl,
        ">>" = T::Shr,
        "+" = T::Plus,
        "-" = T::Minus,
        "*" = T::Star,
        "/" = T::Slash,
        "!" = T::Bang,
        "=" = T::Assign,
        "." = T::Dot,
        "," = T::Comma,
        ";" = T::Semi,
        "(" = T::LParen,
        ")" = T::RParen,
        "[" = T::LBracket,
        "]" = T::RBracket,
        "{" = T::LBrace,
        "}" = T::RBrace,
        "let" = T::Let,
        "return" = T::Return,
        "if" = T::If,
        "else" = T::Else,
        "while" = T::While,
    }

    pub stmts: i64 {
        a:stmts b:stmt => mix(1, a, b),
        stmt,
    }

    stmt: i64 {
        a:expr ";" => mix(2, a, 0),
        "let" a:Id "=" b:expr ";" => mix(3, num(a), b),
        "return" a:expr ";" => mix(4, a, 0),
        "if" "(" a:expr ")" b:block => mix(5, a, b),
        "if" "(" a:expr ")" b:block "else" c:block => mix(6, mix(5, a, b), c),
        "while" "(" a:expr ")" b:block => mix(7, a, b),
    }

    block: i64 {
        "{" "}" => 0,
        "{" a:stmts "}" => mix(8, a, 0),
    }

    expr: i64 {
        a:or "=" b:expr => mix(9, a, b),
        or,
    }

    or: i64 {
        a:or "||" b:and => mix(20, a, b),
        and,
    }

    and: i64 {
        a:and "&&" b:bit_or => mix(21, a, b),
        bit_or,
    }

    bit_or: i64 {
        a:bit_or "|" b:bit_xor => mix(22, a, b),
        bit_xor,
    }

    bit_xor: i64 {
        a:bit_xor "^" b:bit_and => mix(23, a, b),
        bit_and,
    }

    bit_and: i64 {
        a:bit_and "&" b:equality => mix(24, a, b),
        equality,
    }

    equality: i64 {
        a:equality "==" b:relation => mix(25, a, b),
        a:equality "!=" b:relation => mix(26, a, b),
        relation,
    }

    relation: i64 {
        a:relation "<" b:shift => mix(27, a, b),
        a:relation ">" b:shift => mix(28, a, b),
        shift,
    }

    shift: i64 {
        a:shift "<<" b:sum => mix(29, a, b),
        a:shift ">>" b:sum => mix(30, a, b),
        sum,
    }

    sum: i64 {
        a:sum "+" b:product => mix(31, a, b),
        a:sum "-" b:product => mix(32, a, b),
        product,
    }

    product: i64 {
        a:product "*" b:unary => mix(33, a, b),
        a:product "/" b:unary => mix(34, a, b),
        unary,
    }

    unary: i64 {
        "-" a:unary => mix(10, a, 0),
        "!" a:unary => mix(11, a, 0),
        postfix,
    }

    postfix: i64 {
        a:postfix "(" ")" => mix(12, a, 0),
        a:postfix "(" b:args ")" => mix(13, a, b),
        a:postfix "[" b:expr "]" => mix(14, a, b),
        a:postfix "." b:Id => mix(15, a, num(b)),
        primary,
    }

    args: i64 {
        a:args "," b:expr => mix(16, a, b),
        expr,
    }

    primary: i64 {
        a:Num => leaf(1, a),
        a:Id => leaf(2, a),
        "(" a:expr ")" => a,
    }
}
