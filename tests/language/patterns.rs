//! Fragments, look-ahead, spans in token actions, skips with actions, and how `layout` is written.

#![deny(warnings)]

use crate::check;
use lr_macros::grammar;
use lr_runtime::Span;

#[test]
fn a_fragment_is_a_group_under_the_flags_around_it() {
    grammar! {
        grammar Parts;
        tokens {
            skip r"(?&blank)+",
            Hex = r"0x(?i)(?&digit)+(?&suffix)",
            Spaced = r"(?x) < (?&spaced) > # (?&nothing)",
            Signs = r"[(?&)]+|\\(?&either)!",
            let digit = r"(?&decimal)|[a-f]",
            let decimal = r"[0-9]",
            let suffix = r"(u8)?",
            let spaced = r"a b # a comment",
            let either = r"(?i)x|y",
            let blank = r" ",
        }
        pub all: Vec<&'input str> { (Hex | Spaced | Signs)* }
    }
    let cases = [
        (r"0xaF1U8 0x1 <ab> (?&) \X! \y!", r#"["0xaF1U8", "0x1", "<ab>", "(?&)", "\\X!", "\\y!"]"#),
        ("0X1", "InvalidToken at 0..1"),
        ("<a b>", "InvalidToken at 0..2"),
    ];
    check(|s| Parts::all().parse(s), &cases);
}

#[test]
fn a_look_ahead_goes_on_patterns_literals_skips_and_openings() {
    fn to_quote(_: &str, rest: &str) -> Option<usize> {
        rest.find('\'').map(|at| at + 1)
    }
    grammar! {
        grammar Ahead;
        tokens {
            skip r"\s+",
            #[before(" ")] skip "#",
            #[before(r"\s*\(")] #[priority(1)] Callee = r"[a-z]+",
            Name = r"[a-z]+",
            #[not_before(r" *\n")] "return",
            LastReturn = "return",
            #[scan(to_quote)] #[before(r"[^']'")] Char = "'",
            Tick = "'",
        }
        pub all: String { all:item* => all.join(" ") }
        item: &'static str {
            Callee "(" ")" => "call",
            Name => "name",
            "return",
            LastReturn => "last",
            Char => "char",
            Tick => "tick",
            "#",
        }
    }
    let cases = [
        ("f () g é", "InvalidToken at 7..9"),
        ("f\n() g", r#""call name""#),
        ("return a return \nreturns return", r#""return name last name return""#),
        ("'a' 'ab # #", r##""char tick name #""##),
    ];
    check(|s| Ahead::all().parse(s), &cases);
}

#[test]
fn input_that_ends_before_a_look_ahead_is_met_is_incomplete() {
    grammar! {
        grammar Call;
        tokens { skip " ", #[before(r" *\(")] #[priority(1)] Callee = r"[a-z]+", Name = r"[a-z]+", #[before("!")] "1" }
        pub call { Callee "(" Name ")", "1" "!" }
    }
    for (input, expected) in [("f", true), ("f  ", true), ("f g", false), ("1", true), ("1 ", false), ("f(a)g", false)]
    {
        assert_eq!(Call::call().parse(input).unwrap_err().is_incomplete(), expected, "{input:?}");
    }
}

#[test]
fn actions_of_tokens_and_skips_see_text_and_span() {
    grammar! {
        grammar Notes(notes: &mut Vec<(&'input str, Span)>, mut blanks: usize);
        type Error = &'static str;
        tokens {
            skip " " => blanks += 1,
            skip Note = (text, span) @ r"#[a-z]*" => notes.push((text, span)),
            skip text @ r"!+" => if text.len() > 1 {
                return Err("too loud")
            },
            Word: (usize, Span) = (_, span) @ r"[a-z]+" => (blanks, span),
            #[enter(Inner)] "<",
            mode Inner { skip Note, #[leave] ">" }
        }
        pub word: (usize, Span) { Word "<" ">" }
    }
    let mut notes = Vec::new();
    assert_eq!(Notes::word(&mut notes, 0).parse("#a  b!<#c>").unwrap(), (2, Span::from(4..5)));
    assert_eq!(notes, [("#a", Span::from(0..2)), ("#c", Span::from(7..9))]);
    check(|s| Notes::word(&mut Vec::new(), 0).parse(s), &[("b!!<>", "Action at 1..3")]);
}

#[test]
fn layout_tokens_have_labels() {
    grammar! {
        grammar Blocks;
        tokens {
            skip r"\s+",
            #[joins] skip "\\\n",
            layout {
                newline Newline;
                indent #[label("a body")] Indent Dedent;
                brackets "(" ")", "[" "]"
            }
        }
        pub all: usize { all:line+ => all.len() }
        line { "a" Newline, "(" "a" ")" Newline, "if" Newline Indent line+ Dedent }
    }
    check(|s| Blocks::all().parse(s), &[("if\n a\n (\na\\\n)\na", "2"), ("[", "UnexpectedToken at 0..1")]);
    let message = |input| Blocks::all().parse(input).unwrap_err().to_string();
    assert_eq!(message("a a"), "expected the end of the line, found `a`");
    assert_eq!(message("if\na"), "expected a body, found `a`");
}

#[test]
fn no_new_word_is_reserved() {
    grammar! {
        grammar Words;
        tokens {
            skip r"\s+",
            let = "l",
            layout = "y",
            skip = "s",
            before = "b",
            let let = r"n",
            newline = r"(?&let)",
            layout { newline indent after newline before; }
        }
        pub brackets: usize { all:(let layout skip implied)* => all.len() }
        implied { newline indent, before indent }
    }
    check(|s| Words::brackets().parse(s), &[("l\ny s n\nl y s b", "2")]);
}
