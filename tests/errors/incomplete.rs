//! `is_incomplete`.

use crate::Calc;

fn closed(_: &str, rest: &str) -> Option<usize> {
    rest.find("|#").map(|at| at + 2)
}

lr_macros::grammar! {
    grammar Open;
    tokens {
        skip r"\s+" r"/\*([^*]|\*+[^*/])*\*+/",
        #[scan(closed)] skip "#|",
        #[enter(Comment)] skip "{-",
        Str = r"'[^']*'",
        #[enter(Text)] Start = "<",
        mode Comment { skip r"[^-]+" "-", #[leave] skip "-}" },
        mode Text { Chars = r"[^>]+", #[leave] End = ">" },
    }
    pub list { sep1<(Str | "1" | Start Chars End), "/"> }
}

#[test]
fn more_input_helps_only_some_errors() {
    for (input, incomplete) in [("(1 +", true), ("(1 + )", false), ("", true), ("1 2", false), ("1 $", false)] {
        assert_eq!(Calc::expr().parse(input).unwrap_err().is_incomplete(), incomplete, "{input}");
    }
}

#[test]
fn an_open_string_comment_or_mode_is_incomplete() {
    let cases = [("'ab", true), ("1 'ab", false), ("1 /* a", true), ("1 #| a", true), ("1 {- a", true), ("<a", true)];
    for (input, incomplete) in
        cases.into_iter().chain([("1 1 /* a", false), ("1 /* a */ 1", false), ("1 {- a -} 1", false)])
    {
        assert_eq!(Open::list().parse(input).unwrap_err().is_incomplete(), incomplete, "{input}");
        assert_eq!(Open::list().recover(input).errors[0].is_incomplete(), incomplete, "{input}");
    }
    assert_eq!(Open::list().parse("1 #| a").unwrap_err().to_string(), "this is not closed before the end of input");
}

#[test]
fn input_that_no_token_can_follow_is_not_incomplete() {
    lr_macros::grammar! {
        grammar DeadEnd;
        tokens { skip " " }
        pub item { "a" "b", "b" error, "c" error, "cd" }
    }
    for (input, incomplete) in [("a", true), ("a ", true), ("b", false), ("b ", false), ("c", true), ("c ", false)] {
        assert_eq!(DeadEnd::item().parse(input).unwrap_err().is_incomplete(), incomplete, "{input:?}");
    }
}

lr_macros::grammar! {
    grammar Halves;
    tokens {
        skip " ",
        Word = r"[a-z]+",
        Int = r"[0-9]+",
        Float = r"[0-9]+\.[0-9]+",
        Hex = r"#x[0-9]+",
        Text = r"'[^']*'"
    }
    pub all { sep1<Word, "&&">, "=" Int, "~" (Int | Float), "!" (Hex | Text | "<- ->"), "?" Int ".." Int }
}

#[test]
fn half_a_token_gets_the_same_message_at_the_end_as_in_the_middle() {
    for input in ["a &", "&", "= 1.", "~ 1.", "! #", "! #x", "! <-", "? 1."] {
        let middle = Halves::all().parse(&format!("{input}$ a")).unwrap_err();
        let end = Halves::all().parse(input).unwrap_err();
        assert_eq!((end.to_string(), end.span()), (middle.to_string(), middle.span()), "{input}");
        assert!(Halves::all().recover(input).errors[0].to_string().starts_with(&middle.to_string()), "{input}");
    }
    for input in ["! '", "! 'a b"] {
        assert_eq!(Halves::all().parse(input).unwrap_err().to_string(), "this is not closed before the end of input");
    }
}

#[test]
fn half_a_token_is_incomplete_only_if_the_whole_could_stand_there() {
    let incomplete = ["a &", "~ 1.", "! #x", "? 1."].map(|input| (input, true));
    for (input, expected) in
        incomplete.into_iter().chain(["&", "a && &", "= 1.", "a #x", "? 1..2."].map(|input| (input, false)))
    {
        assert_eq!(Halves::all().parse(input).unwrap_err().is_incomplete(), expected, "{input}");
        assert_eq!(Halves::all().recover(input).errors[0].is_incomplete(), expected, "{input}");
    }
}

#[test]
fn a_token_that_changes_the_mode_may_be_half_of_another() {
    lr_macros::grammar! {
        grammar Shift;
        tokens {
            #[enter(In)] "<",
            mode In { #[leave] ">" }
        }
        pub all { "a" "<<", "<" ">" }
    }
    assert!(Shift::all().parse("a<").unwrap_err().is_incomplete());
    assert!(Shift::all().recover("a<").errors[0].is_incomplete());
}

#[test]
fn a_next_token_could_choose_another_newline_entry() {
    lr_macros::grammar! {
        grammar Chain;
        tokens {
            skip r"\s+",
            layout {
                newline More before ".";
                newline End;
            }
        }
        pub chain { "a" More "." "b" End }
    }
    assert!(Chain::chain().parse("a\n").unwrap_err().is_incomplete());
    assert!(!Chain::chain().parse("a\nb ").unwrap_err().is_incomplete());
}
