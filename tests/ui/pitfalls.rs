// Mistakes that still make a parser are warnings, which `#[allow]` silences.

#![deny(warnings)]

use lr_macros::grammar;

grammar! {
    pub grammar Text;
    #[ignore_case]
    tokens {
        skip r"\s+",
        Word = "[a-z]+",
        #[enter(Inner)] "<",
        mode Inner { "+", #[leave] ">" }
    }
    precedence { left "-"; right NEGATE; }
    pub line { "début" Word "+" "<" "+" ">" "\n" }
    pub expr { expr "-" expr, #[prec(NEGATE)] "!" expr, #[prec(NEGATE)] unary<"-">, "1" }
    unary<Op> { Op expr }
}

grammar! {
    pub grammar Own;
    tokens for char { Letter = 'a'..='z', "x" = 'x' }
    pub all { Letter "x" }
}

grammar! {
    #[allow(deprecated)]
    pub grammar Header;
    tokens { skip "\\s+", Word = r"[a-z]+" }
    pub all { "1" }
}

grammar! {
    pub grammar Items;
    tokens { #[allow(deprecated)] skip "\\s+", #[allow(unused)] Word = text @ r"[a-z]+" => {} }
    precedence { #[allow(unused)] left "1"; }
    pub all { #[allow(unused)] #[prefer(shift)] one:"1" => {} }
    #[allow(dead_code)]
    orphan { "2" }
}

fn main() {}
