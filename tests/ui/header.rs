use lr_macros::grammar;

grammar! { grammar Unbounded<N>; pub all: N { "a" => N::default() } }

grammar! { #[runtime] grammar Pathless; pub all { "a" } }

grammar! { grammar NoErrorType; pub all: u8 { a:"1" => a.parse()? } }

grammar! { grammar NoErrorToReturn; pub all: u8 { "1" => return Err("no") } }

fn main() {}
