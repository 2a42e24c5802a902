#![deny(deprecated)]

use lr_macros::grammar;

grammar! { grammar Unknown; flag Yield; pub all { one<+Yeild> } one { #[when(In)] "x", #[when(Yield)] "y" } }

grammar! { grammar Twice; flag In, In; pub all { one<+In, -In> } one { #[when(In)] "x" } }

grammar! { grammar OnToken; flag In; tokens { Word = r"[a-z]+" } pub all { Word<+In> } }

grammar! {
    grammar Forms;
    flag In;
    pub all {
        #[when(any(In))] "1",
        #[when(not(In, In))] "2",
        #[not_first] "3",
        #[not_first(Missing)] "4",
        all<+>,
    }
}

grammar! { grammar Nothing; flag In; pub all { #[when(In)] "x" } }

grammar! { grammar Idle; flag In, Other; pub all { #[when(In)] "x", #[not_first("x")] "y" } }

grammar! {
    grammar Rivals;
    flag In;
    pub all { one<+In> "," "a", one "," "b" }
    one { "x", #[when(In)] "y" }
}

fn main() {}
