#![deny(deprecated)]

use lr_macros::grammar;

grammar! {
    #[algorithm(glr)] #[tables(small)]
    grammar Unknown;
    pub s { "x" }
}

grammar! {
    #[conflicts(shift_reduce = 2)]
    grammar TooMany;
    pub s { "if" s, "if" s "else" s, "x" }
}

grammar! {
    grammar Idle;
    precedence { left "+"; }
    pub s { #[prefer(shift)] "x" "+" "x" }
}

grammar! {
    grammar Misspelt;
    pub s { #[prefer(go)] "x", #[prefer(shift, "els")] "if" s, "if" s "else" s }
}

grammar! {
    grammar Loops;
    pub s { items "." }
    items { (), items item }
    item { #[prefer(reduce)] (), "x" }
}

fn main() {}
