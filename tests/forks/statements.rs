//! Forks beside layout and soft tokens.

use crate::{Shown, join, outcome, show};

lr_macros::grammar! {
    grammar Python;
    tokens {
        skip r"[ \n]+",
        Name = r"[a-z]+",
        layout {
            newline Newline;
            indent Indent Dedent;
            brackets "(" ")";
        }
    }
    pub file: Shown { all:statement* => show!("{}", join(all)) }
    statement: Shown {
        expr Newline,
        "match" subject:expr ":" body:block => show!("(match {subject} {body})"),
        "with" items:sep1<item, ","> ":" body:block => show!("(with [{}] {body})", join(items)),
        "with" "(" items:sep1<item, ","> ")" ":" body:block => show!("(with [{}] {body})", join(items)),
    }
    block: Shown { Newline Indent file Dedent }
    item: Shown { #[fork(reduce)] expr, value:expr "as" name:name => show!("{name}={value}") }
    expr: Shown { atom, f:expr "(" x:expr ")" => show!("(call {f} {x})") }
    atom: Shown { name:name => show!("{name}"), "(" all:several ")" => show!("(tuple {})", join(all)), "(" expr ")" }
    several: Vec<Shown> {
        a:expr "," b:expr => vec![a, b],
        all:several "," b:expr => all.into_iter().chain([b]).collect()
    }
    name: &'input str { Name, #[fork] "match" }
}

fn python(text: &str) -> String {
    let parsed = outcome(text, Python::file().parse(text));
    let recovered = Python::file().recover(text);
    assert_eq!(
        outcome(
            text,
            recovered
                .value
                .filter(|_| recovered.errors.is_empty())
                .ok_or_else(|| Python::file().parse(text).unwrap_err())
        ),
        parsed
    );
    parsed
}

#[test]
fn match_is_a_keyword_only_if_a_block_follows() {
    assert_eq!(python("match (a,\n b):\n  match (x)\nmatch\n"), "(match (tuple a b) (call match x)) match");
    assert_eq!(python("match (match)"), "(call match match)");
    assert_eq!(python("match (a) b"), "10: expected `:`, `(` or the end of the line, found Name");
}

#[test]
fn items_in_parentheses_beat_a_tuple() {
    assert_eq!(python("with (a, b):\n c"), "(with [a b] c)");
    assert_eq!(python("with (a):\n c"), "(with [a] c)");
    assert_eq!(python("with (a, b) as c:\n d"), "(with [c=(tuple a b)] d)");
    assert_eq!(python("with (a, b as c):\n d"), "(with [a c=b] d)");
}
