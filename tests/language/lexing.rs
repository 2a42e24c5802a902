//! Soft tokens, priorities, scanners, modes, `#[ignore_case]` and `#[bytes]`.

#![deny(warnings, clippy::pedantic)]

use crate::check;
use lr_macros::grammar;

#[test]
fn a_keyword_is_reserved_unless_it_is_soft() {
    grammar! {
        grammar Hard;
        tokens { skip " ", Name = r"[a-z]+" }
        pub bind: &'input str { "let" Name "=" "1" }
    }
    grammar! {
        grammar Soft;
        tokens { skip " ", soft "let", Name = r"[a-z]+" }
        pub bind: &'input str { "let" Name "=" "1" }
    }
    check(|s| Hard::bind().parse(s), &[("let let = 1", "UnexpectedToken at 4..7")]);
    check(|s| Soft::bind().parse(s), &[("let let = 1", r#""let""#)]);
}

#[test]
fn a_soft_pattern_or_a_priority_settles_a_tie() {
    grammar! {
        grammar Numbers;
        type Error = std::num::ParseIntError;
        tokens {
            skip " ",
            soft Hex: u32 = text @ r"[0-9a-f]+" => u32::from_str_radix(text, 16)?,
            Dec: u32 = text @ r"[0-9]+" => text.parse()?,
            #[priority(1)] Zeros: u32 = r"0+" => 99,
        }
        pub number: u32 { "hex" Hex, "dec" Dec, "dec" Zeros }
    }
    check(|s| Numbers::number().parse(s), &[("hex 12", "18"), ("dec 12", "12"), ("dec 00", "99")]);
}

#[test]
fn a_soft_shift_closes_two_lists_of_arguments() {
    grammar! {
        grammar Angles;
        tokens { skip " ", soft ">>", Name = r"[A-Za-z]+" }
        pub item: usize { ":" type, Name ">>" Name => 0 }
        type: usize { Name inner:("<" type ">")? => inner.unwrap_or(0) + 1 }
    }
    check(|s| Angles::item().parse(s), &[(": Vec<Vec<T>>", "3"), ("a >> b", "0")]);
}

#[test]
fn a_literal_of_an_unreachable_rule_takes_no_text() {
    grammar! {
        grammar Names;
        tokens { Name = r"[a-z]+" }
        pub name: &'input str { Name }
        _unused { "while" }
    }
    check(|s| Names::name().parse(s), &[("while", r#""while""#)]);
}

fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

#[test]
fn a_scanner_says_where_its_token_ends() {
    grammar! {
        grammar Scanned;
        tokens {
            skip " ",
            #[scan(nested_comment)] skip "/*",
            #[scan(|opening, rest| Some(rest.find(opening)? + opening.len()))] Fenced = r"`+",
        }
        pub all: Vec<&'input str> { Fenced* }
    }
    check(|s| Scanned::all().parse(s), &[("/* a /* b */ c */ ``a`b``", r#"["``a`b``"]"#)]);
    let error = Scanned::all().parse(" /* a /* b */ c").unwrap_err();
    assert_eq!((error.span().start, error.span().end), (1, 3));
}

#[test]
fn a_newline_can_be_a_token_and_the_lexer_backs_up() {
    grammar! {
        grammar Lines;
        tokens { skip r"[ \t]+", Int = r"[0-9]+", Float = r"[0-9]+e[0-9]+", Name = r"[a-z]+" }
        pub lines: Vec<Vec<&'input str>> { ((Int | Float | Name)* "\n")* }
    }
    check(|s| Lines::lines().parse(s), &[("7ex \n\n 7e1\n", r#"[["7", "ex"], [], ["7e1"]]"#)]);
}

#[test]
fn wide_and_counted_patterns_build() {
    grammar! {
        grammar Wide;
        tokens { skip " ", Pair = r"\w+:\w{3,}", Hash = r"[0-9a-f]{40}" }
        pub line: &'input str { Pair, Hash }
    }
    let hash = "0a".repeat(20);
    assert_eq!(Wide::line().parse(&hash).unwrap(), hash);
    check(|s| Wide::line().parse(s), &[("é:ñandú", r#""é:ñandú""#)]);
}

#[test]
fn modes_nest() {
    grammar! {
        grammar Strings;
        tokens {
            skip " ",
            Name = r"[a-z]+",
            #[enter(Text)] Open = "\"",
            #[leave] "}",
            mode Text { Chars = r#"[^"{]+"#, #[enter(Main)] "{", #[leave] Close = "\"" },
        }
        pub value: String { name:Name => name.to_uppercase(), Open parts:part* Close => parts.concat(), "}" value }
        part: String { text:Chars => text.into(), "{" value "}" }
    }
    check(|s| Strings::value().parse(s), &[(r#" "a { "b {c}" } d" "#, r#""a b C d""#), ("} a", r#""A""#)]);
}

#[test]
fn only_literals_ignore_case() {
    grammar! {
        grammar Query;
        #[ignore_case]
        tokens { skip " ", Name = r"[a-z]+" }
        pub query: (&'static str, &'input str) { word:"Select" name:Name => (word, name) }
    }
    check(|s| Query::query().parse(s), &[("sELECT a", r#"("Select", "a")"#), ("select A", "InvalidToken at 7..8")]);
}

#[test]
fn bytes_need_not_be_utf8() {
    fn counted(opening: &[u8], rest: &[u8]) -> Option<usize> {
        Some(usize::from(opening[1])).filter(|&length| length <= rest.len())
    }
    grammar! {
        grammar Binary;
        #[bytes]
        tokens { High = r"[\x80-\xff]+", #[scan(counted)] Blob: &'input [u8] = text @ r"#." => &text[2..] }
        pub all: Vec<&'input [u8]> { sep<(High | Blob), ","> }
    }
    assert_eq!(Binary::all().parse(b"\xff\xfe,#\x02,\xc0").unwrap(), [b"\xff\xfe", b",\xc0"]);
}

/// Were each `a` to start a search to the end of the run, this would take 500 billion steps.
#[test]
fn longest_match_does_not_read_a_long_run_again_and_again() {
    grammar! {
        grammar Run;
        tokens { B = r"a*b" }
        pub count: usize { => 0, n:count "a" => n + 1, n:count B => n + 1 }
    }
    let run = "a".repeat(1_000_000);
    assert_eq!(Run::count().parse(&run).unwrap(), 1_000_000);
    assert_eq!(Run::count().parse(&(run + "baa")).unwrap(), 3);
}

/// A soft token is tried on the whole of a right-recursive list. Without shortcuts these inputs would take hours.
#[test]
fn soft_keywords_used_as_names_take_linear_time() {
    grammar! {
        grammar Query;
        tokens { skip " ", soft "where" "with", Name = r"[a-z]+" }
        pub top: usize { "do" n:list ";" ("where" Name)? ("with" Name)? => n }
        list: usize { Name n:list => n + 1, => 0 }
    }
    let text = format!("do {}; where x", "where with ".repeat(50_000));
    assert_eq!(Query::top().parse(&text), Ok(100_000));
    assert_eq!(Query::top().recover(&text).value, Some(100_000));
    assert_eq!(Query::top().expected_after(&text).count(), 2);
}

/// What was learnt about one deep stack must be forgotten when another takes its place.
#[test]
fn a_soft_token_is_judged_afresh_after_the_stack_changes() {
    grammar! {
        grammar Lists;
        tokens { skip " ", soft "end", Name = r"[a-z]+" }
        pub all: Vec<usize> { ("(" list ")" | "[" list "end" "]")* }
        list: usize { Name n:list => n + 1, => 0 }
    }
    let names = "a ".repeat(200);
    let text = format!("({names} end end) [{names} end] ({names} end)");
    assert_eq!(Lists::all().parse(&text), Ok(vec![202, 200, 201]));
    assert_eq!(Lists::all().recover(&text).value, Some(vec![202, 200, 201]));
}

#[test]
fn a_literal_that_a_mode_lists_again_matches_as_it_was_declared() {
    grammar! {
        grammar Again;
        tokens {
            mode Inside { skip " ", Name, Dots, "if", ".", #[leave] ")" }
            skip " ",
            Name = r"[a-z]+",
            Dots = r"\.",
            soft "if",
            #[not_before("x")] ".",
            #[enter(Inside)] "(",
        }
        pub all: &'input str { item, "(" item ")" }
        item: &'input str { Name ("if" "." Name)? => "name", "." Name => "literal", Dots Name => "pattern" }
    }
    let cases = [("if", "name"), ("a if .b", "name"), (".y", "literal"), (".x", "pattern")];
    for (text, kind) in cases {
        assert_eq!(Again::all().parse(text), Ok(kind));
        assert_eq!(Again::all().parse(&format!("({text})")), Ok(kind));
    }
}

#[test]
fn priority_ranks_soft_literals_of_one_text() {
    grammar! {
        grammar Ranked;
        tokens { soft Less = "<", #[priority(1)] soft Open = "<" }
        pub which: u8 { Less => 1, Open => 2 }
    }
    check(|s| Ranked::which().parse(s), &[("<", "2")]);
}
