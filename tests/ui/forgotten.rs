// A forgotten `Ok` or type gets a message that says what to write.

use lr_macros::grammar;

grammar! { grammar Bare; pub all: u8 { "a" => { return 1; } } }

grammar! { grammar Nothing; type Error = (); pub all { "a" => if true { return } } }

grammar! { grammar Rule; pub all { "a" => 1_u8 + 2 } }

grammar! { grammar Token; tokens { Word = text @ r"a+" => text.len() } pub all { Word } }

grammar! {
    grammar Used;
    tokens { Digit: u8 = r"1" => 1 }
    pub all: u8 { n:number => n + 1 }
    number { Digit }
}

fn main() {}
