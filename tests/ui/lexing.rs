use lr_macros::grammar;

grammar! { grammar Tie; tokens { Hex = r"[0-9a-f]+", Dec = r"[0-9]+" } pub all { "hex" Hex, "dec" Dec } }

grammar! { grammar Huge; tokens { Far = r"[ab]*a[ab]{30}" } pub all { Far } }

grammar! { grammar Modes; tokens { #[enter(Txet)] "<", mode Text { #[leave] ">" } } pub all { "<" ">" } }

grammar! { grammar Skipped; tokens { soft skip " ", #[priority(high)] A = r"a" } pub all { A } }

grammar! { grammar Misplaced; #[bytes] tokens for u8 { A = 1 } #[ignore_case] pub all { A } }

grammar! { grammar NotBytes; tokens { High = r"(?-u)\xff" } pub all { High } }

fn one_argument(_rest: &str) -> Option<usize> { None }

grammar! { grammar Scanner; tokens { #[scan(one_argument)] skip "/*" } pub all { "a" } }

grammar! { grammar NoAction; tokens { Num: u8 = r"[0-9]+" } pub all: u8 { Num } }

grammar! { grammar Unreachable; pub all { "a" } other { "while" } }

fn main() {}
