//! The built-in lexer: literals, patterns, `skip`, the longest match and Unicode.

use crate::check;
use lr_macros::grammar;

grammar! {
    grammar Words;

    tokens {
        skip r"[ \t]+",
        skip r"//[^\n]*",
        Name = r"\p{XID_Start}\p{XID_Continue}*",
        Int = r"[0-9]+",
        Float = r"[0-9]+(\.[0-9]+)?e[0-9]+",
        Quoted: &'input str = text @ r"'[^']*'" => text.trim_matches('\''),
        Arrow = "→",
    }

    pub words: Vec<String> {
        => Vec::new(),
        mut words:words word:word => {
            words.push(word);
            words
        }
    }

    word: String {
        text:Name => format!("name:{text}"),
        text:Int => format!("int:{text}"),
        text:Float => format!("float:{text}"),
        text:Quoted => format!("quoted:{text}"),
        Arrow => "arrow".to_owned(),
        "\n" => "newline".to_owned(),
        text:literal => text.to_owned(),
    }

    literal: &'static str { "let", "=", "==", "===", ".", "...", "/", "[a]*" }
}

#[track_caller]
fn check_words(cases: &[(&str, &str)]) {
    for (input, expected) in cases {
        assert_eq!(Words::words().parse(*input).unwrap().join(" "), *expected, "on {input:?}");
    }
}

#[test]
fn the_longest_match_wins() {
    check_words(&[("=====", "=== =="), ("letter", "name:letter"), ("7e3", "float:7e3"), ("/ //x", "/")]);
}

#[test]
fn a_literal_beats_a_pattern_of_the_same_length() {
    check_words(&[("let le Let", "let name:le name:Let")]);
}

#[test]
fn a_literal_is_not_a_pattern() {
    check_words(&[("[a]*", "[a]*")]);
}

#[test]
fn the_lexer_backs_up_to_its_last_match() {
    check_words(&[("7ex", "int:7 name:ex"), ("1.5", "int:1 . int:5"), ("..", ". ."), ("7e", "int:7 name:e")]);
}

#[test]
fn a_newline_can_be_a_token_while_other_space_is_skipped() {
    check_words(&[(" a // b\n\tc ", "name:a newline name:c")]);
}

#[test]
fn patterns_and_literals_are_unicode() {
    check_words(&[("größe→名前", "name:größe arrow name:名前"), ("'🦀 é'", "quoted:🦀 é")]);
}

#[test]
fn long_tokens_end_at_the_right_byte() {
    for length in 0..70 {
        let (body, space) = ("x".repeat(length), " ".repeat(length));
        let input = format!("{space}'{body}é{body}'{space}a{body}");
        check_words(&[(&input, &format!("quoted:{body}é{body} name:a{body}"))]);
    }
}

#[test]
fn a_character_that_starts_no_token_is_invalid() {
    check(|s| Words::words().parse(s), &[("a $ b", "InvalidToken at 2..3"), ("é🦀", "InvalidToken at 2..6")]);
}

#[test]
fn nothing_is_skipped_unless_the_grammar_says_so() {
    grammar! {
        grammar Bare;
        pub pair { "a" "b" }
    }
    check(|s| Bare::pair().parse(s), &[("ab", "()"), ("a b", "InvalidToken at 1..2")]);
}

#[test]
fn parse_takes_a_string_by_reference() {
    let input = String::from("a");
    assert_eq!(Words::words().parse(&input).unwrap(), ["name:a"]);
}
