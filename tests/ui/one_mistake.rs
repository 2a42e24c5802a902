//! Each grammar has one mistake, which is one error: the rest of the crate still sees the parser.

use lr_macros::grammar;

fn twice(n: u8) -> u8 { n * 2 }

grammar! {
    grammar Yacc;
    pub sum : sum "+" one | one ;
    pub more: u8 { n:sum "!" => twice(n) }
    one: u8 { "1" => 1 }
}

grammar! {
    grammar YaccActions;
    pub sum : one { $$ = $1; } | sum "+" one { $$ = $1 + $3; } ;
    one: u8 { "1" => 1 }
}

grammar! {
    grammar NoColon;
    one u8 { "1" => 1 }
    pub sum: u8 { n:one => twice(n) }
}

grammar! {
    grammar NoSemicolon;
    type Error = std::num::ParseIntError
    tokens { Num: u8 = text @ r"[0-9]+" => text.parse()? }
    pub sum: u8 { Num }
}

grammar! {
    grammar TokenArrow;
    tokens { Num: u8 = r"[0-9]+" -> 1 }
    pub sum: u8 { n:Num => twice(n) }
}

grammar! {
    grammar TokenEquals;
    tokens { Name => r"[a-z]+" }
    pub sum: usize { name:Name => name.len() }
}

mod hidden_use {
    use std::iter::once;

    lr_macros::grammar! {
        pub grammar Misspelled;
        pub sum: Vec<&'static str> { singel<"1"> }
        single<X>: Vec<X> { x:X => once(x).collect() }
    }
}

fn main() {
    let _: u8 = Yacc::sum().parse("").unwrap() + YaccActions::sum().parse("").unwrap();
    let _: u8 = NoColon::sum().parse("").unwrap() + NoSemicolon::sum().parse("").unwrap();
    let _ = (TokenArrow::sum().parse(""), TokenEquals::sum().parse(""), hidden_use::Misspelled::sum().parse(""));
}
