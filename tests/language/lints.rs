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

grammar! {
    /// Values that clippy would refuse in a signature or an enum that the user wrote.
    pub grammar Signatures;

    /// Nine bindings.
    pub many: usize { a:"x" b:"x" c:"x" d:"x" e:"x" f:"x" g:"x" h:"x" i:"x" => [a, b, c, d, e, f, g, h, i].len() }
    /// Values that are only read.
    pub read: usize {
        a:boxed b:large c:"z"* d:flag e:flag f:flag g:flag => *a + b.len() + c.len() + [d, e, f, g].len()
    }
    boxed: Box<usize> { "x" => Box::new(1) }
    large: [u8; 1000] { "y" => [0; 1000] }
    flag: bool { "!" => true }
}

#[test]
fn the_strict_grammars_parse() {
    check(|s| FromText::named().parse(s), &[("a: 1 2", r#"("a", [1, 2])"#)]);
    check(|s| FromTokens::marks().parse(s.chars()), &[("!!!", "3")]);
    check(|s| Signatures::many().parse(s), &[("xxxxxxxxx", "9")]);
    check(|s| Signatures::read().parse(s), &[("xyz!!!!", "1006")]);
}
