#![deny(deprecated)]

use lr_macros::grammar;

grammar! { grammar Plain; pub all { #[when(Mode = "a")] "a" } }

grammar! { grammar Misspelled; pub all { one<"a"> } one<Mode> { #[when(Mod = "a")] "x" } }

grammar! {
    grammar Forms;
    pub all { one<"a"> }
    one<Mode> {
        #[when(Mode == "a")] "1",
        #[when(Mode)] "2",
        #[when(Mode = all)] "3",
        #[when(Mode = "a", Mode != "b")] "4",
        #[when] "5",
    }
}

grammar! { grammar Nothing; pub all { "x" one<"al"> } one<Mode> { #[when(Mode = "all")] "x" } }

grammar! { grammar NeverKept; pub all { one<"all"> } one<Mode> { "x", #[when(Mode = "al")] "y" } }

grammar! { grammar OnRule; #[when(Mode = "a")] pub all { "x" } }

grammar! {
    grammar Predicates;
    pub all {
        #[cfg(some(test))] "1",
        #[cfg(not(test, unix))] "2",
        #[cfg(feature = x)] "3",
        #[cfg(test unix)] "4",
        #[cfg] "5",
    }
}

grammar! { grammar NoMode; tokens { #[enter(Inner)] "x", #[cfg(test)] mode Inner { "y" } } pub all { "x" "y" } }

grammar! { grammar Gone; pub all { gone } #[cfg(test)] gone { "x" } }

grammar! { grammar Emptied; pub all { #[cfg(test)] "x" } }

grammar! { grammar StillChecked; pub all: u8 { #[cfg(not(test))] "x" => "one" } }

fn main() {}
