// Every mistake with a name is reported in one build, and the parser stays usable.

use lr_macros::grammar;

grammar! {
    grammar Names;

    tokens {
        Number = r"[0-9]+",
        Word = r"[a-z]+",
        Word = r"[A-Z]+",
    }

    precedence { left "+"; right NEG; left "+"; }

    pub expr {
        expr "+" trem,
        #[prec(NGE)] "-" expr,
        term,
    }
    term { Numbr, Word, something_else }
    term { "(" expr ")" }
    Number { "0" }
}

grammar! {
    grammar Reserved;
    pub start { "a" }
    error { "b" }
}

fn main() {
    let _ = Names::expr().parse("1");
}
