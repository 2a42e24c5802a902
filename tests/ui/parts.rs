#![deny(deprecated)]

use lr_macros::grammar;

grammar! {
    part Base(log: &mut Vec<u8>);
    tokens { Word = r"[a-z]+", #[enter(Inner)] "<", mode Inner: Main { #[leave] ">" } }
    precedence { left "+"; }
    pub sum { sum "+" sum, atom, list<Word> }
    atom { Word => log.push(1) }
    list<X> { "<" X ">" }
}

grammar! { grammar Again(log: &mut Vec<u8>); use Base; atom { "1" } }

grammar! { grammar Misspelled(log: &mut Vec<u8>); use Base; extend atm { "1" } replace other { "2" } }

grammar! { grammar Head(log: &mut Vec<u8>); use Base; extend atom: u8 { "1" } extend list<Y> { "2" Y } }

grammar! { grammar Lacking; use Base; }

grammar! { grammar Owned(log: Vec<u8>); use Base; }

grammar! { grammar Levels(log: &mut Vec<u8>); use Base; precedence { right "-" with "+"; left "*" above "/"; } }

grammar! { grammar OwnTokens(log: &mut Vec<u8>); use Base; tokens { mode Inner: Other {} mode Other {} } }

grammar! { part One; use Base; replace atom { "1" } }

grammar! { part Two; use Base; replace atom { "2" } }

grammar! { grammar Both(log: &mut Vec<u8>); use One; use Two; }

grammar! { #[algorithm(lalr)] part Options; }

grammar! { part Broken; rule { "a" -> 1 } }

grammar! { grammar UsesBroken; use Broken; pub all { rule } }

grammar! { part Spare; spare { "a" } }

grammar! { grammar UsesSpare; use Spare; pub all { "b" } }

grammar! { grammar Several; use crate::{One, Two}; pub all { "b" } }

fn main() {}
