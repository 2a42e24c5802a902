//! `error_info`, and recovery under `#[recover(no_repair)]`.

use lr_macros::grammar;
use lr_runtime::{Error, ErrorInfo, ErrorKind, Recovered};
use std::fmt::Debug;

fn place<E>(error: &Error<E>) -> String {
    format!("{:?} at {}", error.kind(), error.span().start)
}

fn show<T: Debug>(info: ErrorInfo<T>) -> String {
    let dropped: Vec<String> = info.dropped.iter().map(|(token, span)| format!("{token:?}@{}", span.start)).collect();
    let text = format!(
        "{} {:?} [{}] {}..{}",
        place(&info.error),
        info.found,
        dropped.join(" "),
        info.span.start,
        info.span.end
    );
    text.replace(['"', '\''], "")
}

/// The statements, or else the error that ended the parse.
fn outcome<E>(recovered: Recovered<Vec<String>, E>) -> String {
    recovered
        .value
        .map_or_else(|| format!("ended by {}", place(recovered.errors.last().unwrap())), |all| all.join(", "))
}

macro_rules! scripts {
    ($(#[$header:meta])* $text:ident, $own:ident) => {
        scripts!(@ $(#[$header])* $text tokens { skip " " });
        scripts!(@ $(#[$header])* $own tokens for char { "a" = 'a', "b" = 'b', ";" = ';', "(" = '(', ")" = ')' });
    };
    (@ $(#[$header:meta])* $name:ident tokens $($tokens:tt)*) => {
        grammar! {
            $(#[$header])*
            grammar $name;
            type Error = &'static str;
            tokens $($tokens)*
            pub script: Vec<String> { statement* }
            statement: String {
                "a" "b" ";" => "ab".to_owned(),
                "(" inner:statement* ")" => format!("({})", inner.join(", ")),
                info:error_info ";" => show(info),
            }
        }
    };
}

scripts!(Text, Own);
scripts!(
    #[recover(no_repair)]
    StrictText,
    StrictOwn
);

/// A `!` is an error of the lexer.
fn lex(text: &str) -> impl Iterator<Item = Result<char, &'static str>> {
    text.chars().map(|letter| if letter == '!' { Err("bang") } else { Ok(letter) })
}

#[test]
fn an_alternative_sees_its_error_and_the_dropped_tokens() {
    for (input, expected) in [
        ("ab;", "ab"),
        ("aab;ab;", "UnexpectedToken at 1 Some(a) [a@1 b@2] 0..3, ab"),
        ("(a;)", "(UnexpectedToken at 2 Some(;) [] 1..2)"),
        ("b;bb;", "UnexpectedToken at 0 Some(b) [b@0] 0..1, UnexpectedToken at 2 Some(b) [b@2 b@3] 2..4"),
    ] {
        assert_eq!(outcome(Text::script().recover(input)), expected);
        assert_eq!(outcome(Own::script().recover(lex(input))), expected);
        assert_eq!(outcome(StrictText::script().recover(input)), expected);
        assert_eq!(outcome(StrictOwn::script().recover(lex(input))), expected);
    }
}

#[test]
fn what_is_no_token_of_the_grammar_is_dropped_too() {
    assert_eq!(outcome(Text::script().recover("aé?b;")), "InvalidToken at 1 Some(é) [é?@1 b@4] 0..5");
    assert_eq!(outcome(Own::script().recover(lex("axby;"))), "UnexpectedToken at 1 Some(x) [x@1 b@2 y@3] 0..4");
    let recovered = Own::script().recover(lex("a!b;"));
    assert_eq!(recovered.errors[0].action(), Some(&"bang"));
    assert_eq!(outcome(recovered), "InvalidToken at 1 None [b@2] 0..3");
}

#[test]
fn the_error_is_the_one_that_is_reported() {
    grammar! {
        grammar Both;
        tokens { skip " " }
        pub start: Option<ErrorInfo<&'input str>> {
            "a" "b" => None,
            "a" info:error_info => Some(info),
            "c" error => None
        }
    }
    let Recovered { value, errors } = Both::start().recover("a c c");
    assert_eq!([value.flatten().unwrap().error], errors[..]);
    assert_eq!(errors[0].to_string(), "expected `b`, found `c`; deleted `c` and `c`");
    let info = Both::start().recover("a").value.flatten().unwrap();
    assert_eq!((info.error.kind(), info.found), (ErrorKind::UnexpectedEnd, None));
    assert_eq!(Both::start().recover("c a").value, Some(None));
}

#[test]
fn without_repair_the_parse_ends_where_no_alternative_can_go_on() {
    for (input, expected, refused) in [
        ("ab", "ended by UnexpectedEnd at 2", None),
        ("ab;a)b", "ended by UnexpectedToken at 4", Some(')')),
        ("ax;", "ended by UnexpectedToken at 1", Some('x')),
        ("aax;", "ended by UnexpectedToken at 2", Some('x')),
        ("aa!;", "ended by Action at 2", None),
        ("(ab;", "ended by UnexpectedEnd at 4", None),
    ] {
        let (recovered, token) = StrictOwn::script().recover_with_refused(lex(input));
        assert_eq!((&*outcome(recovered), token), (expected, refused), "{input}");
        assert!(Own::script().recover(lex(input)).value.is_some());
    }
    assert_eq!(outcome(StrictText::script().recover("a ? ;")), "ended by InvalidToken at 2");

    grammar! {
        #[recover(no_repair)]
        grammar Plain;
        tokens for char { "a" = 'a' }
        pub start { "a" }
    }
    let (Recovered { value, errors }, token) = Plain::start().recover_with_refused("aa?".chars());
    assert_eq!((value, errors.len(), errors[0].repairs(), token), (None, 1, &[][..], Some('a')));
}

#[test]
fn without_repair_an_error_that_loses_nothing_spans_the_gap() {
    assert_eq!(outcome(StrictText::script().recover("ab;  ;")), "ab, UnexpectedToken at 5 Some(;) [] 3..5");
    assert_eq!(outcome(Text::script().recover("ab;  ;")), "ab, UnexpectedToken at 5 Some(;) [] 5..5");
}

#[test]
fn without_repair_a_rule_stays_open_until_the_next_token_fits() {
    grammar! {
        #[recover(no_repair)]
        grammar Nested;
        pub start: String { value "." }
        value: String { "x" => "x".to_owned(), "(" inner:value ")" => format!("({inner})"), error => "?".to_owned() }
    }
    assert_eq!(Nested::start().recover("(x)x).").value.unwrap(), "(?)");
}

#[test]
fn a_tree_without_repair_has_the_same_errors_and_every_byte() {
    for input in ["aa b; ab;", "ab; a ) b ", "( a ? ; ) ", "( ab; ", " ; "] {
        let tree = StrictText::script().tree(input);
        let errors: Vec<String> = StrictText::script().recover(input).errors.iter().map(Error::to_string).collect();
        assert_eq!(tree.errors().iter().map(Error::to_string).collect::<Vec<String>>(), errors);
        assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), input);
    }
}

#[test]
fn both_work_inside_a_fork() {
    macro_rules! forked {
        ($(#[$header:meta])* $name:ident) => {
            grammar! {
                $(#[$header])*
                grammar $name;
                pub start: Vec<String> { left item* "l", right item* "r" }
                left { #[fork] "x" }
                right { "x" }
                item: String { "a" "b" ";" => "ab".to_owned(), info:error_info ";" => show(info) }
            }
            let expected = "ab, UnexpectedToken at 5 Some(a) [a@5] 4..6, ab";
            assert_eq!(outcome($name::start().recover("xab;aa;ab;r")), expected);
        };
    }
    forked!(Repairing);
    forked!(
        #[recover(no_repair)]
        Strict
    );
}

#[test]
fn without_repair_any_input_ends_and_agrees_with_parse_and_tree() {
    grammar! {
        #[recover(no_repair)]
        grammar Mixed(comments: &mut Vec<usize>);
        tokens {
            skip r"[ \n]+",
            skip (_, span) @ "#" => comments.push(span.start),
            soft "aa",
            #[enter(Quoted)] "<",
            mode Quoted { "q", #[leave] ">" }
            layout {
                newline Newline;
                indent Indent Dedent;
                brackets "(" ")";
            }
        }
        pub lines: usize { all:line* => all.len() }
        line {
            value Newline,
            "aa" Newline Indent line+ Dedent,
            left value "l" Newline,
            right value "r" Newline,
            error_info Newline
        }
        value { "a", "(" value ")", "<" ("q" | error) ">", "(" error_info ")" }
        left { #[fork] "x" }
        right { "x" }
    }
    let pieces = [
        "a", "aa", "a\n", "\n", "\n ", "\n  ", "(", ")", "(a)", "<", "q", ">", "<q>", "x", "l\n", "r\n", "#", " ", "é",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut counts = [0; 3];
    for _ in 0..4000 {
        let input: String = (0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let mut comments = Vec::new();
        let Recovered { value, errors } = Mixed::lines(&mut comments).recover(&input);
        assert!(comments.is_sorted_by(|a, b| a < b), "{input:?}");
        match Mixed::lines(&mut Vec::new()).parse(&input) {
            Ok(parsed) => assert_eq!((value, errors.len()), (Some(parsed), 0), "{input:?}"),
            Err(first) => assert_eq!(place(&errors[0]), place(&first), "{input:?}"),
        }
        let tree = Mixed::lines(&mut comments).tree(&input);
        assert_eq!(tree.errors(), errors, "{input:?}");
        assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), input);
        counts[usize::from(!errors.is_empty()) + usize::from(value.is_none())] += 1;
    }
    assert!(counts.iter().all(|&count| count > 100), "valid, recovered and ended: {counts:?}");
}
