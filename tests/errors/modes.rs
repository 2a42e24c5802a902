//! Recovery changes the lexer's mode as if the text had been edited.

use lr_macros::grammar;
use lr_runtime::Recovered;

fn outcome(Recovered { value, errors }: Recovered<Vec<String>>) -> String {
    let repairs = errors.iter().map(|error| format!("; {}", error.to_string().split_once("; ").unwrap().1));
    value.unwrap().join(" ") + &repairs.collect::<String>()
}

#[test]
fn an_inserted_or_deleted_token_switches_as_in_edited_text() {
    grammar! {
        grammar Tags;
        tokens {
            skip " ",
            Word = r"[a-z]",
            #[enter(In)] "<",
            mode In { skip " ", Num = r"[0-9]", #[leave] ">" }
        }
        pub all: Vec<String> { item* }
        item: String { word:Word => word.into(), "<" num:Num ">" => format!("[{num}]") }
    }
    for (input, expected) in [
        ("a <1 b c d", "a [1] b c d; inserted `>`"),
        ("a <1 b c d <2> e", "a [1] b c d [2] e; inserted `>`"),
        ("a <1", "a [1]; inserted `>`"),
        ("a 1> b c d", "a [1] b c d; inserted `<`"),
        ("1> b", "[1] b; inserted `<`"),
        ("a <> 1> b c", "a [1] b c; deleted `>`"),
        ("a <1 $$> b $ c", "a [1] b c; deleted the invalid token; deleted the invalid token"),
    ] {
        assert_eq!(outcome(Tags::all().recover(input)), expected, "{input}");
    }
    let abandoned = Tags::all().recover("a < b c d e");
    assert_eq!((abandoned.value.unwrap().concat(), abandoned.errors.len()), ("abcde".into(), 1));
}

#[test]
fn one_literal_may_enter_in_one_mode_and_leave_in_another() {
    grammar! {
        grammar Bars;
        tokens {
            skip " ",
            Word = r"[a-z]",
            #[enter(In)] "|",
            mode In { skip " ", Inner = r"[a-z0-9]", #[leave] "|" }
        }
        pub all: Vec<String> { item* }
        item: String {
            word:Word => word.into(),
            "|" inner:Inner "|" => format!("[{inner}]"),
            "(" word:Word ")" => word.into()
        }
    }
    for (input, expected) in [
        ("a |1 b c d", "a [1] b c d; inserted `|`"),
        ("a 1| b c d", "a [1] b c d; inserted `|`"),
        ("(a |) b c d", "a b c d; deleted `|`"),
    ] {
        assert_eq!(outcome(Bars::all().recover(input)), expected, "{input}");
    }
}

#[test]
fn what_error_loses_leaves_no_mode_open() {
    grammar! {
        grammar Lines;
        tokens {
            skip " ",
            Word = r"[a-z]",
            #[enter(In)] "<",
            mode In { skip " ", Num = r"[0-9]", ";", #[leave] ">" },
            ";"
        }
        pub all: Vec<String> { line* }
        line: String {
            word:Word ("<" Num* ">")? ";" => word.into(),
            lost:error ";" => format!("{}..{}", lost.start, lost.end),
            "!" "<" Num ">" "?" => "!".into(),
        }
        #[allow(deprecated)]
        pub tail: bool { "<" Num ">" "." => true, "<" error "." => false }
    }
    for (input, expected) in [("a a <1;2>; b;", "0..9 b"), ("a <1; b; c;", "0..4 b c"), ("! <>; b;", "0..4 b")] {
        let recovered = Lines::all().recover(input);
        assert_eq!((recovered.value.unwrap().join(" "), recovered.errors.len()), (expected.into(), 1), "{input}");
    }
    assert_eq!(Lines::tail().recover("<1 2>.").value, Some(false));
}
