//! Generated code is clean under the strictest usual lints: a warning here fails the build, or clippy.

// To allow one of these in generated code would be an error.
#![forbid(unsafe_code, unused, dead_code, unreachable_code, unreachable_patterns, unused_variables, unused_mut)]
#![forbid(non_snake_case, private_interfaces, private_bounds)]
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

#[derive(Clone, Copy)]
enum Token {
    Number(u32),
    Sign { is_minus: bool },
}

struct Limits {
    limits: u32,
}

fn only_for_an_unused_rule() -> u32 {
    7
}

grammar! {
    /// Code that diverges, a private type, and parameters that are only the names of fields.
    pub grammar Corners(limits: &u32, mut count: u32, scale: u32);
    type Error = ();

    tokens for Token {
        Number: u32 = Token::Number(n) if n < *limits => n,
        Large: u32 = Token::Number(n) => n / scale,
        Sign: bool = Token::Sign { is_minus } => is_minus,
    }

    /// A number.
    pub corners: u32 {
        n:Number => Limits { limits: n }.limits + count,
        Large => return Err(()),
        Sign Sign never => unimplemented!(),
    }
    never { Sign => unimplemented!() }
    /// Nothing calls it.
    pub(crate) unused: Limits { Sign => Limits { limits: only_for_an_unused_rule() } }
}

grammar! {
    grammar Unused;
    tokens for u8 { Any: u8 = byte => byte }
    pub any: u8 { Any }
}

#[test]
fn the_strict_grammars_parse() {
    assert_eq!(Corners::corners(&9, 1, 2).parse([Token::Number(3)]), Ok(4));
    assert!(Corners::corners(&9, 1, 2).parse([Token::Sign { is_minus: true }]).is_err());
    check(|s| FromText::named().parse(s), &[("a: 1 2", r#"("a", [1, 2])"#)]);
    check(|s| FromTokens::marks().parse(s.chars()), &[("!!!", "3")]);
    check(|s| Signatures::many().parse(s), &[("xxxxxxxxx", "9")]);
    check(|s| Signatures::read().parse(s), &[("xyz!!!!", "1006")]);
}
