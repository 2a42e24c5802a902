//! Lexers that the macro emits as code, against the plain DFA, at every alignment and at the end of the input.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic)]

use lr_core::__private::Source;
use lr_core::__private::lexer::{Lexer, Outcome};
use lr_runtime::__private::{self as runtime, Compiled, INVALID, Lexicon, Memory, Span, TerminalIdx, UNTERMINATED};

/// Declares the grammar `G`, and checks its lexer on texts made of the pieces.
macro_rules! check {
    ($pieces:expr, $($grammar:tt)*) => {
        lr_macros::grammar! { $($grammar)* }
        check::<G>(stringify!($($grammar)*), &$pieces, |text| text.as_ref());
    };
}

fn check<L: Lexicon>(grammar: &str, pieces: &[&str], view: fn(&str) -> &L::Input) {
    let lexer = Source::read(grammar.parse().unwrap(), &mut Vec::new()).lexer.unwrap();
    assert!(L::run_code(b"", 0, 0).is_some(), "the lexer is not code");
    for (open, body) in pieces.iter().flat_map(|open| pieces.iter().map(move |body| (open, body))) {
        for length in 0..35 {
            compare::<L>(&lexer, view(&format!("{open}{}", body.repeat(length))));
            compare::<L>(&lexer, view(&format!("{open}{}{open}{:17}", body.repeat(length), "")));
        }
    }
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..3000 {
        let mut text = " ".repeat(round % 18);
        for _ in 0..random.usize(..9) {
            let copies = if random.usize(..4) == 0 { random.usize(..20) } else { 1 };
            text += &pieces[random.usize(..pieces.len())].repeat(copies);
        }
        compare::<L>(&lexer, view(&text));
    }
}

fn compare<L: Lexicon>(lexer: &Lexer, source: &L::Input) {
    let (input, mut memory) = (source.as_ref(), Memory::<2>::new(usize::MAX));
    let mut compiled = runtime::Lexer::new(Compiled::<L>::VALUE, source, &mut memory);
    while compiled.offset < input.len() {
        let expected = plain(lexer, input, compiled.offset, compiled.mode());
        let found = compiled.next_of_text(|_| true);
        assert_eq!((found.terminal, found.span), expected, "on {}", input.escape_ascii());
    }
}

fn plain(lexer: &Lexer, input: &[u8], start: usize, mode: usize) -> (TerminalIdx, Span) {
    let (terminal, end) = match lexer.next(input, start, mode, &|_| true) {
        Outcome::Match { rule, end } => match lexer.spec().rules[rule].terminal {
            Some(terminal) => (terminal, end),
            None => return plain(lexer, input, end, mode),
        },
        Outcome::Invalid { end } => (INVALID.0, end),
        Outcome::Unterminated => (UNTERMINATED.0, input.len()),
        Outcome::End => (lexer.spec().end, start),
    };
    (TerminalIdx(terminal), Span { start, end })
}

#[test]
fn json() {
    check! {
        ["\"", "\\", "\\u00e9", "é", " ", "\n", "0", "1", "-", ".", "e", "true", "tr", ","],
        grammar G;
        tokens {
            skip r"[ \t\r\n]+",
            Str = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
            Num = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        }
        pub all: () { Str Num "true" "null" "," => () }
    }
}

#[test]
fn wide_characters_keywords_and_comments() {
    check! {
        ["if", "i", "é", "€", "\u{2003}", " ", "/*", "*", "/", "#", "\n", "→"],
        grammar G;
        tokens { skip r"\s+", skip r"/\*([^*]|\*+[^*/])*\*+/", Name = r"\p{XID_Start}\w*", Note = r"#[^\n]+" }
        pub all: () { Name Note "if" "/" "*" "→" => () }
    }
}

#[test]
fn loops_with_two_entrances_or_many_ranges_or_through_the_first_state() {
    check! {
        ["x", "y", "a", "b", "ab", "!", "A", "M", " ", "é"],
        grammar G;
        #[bytes] tokens { skip " ", Knot = r"(xa|y)(ba)*b?!|x!", Odd = r"[ACEGIKMO]+", High = r"[\x80-\xFF]+" }
        pub all: () { Knot Odd High => () }
    }
    {
        check! { ["a", "b", "c", "ab"], grammar G; tokens { Word = r"(ab)*c" } pub all: () { Word => () } }
    }
}

#[test]
fn tokens_of_one_byte() {
    check! { ["a", "b", "é"], grammar G; pub all: () { "a" "b" => () } }
}

#[test]
fn modes() {
    check! {
        ["\"", "{", "}", "a", " ", "é"],
        grammar G;
        tokens {
            skip " ",
            Name = r"[a-z]+",
            #[enter(Text)] Open = "\"",
            #[leave] "}",
            mode Text { Chars = r#"[^"{]+"#, #[enter(Main)] "{", #[leave] Close = "\"" },
        }
        pub all: () { Name Open Chars "{" "}" Close => () }
    }
}
