// Text that is not the grammar language.

use lr_macros::grammar;

grammar! {
    pub start { "a" }
}

grammar! {
    grammar Suffix;
    pub expr { "("expr ")", "1" }
}

grammar! {
    grammar Associativity;
    precedence { lfet "+"; }
    pub start { "1" "+" "1" }
}

grammar! {
    grammar PatternInRule;
    pub start { r"[0-9]+" }
}

grammar! {
    grammar Attribute;
    pub start { #[perc(NEG)] "1" }
}

grammar! {
    grammar MissingComma;
    pub start: u8 {
        "a" => 1
        "b" => 2,
    }
}

grammar! {
    grammar UndeclaredLiteral;
    tokens for char { "+" = '+' }
    pub start { "+" "-" }
}

fn main() {}
