// Grammars that can parse nothing.

use lr_macros::grammar;

grammar! {
    grammar NoEntry;
    item { "a" }
}

grammar! {
    grammar Endless;
    pub start { "a", list }
    list { list "," "b" }
}

grammar! {
    grammar NoAlternatives;
    pub start {}
}

grammar! {
    grammar Cycle;
    pub start { "a", start }
}

grammar! {
    grammar Bar;
    pub sum: u8 { a:sum "+" => a + 1 | 0 }
}

fn main() {}
