//! The parser's stack: its limits, its move to the heap, and the values on it when a parse ends early.

use crate::check;
use lr_macros::grammar;
use lr_runtime::ErrorKind;
use std::cell::RefCell;
use std::{panic, thread};

thread_local! {
    /// How often each value made on this thread has been dropped.
    static DROPS: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

#[derive(Debug)]
struct Tracked(usize);

impl Tracked {
    fn new() -> Tracked {
        DROPS.with_borrow_mut(|drops| {
            drops.push(0);
            Tracked(drops.len() - 1)
        })
    }
}

impl Drop for Tracked {
    fn drop(&mut self) {
        DROPS.with_borrow_mut(|drops| drops[self.0] += 1);
    }
}

/// Asserts that every value made since the last call was dropped exactly once, and says how many there were.
#[track_caller]
fn dropped_once() -> usize {
    let drops = DROPS.take();
    assert_eq!(drops.iter().enumerate().find(|(_, count)| **count != 1), None, "(value, drops)");
    drops.len()
}

fn explode() -> Tracked {
    panic!("an action panics")
}

grammar! {
    grammar Nest;
    type Error = &'static str;

    tokens {
        Open: Tracked = r"\[" => Tracked::new(),
        BadToken: Tracked = r"E" => Err("token")?,
        PanicToken: Tracked = r"P" => explode(),
    }

    pub nest: Tracked {
        Open inner:nest "]" => inner,
        => Tracked::new(),
        _held:Open Open "e" => Err("rule")?,
        _held:Open Open "p" => explode(),
        BadToken,
        PanicToken,
    }
}

grammar! {
    grammar Depth;
    pub depth: usize { "x" => 0, "[" n:depth "]" => n + 1 }
    pub empties: usize { "x" => 0, nothing nothing "[" n:empties => n + 1 }
    nothing { () }
}

fn nested(depth: usize) -> String {
    format!("{}x{}", "[".repeat(depth), "]".repeat(depth))
}

#[test]
fn the_size_of_the_inline_stack_does_not_change_the_result() {
    for depth in (0..140).chain([10_000]) {
        let input = nested(depth);
        let case = [(input.as_str(), &*depth.to_string())];
        check(|s| Depth::depth().parse(s), &case);
        check(|s| Depth::depth().stack::<0>().parse(s), &case);
        check(|s| Depth::depth().stack::<1>().parse(s), &case);
        check(|s| Depth::depth().stack::<100>().parse(s), &case);
        check(|s| Depth::empties().stack::<4>().parse(s.trim_end_matches(']')), &case);
    }
}

#[test]
fn max_depth_holds_inline_and_on_the_heap() {
    for limit in [10, 64, 1000] {
        let parse = |depth| Depth::depth().max_depth(limit).parse(&nested(depth)).map_err(|error| error.kind());
        assert_eq!(parse(limit - 2), Ok(limit - 2));
        assert_eq!(parse(limit + 1), Err(ErrorKind::TooDeep));
    }
}

#[test]
fn empty_alternatives_count_towards_the_depth() {
    for limit in 0..12 {
        assert_eq!(Depth::empties().max_depth(limit).parse("[[[[x").unwrap_err().kind(), ErrorKind::TooDeep);
    }
}

#[test]
fn ten_million_open_brackets_are_too_deep() {
    assert_eq!(Nest::nest().parse(&"[".repeat(10_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert!(dropped_once().abs_diff(1 << 20) <= 1, "the parse stops at the default limit");
}

#[test]
fn every_value_is_dropped_once_however_the_parse_ends() {
    for depth in [2, 63, 64, 65, 300] {
        let close = "]".repeat(depth);
        for (tail, ending) in [
            (close.as_str(), "Ok"),
            ("]", "UnexpectedEnd"),
            ("][", "UnexpectedToken"),
            ("?", "InvalidToken"),
            ("e", "Action"),
            ("E", "Action"),
            ("p", "panic"),
            ("P", "panic"),
        ] {
            let input = "[".repeat(depth) + tail;
            let ended = match panic::catch_unwind(|| Nest::nest().parse(&input)) {
                Ok(Ok(_)) => "Ok".to_owned(),
                Ok(Err(error)) => format!("{:?}", error.kind()),
                Err(_) => "panic".to_owned(),
            };
            assert_eq!(ended, ending, "on {input}");
            assert!(dropped_once() >= depth, "on {input}");
        }
    }
}

#[test]
fn every_token_is_dropped_once_when_the_lexer_panics() {
    grammar! {
        grammar Owned;
        tokens for Tracked { Item: Tracked = item => item }
        pub list { (), Item list }
    }
    let lexer = (0..).map(|index| if index < 100 { Tracked::new() } else { panic!("the lexer panics") });
    assert!(panic::catch_unwind(|| Owned::list().parse(lexer)).is_err());
    assert_eq!(dropped_once(), 100);
}

/// Makes each name a rule of twenty alternatives, each with an action of its own.
macro_rules! wide_grammar {
    ($($rule:ident $key:literal)*) => {
        wide_grammar!(@ $($rule $key ["a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t"])*);
    };
    (@ $($rule:ident $key:literal [$($letter:literal)*])*) => {
        grammar! {
            grammar Wide;
            pub any: String { "." => String::new(), $($key $rule,)* }
            $($rule: String { $($letter rest:any => [$letter, $key, &rest].concat(),)* })*
        }
    };
}

wide_grammar! {
    a "A" b "B" c "C" d "D" e "E" f "F" g "G" h "H" i "I" j "J" k "K" l "L" m "M"
    n "N" o "O" p "P" q "Q" r "R" s "S" t "T" u "U" v "V" w "W" x "X" y "Y"
}

#[test]
fn five_hundred_productions_parse_on_a_small_thread() {
    let pairs = || ('A'..='Y').flat_map(|key| ('a'..='t').map(move |letter| (key, letter)));
    let input: String = pairs().flat_map(|(key, letter)| [key, letter]).chain(['.']).collect();
    let swapped: String = pairs().flat_map(|(key, letter)| [letter, key]).collect();
    let thread = thread::Builder::new().stack_size(128 * 1024).spawn(move || Wide::any().parse(&input));
    assert_eq!(thread.unwrap().join().unwrap().unwrap(), swapped);
}
