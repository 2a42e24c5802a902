//! JSON twice: fed by logos, and with the built-in lexer on the same patterns.

use common::{JsonTok as T, fold::*};
use lr_macros::grammar;

grammar! {
    pub grammar FromTokens;

    tokens for T {
        Str: u32 = T::Str(n) => n,
        Num: u32 = T::Num(n) => n,
        "true" = T::True,
        "false" = T::False,
        "null" = T::Null,
        "{" = T::LBrace,
        "}" = T::RBrace,
        "[" = T::LBracket,
        "]" = T::RBracket,
        ":" = T::Colon,
        "," = T::Comma,
    }

    pub value: i64 {
        a:Str => leaf(1, a),
        a:Num => leaf(2, a),
        "true" => 3,
        "false" => 4,
        "null" => 5,
        "{" "}" => 6,
        "[" "]" => 7,
        "{" a:members "}" => mix(1, a, 0),
        "[" a:items "]" => mix(2, a, 0),
    }

    members: i64 {
        a:members "," b:member => mix(3, a, b),
        member,
    }

    member: i64 {
        a:Str ":" b:value => mix(4, num(a), b),
    }

    items: i64 {
        a:items "," b:value => mix(5, a, b),
        value,
    }
}

grammar! {
    pub grammar FromText;

    tokens {
        skip r"[ \t\r\n]+",
        Str: u32 = text @ r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# => text.len() as u32,
        Num: u32 = text @ r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => text.len() as u32,
    }

    pub value: i64 {
        a:Str => leaf(1, a),
        a:Num => leaf(2, a),
        "true" => 3,
        "false" => 4,
        "null" => 5,
        "{" "}" => 6,
        "[" "]" => 7,
        "{" a:members "}" => mix(1, a, 0),
        "[" a:items "]" => mix(2, a, 0),
    }

    members: i64 {
        a:members "," b:member => mix(3, a, b),
        member,
    }

    member: i64 {
        a:Str ":" b:value => mix(4, num(a), b),
    }

    items: i64 {
        a:items "," b:value => mix(5, a, b),
        value,
    }
}
