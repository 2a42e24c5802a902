// Patterns and literals that the lexer cannot be built from.

use lr_macros::grammar;

grammar! {
    grammar Patterns;

    tokens {
        skip r"\s*",
        Digits = r"[0-9]*",
        Unclosed = r"[a-z",
        Anchored = r"^#",
        Boundary = r"if\b",
        Property = r"\p{Nonsense}",
    }

    pub start { Digits Unclosed Anchored Boundary Property "" }
}

grammar! {
    grammar Tie;
    tokens { Decimal = r"[0-9]+", Hex = r"[0-9a-f]+" }
    pub start { Decimal, Hex }
}

fn main() {}
