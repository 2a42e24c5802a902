// What a grammar declares and never uses is a warning.

#![deny(warnings)]

use lr_macros::grammar;

grammar! {
    grammar Unused;
    tokens { Number = r"[0-9]+", Word = r"[a-z]+" }
    pub start: u8 { number:Number => 1 }
    orphan { "!" }
}

fn main() {
    let _ = Unused::start().parse("1");
}
