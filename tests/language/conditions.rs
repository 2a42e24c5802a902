//! `#[when]` and `#[cfg]`.

use crate::check;
use lr_macros::grammar;

#[test]
fn when_keeps_an_alternative_for_its_arguments() {
    grammar! {
        grammar Modes;
        tokens { skip " ", Word = r"[a-z]+" }
        pub line: u8 { "1" outer<"all", "x">, "2" outer<"some", "x">, "3" outer<Word, "y">, "4" outer<"some", "y"> }
        outer<Mode, Other>: u8 { inner<Other, Mode> }
        #[inline]
        inner<Other, Mode>: u8 {
            Word => 0,
            #[when(Mode = "all")] "+" => 1,
            #[when(Mode != "all")] "+" => 2,
            #[when(Mode = "some")] #[when(Other != "x")] "-" => 3,
        }
    }
    let refused = "UnexpectedToken at 1..2";
    let cases = [("1+", "1"), ("2+", "2"), ("3+", "2"), ("4-", "3"), ("1-", refused), ("2-", refused), ("3-", refused)];
    check(|text| Modes::line().parse(text), &cases);
    // None of these is a keyword.
    check(|text| Modes::line().parse(text), &[("1 all", "0"), ("1 some", "0"), ("1 x", "0")]);
}

#[test]
fn when_takes_several_literals() {
    grammar! {
        grammar Either;
        pub line: u8 { "1" kind<"a">, "2" kind<"b">, "3" kind<"c"> }
        kind<Mode>: u8 { #[when(Mode = "a" | "b")] "x" => 1, #[when(Mode != "a" | "b")] "x" => 2 }
    }
    check(|text| Either::line().parse(text), &[("1x", "1"), ("2x", "1"), ("3x", "2")]);
}

#[test]
fn a_literal_is_a_token_only_where_it_is_matched() {
    grammar! {
        grammar Signs;
        tokens for char { "+" = '+', "1" = '1', "2" = '2' }
        pub both: (&'static str, &'static str) { "1" signed<"+"> signed<"none"> }
        signed<Sign>: &'static str { #[when(Sign != "none")] sign:Sign "2" => sign, #[when(Sign = "none")] "2" }
    }
    assert_eq!(Signs::both().parse("1+22".chars()), Ok(("+", "2")));
}

#[test]
fn cfg_removes_rules_alternatives_tokens_and_levels() {
    grammar! {
        grammar Chosen;
        tokens {
            #[cfg(test)] skip " ",
            #[cfg(not(test))] skip "_",
            #[cfg(all(test, not(any())))] let digit = r"[0-9]",
            #[cfg(not(test))] let digit = r"[a-f]",
            #[cfg(test)] Digit: i32 = text @ r"(?&digit)" => i32::from(text.as_bytes()[0] - b'0'),
            #[cfg(not(test))] Digit: Unknown = r"(?&digit)" => unknown(),
            #[cfg(test)] #[cfg(false)] "?" "!",
        }
        precedence {
            #[cfg(not(test))] left "-";
            #[cfg(test)] right "-";
        }

        #[cfg(test)]
        pub sum: i32 {
            a:sum "-" b:sum => a - b,
            #[cfg(target_pointer_width = "16")] "(" missing ")" => unknown(),
            #[cfg(not(target_pointer_width = "16"),)] Digit,
        }
        #[cfg(not(test))]
        pub sum: Unknown { missing }
    }
    let cases = [
        ("5 - 3 - 1", "3"),
        ("(", "InvalidToken at 0..1"),
        ("_", "InvalidToken at 0..1"),
        ("?", "InvalidToken at 0..1"),
    ];
    check(|text| Chosen::sum().parse(text), &cases);
}

#[test]
fn cfg_removes_modes_and_entries_of_layout() {
    grammar! {
        grammar Quoted;
        tokens {
            skip r"\s+",
            #[enter(Inner)] "<",
            #[cfg(not(test))]
            mode Unused { "?" }
            #[cfg(not(test))]
            mode Inner: Missing { #[leave] "]" }
            #[cfg(test)]
            mode Inner { #[leave] ">" }
            layout {
                #[cfg(not(test))] newline Other;
                #[cfg(test)] newline End;
                #[cfg(not(test))] brackets "<" ">";
            }
        }
        pub lines: usize { all:("<" ">" End)* => all.len() }
    }
    check(|text| Quoted::lines().parse(text), &[("<>\n<>", "2"), ("<]", "InvalidToken at 1..2")]);
}

#[test]
fn cfg_works_inside_a_macro_and_with_another_path() {
    use lr_macros as renamed;
    enum Token {
        One(u8),
        #[cfg(not(test))]
        Two,
    }
    macro_rules! made {
        ($on:meta, $off:meta, $factor:expr) => {
            grammar! {
                #[macros(renamed)]
                grammar Made(base: u8);
                tokens for Token { One: u8 = Token::One(n) => n, #[cfg($off)] "2" = Token::Two }
                pub number: u8 { #[cfg(all($on))] n:One => base + n * $factor, #[cfg($off)] "2" => 2 }
            }
        };
    }
    made!(any(test, unix), not(test), 1 + 1);
    assert_eq!(Made::number(1).parse([Token::One(3)]), Ok(7));
}
