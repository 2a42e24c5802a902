//! Generated code is clean under the strictest usual lints: a warning here fails the build, or clippy.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused_qualifications, rust_2018_idioms, clippy::pedantic)]

use crate::check;
use lr_macros::grammar;

grammar! {
    /// A list of numbers, from text.
    pub grammar FromText;
    type Error = std::num::ParseIntError;

    tokens { skip " ", Num: u32 = text @ r"[0-9]+" => text.parse()?, Name = r"[a-z]+" }

    /// The numbers after a name.
    pub named: (&'input str, Vec<u32>) { Name colon list }
    colon { (), ":" }
    list: Vec<u32> {
        => Vec::new(),
        mut list:list n:Num => {
            list.push(n);
            list
        }
    }
}

grammar! {
    /// A count of marks, from tokens.
    pub grammar FromTokens;

    tokens for char { "!" = '!' }

    /// How many there are.
    pub marks: u32 { => 0, n:marks "!" => n + 1 }
}

#[test]
fn the_strict_grammars_parse() {
    check(|s| FromText::named().parse(s), &[("a: 1 2", r#"("a", [1, 2])"#)]);
    check(|s| FromTokens::marks().parse(s.chars()), &[("!!!", "3")]);
}
