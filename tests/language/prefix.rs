//! `parse_prefix`, and spans as indices.

use lr_macros::grammar;
use lr_runtime::{ErrorKind, Span};

grammar! {
    grammar Sum(log: &mut String);
    tokens {
        skip " ",
        #[enter(Note)] skip "{",
        Num = r"[0-9]",
        _Text = r"'[^']*'",
        mode Note { skip r"[^}]+", #[leave] skip "}" }
    }
    pub sum: usize {
        term,
        a:sum "+" b:term => {
            log.push('+');
            a + b
        }
    }
    term: usize {
        n:Num => {
            log.push_str(n);
            1
        },
        "(" sum ")"
    }
}

#[test]
fn the_first_text_that_cannot_be_taken_ends_the_input() {
    for rest in ["", " ", " 3", ") + 3", " $ + 3", " 'open", " {a} )", " {open"] {
        let mut log = String::new();
        assert_eq!(Sum::sum(&mut log).parse_prefix(&format!(" 1 + {{x}} 2{rest}")), Ok((2, 10)), "{rest}");
        assert_eq!(log, "12+", "{rest}");
    }
}

#[test]
fn it_never_backs_up_and_fails_as_parse_does() {
    for input in ["1 + )", "1 +", "(1 $", "", "$", "1 + 'open", "1 + {open"] {
        let error = Sum::sum(&mut String::new()).parse(input).unwrap_err();
        assert_eq!(Sum::sum(&mut String::new()).parse_prefix(input), Err(error), "{input}");
    }
    let deep = Sum::sum(&mut String::new()).max_depth(2).parse_prefix("(((1)))");
    assert_eq!(deep.unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_refused_token_causes_no_reduction() {
    grammar! {
        #[algorithm(lalr)]
        grammar Merged;
        pub all: &'static str { "a" item "!" => "item", "a" "x" => "plain", "b" item "?" => "other" }
        item { "x" }
        pub nothing: usize { all:"x"* => all.len() }
    }
    assert_eq!(Merged::all().parse_prefix("ax?"), Ok(("plain", 2)));
    assert_eq!(Merged::nothing().parse_prefix("?"), Ok((0, 0)));
}

#[test]
fn a_span_indexes_text_and_bytes() {
    let (span, string, bytes) = (Span::from(1..3), String::from("abcd"), b"abcd".to_vec());
    assert_eq!((&"abcd"[span], &string[span]), ("bc", "bc"));
    assert_eq!((&bytes[span], &bytes.as_slice()[span]), (&b"bc"[..], &b"bc"[..]));
}
