//! Where an action ends, and how it fails.

use crate::check;
use lr_macros::grammar;
use std::collections::HashMap;

#[test]
fn an_action_ends_as_a_match_arm_does() {
    grammar! {
        grammar Ends;
        pub value: usize {
            "a" => HashMap::<u8, u8>::new().len(),
            "b" => [1, 2].into_iter().fold(0, |a, b| a ^ b),
            "c" n:one => n as u8 as usize,
            "d" n:one => if n < 2 {
                4
            } else if n > 2 {
                5
            } else {
                6
            }
            "e" n:one => match n {
                1 => 7,
                _ => 8
            }
            (a, b):pair => { a << b | 1 }
            else => 'found: {
                if true {
                    break 'found 9
                }
                0
            }
            "h" => { 10 }
            in => <HashMap<u8, u8>>::new().len(),
            "j" f:closure => f(1, 2),
            "k" less:less => usize::from(less),
            "l" => "x".parse::<usize>().ok().and_then(|n| Some(n.checked_sub(1)? + 2)).unwrap_or(11),
            "m" => { 12 }
            => 13
        }
        one: usize { => 1 }
        less: bool { n:one => n < 2, "!" n:one => n > 2 }
        pair: (usize, usize) { "f" one one }
        closure: fn(usize, usize) -> usize {
            => |a, b| -> usize { a + b },
        }
        else { "g" }
        in { "i" }
    }
    let values = "a b c d e f g h i j k k! l m ".split(' ').map(|s| Ends::value().parse(s).unwrap());
    assert_eq!(values.collect::<Vec<_>>(), [0, 3, 1, 4, 7, 3, 9, 10, 0, 3, 1, 0, 11, 12, 13]);
}

#[test]
fn an_action_fails_at_its_own_alternative() {
    macro_rules! bail {
        ($message:literal) => {
            return Err($message.into())
        };
    }
    grammar! {
        grammar Fails;
        type Error = String;
        tokens { skip " " }
        pub outer: u8 { "<" inner ">" }
        #[inline]
        inner: u8 { "r" "r" => return Err("r".into()), "b" => bail!("b"), "q" => None.ok_or("q")?, "k" => 1 }
    }
    let cases = [("< r r >", "Action at 2..5"), ("< b >", "Action at 2..3"), ("<q>", "Action at 1..2"), ("<k>", "1")];
    check(|s| Fails::outer().parse(s), &cases);
}

#[test]
fn keywords_name_rules() {
    grammar! {
        grammar Keywords;
        pub type: u8 { n:fn use grammar self => n }
        pub fn: u8 { "f" r#match => 1 }
        use { "u" }
        grammar { "g" }
        self { () }
        match { "m" }
    }
    check(|s| Keywords::r#type().parse(s), &[("fmug", "1")]);
    check(|s| Keywords::r#fn().parse(s), &[("fm", "1")]);
}
