//! Our parser for `ladder`, building a tree of 200-byte values with spans.

use common::{Entry, LadderTok as T, tree::*};
use lr_macros::grammar;

/// The rows of this contestant.
pub const ENTRIES: &[Entry] = &[Entry { name: "lr", tree: Some(parse), ..Entry::NONE }];

/// Builds the tree, and drops it.
pub fn parse(tokens: &[T]) -> Option<i64> {
    Some(checksum(&Ladder::stmts().parse(spanned(tokens)).ok()?))
}

grammar! {
    grammar Ladder;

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

    pub stmts: Vec<Node> {
        a:stmts b:stmt => append(a, b),
        a:stmt => vec![a],
    }

    stmt: Node {
        span @ a:expr ";" => unary(2, span, a),
        span @ "let" a:Id "=" b:expr ";" => binary(3, span, leaf(2, span, a), b),
        span @ "return" a:expr ";" => unary(4, span, a),
        span @ "if" "(" a:expr ")" b:block => binary(5, span, a, b),
        span @ "if" "(" a:expr ")" b:block "else" c:block => binary(6, span, binary(5, span, a, b), c),
        span @ "while" "(" a:expr ")" b:block => binary(7, span, a, b),
    }

    block: Node {
        span @ "{" "}" => list(8, span, Vec::new()),
        span @ "{" a:stmts "}" => list(8, span, a),
    }

    expr: Node {
        span @ a:or "=" b:expr => binary(9, span, a, b),
        or,
    }

    or: Node {
        span @ a:or "||" b:and => binary(20, span, a, b),
        and,
    }

    and: Node {
        span @ a:and "&&" b:bit_or => binary(21, span, a, b),
        bit_or,
    }

    bit_or: Node {
        span @ a:bit_or "|" b:bit_xor => binary(22, span, a, b),
        bit_xor,
    }

    bit_xor: Node {
        span @ a:bit_xor "^" b:bit_and => binary(23, span, a, b),
        bit_and,
    }

    bit_and: Node {
        span @ a:bit_and "&" b:equality => binary(24, span, a, b),
        equality,
    }

    equality: Node {
        span @ a:equality "==" b:relation => binary(25, span, a, b),
        span @ a:equality "!=" b:relation => binary(26, span, a, b),
        relation,
    }

    relation: Node {
        span @ a:relation "<" b:shift => binary(27, span, a, b),
        span @ a:relation ">" b:shift => binary(28, span, a, b),
        shift,
    }

    shift: Node {
        span @ a:shift "<<" b:sum => binary(29, span, a, b),
        span @ a:shift ">>" b:sum => binary(30, span, a, b),
        sum,
    }

    sum: Node {
        span @ a:sum "+" b:product => binary(31, span, a, b),
        span @ a:sum "-" b:product => binary(32, span, a, b),
        product,
    }

    product: Node {
        span @ a:product "*" b:unary => binary(33, span, a, b),
        span @ a:product "/" b:unary => binary(34, span, a, b),
        unary,
    }

    unary: Node {
        span @ "-" a:unary => unary(10, span, a),
        span @ "!" a:unary => unary(11, span, a),
        postfix,
    }

    postfix: Node {
        span @ a:postfix "(" ")" => unary(12, span, a),
        span @ a:postfix "(" b:args ")" => binary(13, span, a, list(16, span, b)),
        span @ a:postfix "[" b:expr "]" => binary(14, span, a, b),
        span @ a:postfix "." b:Id => binary(15, span, a, leaf(2, span, b)),
        primary,
    }

    args: Vec<Node> {
        a:args "," b:expr => append(a, b),
        a:expr => vec![a],
    }

    primary: Node {
        span @ a:Num => leaf(1, span, a),
        span @ a:Id => leaf(2, span, a),
        "(" a:expr ")" => a,
    }
}
