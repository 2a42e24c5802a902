//! Grammars in parts, within one crate. tests/programs/parts.rs has those from another.

use crate::check;
use lr_macros::grammar;

mod arithmetic {
    pub fn number(text: &str) -> i64 {
        text.parse().unwrap()
    }

    lr_macros::grammar! {
        /// Sums and products.
        pub(crate) part Arithmetic;
        tokens { skip " ", Num: i64 = text @ r"[0-9]+" => crate::parts::arithmetic::number(text) }
        precedence {
            left "+";
            left "*";
        }

        pub expr: i64 { a:expr "+" b:expr => a + b, a:expr "*" b:expr => a * b, atom }
        atom: i64 { Num, "(" expr ")" }
    }

    lr_macros::grammar! {
        pub part Minus;
        use Arithmetic;
        tokens { skip " " }
        precedence { left "-" with "+"; }
        extend expr { a:expr "-" b:expr => a - b }
    }

    lr_macros::grammar! {
        pub(super) part Power;
        use self::Arithmetic;
        precedence { right "^" above "*"; }
        extend expr { a:expr "^" b:expr => a.pow(b as u32) }
        extend atom { "zero" => 0 }
    }
}

#[test]
fn a_grammar_extends_and_replaces_the_rules_of_a_part() {
    grammar! {
        grammar Logic;
        use crate::parts::arithmetic::Arithmetic;
        precedence {
            left "||" below "<";
            left "<" below "+";
        }

        extend expr { a:expr "<" b:expr => (a < b).into(), a:expr "||" b:expr => a | b }
        replace atom: i64 { Num, "true" => 1 }
    }
    let cases = [("1 + 2 * 3", "7"), ("true < 1 + 1", "1"), ("4 || 1 < 2", "5"), ("(1)", "InvalidToken at 0..1")];
    check(|text| Logic::expr().parse(text), &cases);
}

#[test]
fn dialects_share_a_part_and_one_that_comes_twice_counts_once() {
    use arithmetic::Minus as Subtraction;
    grammar! {
        grammar Small;
        use Subtraction;
        #[cfg(not(test))]
        use nowhere::Missing;
    }
    grammar! {
        grammar Large;
        use arithmetic::Minus;
        use arithmetic::Power;
        use arithmetic::Arithmetic;
    }
    check(|text| Small::expr().parse(text), &[("9 - 2 + 1 - 3", "5"), ("2 ^ 2", "InvalidToken at 2..3")]);
    check(|text| Large::expr().parse(text), &[("1 - 2 * 2 ^ 3 ^ zero", "-3")]);
    assert_eq!(Large::expr().tree("1 ^ 2").root().name(), "expr");
}

#[test]
fn replace_takes_the_place_of_what_its_block_uses_and_keeps_an_entry_point() {
    grammar! {
        part Ones;
        use arithmetic::Arithmetic;
        replace atom: i64 { "one" => 1 }
    }
    grammar! {
        grammar Beside;
        use arithmetic::Power;
        use Ones;
    }
    grammar! {
        grammar Over;
        use arithmetic::Power;
        use Ones;
        replace expr: i64 { "-" a:atom => -a }
        replace atom: i64 { Num }
    }
    check(|text| Beside::expr().parse(text), &[("one + zero", "1"), ("1", "UnexpectedToken at 0..1")]);
    check(|text| Over::expr().parse(text), &[("-2", "-2"), ("-zero", "InvalidToken at 1..2")]);
}

#[test]
fn a_part_sees_the_parameters_that_it_lists_and_the_names_of_others() {
    fn step() -> u32 {
        10
    }
    grammar! {
        part Logged<N>(log: &mut Vec<u32>, unit: N);
        type Error = &'static str;
        list<X>: Vec<X> { "[" sep<X, ","> "]" }
        item: N {
            Word => {
                macro_rules! all {
                    ($($value:expr),*) => { $(log.push($value);)* };
                }
                all!(1, step());
                unit.clone()
            }
            "!" => Err("no")?,
        }
    }
    grammar! {
        grammar Items<N: Clone>(step: u32, unit: N, log: &mut Vec<u32>);
        use Logged;
        tokens { Word = r"[a-z]+" }
        pub all: (Vec<N>, u32) { items:list<item> => (items, step) }
        extend list<X> { "(" only:X ")" => vec![only] }
    }
    let mut log = Vec::new();
    assert_eq!(Items::all(7, 'u', &mut log).parse("[a,b]"), Ok((vec!['u', 'u'], 7)));
    assert_eq!(Items::all(7, 'u', &mut log).parse("(a)"), Ok((vec!['u'], 7)));
    assert_eq!(log, [1, 10, 1, 10, 1, 10]);
    assert_eq!(Items::all(7, 'u', &mut log).parse("[!]").unwrap_err().to_string(), "no");
}

#[test]
fn modes_layout_flags_forks_and_recovery_are_merged() {
    grammar! {
        part Lines;
        flag Quiet;
        tokens {
            skip r"\s+",
            let letter = r"[a-z]",
            soft "say",
            #[enter(Text)] "<",
            mode Text { #[leave] ">", Chars = r"[^>{]+" }
            layout { newline End; }
        }

        pub lines: Vec<u8> { (line End)* }
        line: u8 {
            #[when(not(Quiet))] "say" "<" piece* ">" => 1,
            #[cfg(test)] first "," "1" => 2,
            #[cfg(not(test))] missing,
            error => 0,
        }
        piece { Chars }
        first { #[fork] Word }
    }
    grammar! {
        grammar Script;
        use Lines;
        tokens {
            Word = r"(?&letter)+",
            #[leave] "}",
            mode Text { #[enter(Main)] "{" }
            layout { brackets "(" ")"; }
        }

        extend piece { "{" Word "}" }
        extend line { second "," "2" => 3, "(" no_space line<+Quiet> ")" }
        second { Word }
    }
    assert_eq!(Script::lines().parse("say <a{ b }>\nx, 1\n(say,\n2)"), Ok(vec![1, 2, 3]));
    let recovered = Script::lines().recover(", , , , , , ,\nx, 2");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![0, 3]), 1));
}

#[test]
fn your_own_tokens_are_merged_and_no_word_is_reserved() {
    grammar! {
        part Signs;
        tokens for char { with = 'w', above = 'a' }
        precedence { left above with below; }
        part: u8 { a:part with b:part => a + b, a:part above b:part => a * b, use }
    }
    grammar! {
        grammar Words;
        use Signs;
        tokens for char { "2" = '2', below = 'b' }
        extend part { a:part below b:part => a - b }
        use: u8 { extend }
        extend: u8 { replace }
        replace: u8 { "2" => 2 }
        pub all: u8 { part }
    }
    assert_eq!(Words::all().parse("2w2a2b2".chars()), Ok(6));
}
