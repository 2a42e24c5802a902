//! `recover`.

use crate::Calc;
use lr_macros::grammar;
use lr_runtime::{ErrorKind, Recovered};

/// The value, and for each error its position and what was done about it.
fn outcome(Recovered { value, errors }: Recovered<String>) -> String {
    let error = |error: &lr_runtime::Error| {
        format!(" @{} {}", error.span().start, error.to_string().split_once("; ").map_or("", |parts| parts.1))
    };
    value.unwrap_or("none".into()) + errors.iter().map(error).collect::<String>().trim_end()
}

#[test]
fn repairs_are_the_cheapest() {
    for (input, expected) in [
        ("1 + 2", "(1+2)"),
        ("(1 + 2", "(1+2) @6 inserted `)`"),
        ("1 + * 2", "(1+(0*2)) @4 inserted a number"),
        ("1 ) + 2", "(1+2) @2 deleted `)`"),
        ("1 * 2 * 3 4", "(((1*2)*3)*4) @10 inserted `*`"),
        ("", "0 @0 inserted a number"),
        ("1 ) + 2 + 3 + 4 5", "((((1+2)+3)+4)+5) @2 deleted `)` @16 inserted `+`"),
        ("1 $ + 2", "(1+2) @2 deleted the invalid token"),
        ("1 $$ 2", "(1+2) @2 deleted the invalid token, then inserted `+`"),
    ] {
        assert_eq!(outcome(Calc::expr().recover(input)), expected, "{input}");
    }
    assert_eq!(Calc::expr().recover("1 $ + 2").errors[0].kind(), ErrorKind::InvalidToken);
}

#[test]
fn a_stray_closing_bracket_is_deleted_rather_than_opened() {
    grammar! {
        grammar Calls;
        tokens { #[missing("_")] Name = r"[a-z]" }
        pub all: String {
            name:Name => name.into(),
            f:all "(" args:sep<all, ","> ")" => format!("{f}[{}]", args.join(" "))
        }
    }
    assert_eq!(outcome(Calls::all().recover("f(f))(f)")), "f[f][f] @4 deleted `)`");
    assert_eq!(outcome(Calls::all().recover("f(f,ff)")), "f[f f f] @5 inserted `,`");
    assert_eq!(outcome(Calls::all().recover("f(f,)")), "f[f _] @4 inserted Name");
}

#[test]
fn many_open_parentheses_are_all_closed() {
    let recovered = Calc::expr().recover(&format!("1+{}", "(".repeat(10_000)));
    assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some("(1+0)"), 1));
    assert_eq!(recovered.errors[0].repairs().len(), 10_001);
    assert!(recovered.errors[0].to_string().ends_with("inserted a number, `)`, `)`, `)`, `)` and 9996 more"));
}

#[test]
fn what_cannot_be_inserted_is_skipped_or_abandoned() {
    grammar! {
        grammar Pairs;
        tokens { skip " ", Key = r"[a-z]", Num = r"[0-9]" }
        pub all: String { all:(Key "=" Num ";")* => all.iter().map(|(key, value)| format!("{key}{value}")).collect() }
    }
    let rubbish = "= ".repeat(3_000);
    assert!(outcome(Pairs::all().recover(&format!("a=1; {rubbish} b=2;"))).starts_with("a1b2 @5 deleted `=`"));
    assert_eq!(outcome(Pairs::all().recover("a=1; b=")), "a1 @7 abandoned the unfinished part before it");
    assert_eq!(Pairs::all().recover("a=1; b=; c=3;").value.unwrap().len(), 4);
}

#[test]
fn an_error_alternative_takes_what_is_skipped() {
    grammar! {
        grammar Lines;
        tokens { skip " " }
        pub all: String { all:line* => all.concat() }
        line: String {
            "a" "b" ";" => "ab;".into(),
            "{" all "}",
            skipped:error ";" => format!("[{}..{}]", skipped.start, skipped.end)
        }
    }
    for (input, value, errors) in [
        ("ab; a a b; ab;", "ab;[4..9]ab;", 1),
        (";", "[0..0]", 1),
        ("{ b; } b b;", "[2..3][7..10]", 2),
        ("ab; ab", "ab;ab;", 1),
    ] {
        let recovered = Lines::all().recover(input);
        assert_eq!((recovered.value.as_deref(), recovered.errors.len()), (Some(value), errors), "{input}");
    }
}

#[test]
fn an_error_alternative_that_takes_no_token_still_ends() {
    grammar! {
        grammar Loose;
        pub all: String { all:item* "." => all.concat() }
        item: &'static str { "a" "b" => "ab", error => "?" }
    }
    assert_eq!(Loose::all().recover("aabbab.").value.unwrap(), "?ab?ab");
    for input in ["", "b", "a", "..", "aaaa", "b.b.b"] {
        assert!(!Loose::all().recover(input).errors.is_empty(), "{input}");
    }
}

#[test]
fn no_action_runs_for_a_repair_that_is_not_taken() {
    grammar! {
        grammar Logged(log: &mut String);
        pub all { item+ }
        item { "(" "a" ")" => log.push('a'), "(" "b" "]" => log.push('b') }
    }
    let mut log = String::new();
    assert_eq!(Logged::all(&mut log).recover("(a)(](a)").errors.len(), 1);
    assert_eq!(log, "aba");
}

#[test]
fn soft_tokens_and_modes_are_read_as_the_repair_leaves_them() {
    grammar! {
        grammar Types;
        tokens {
            skip " ",
            soft ">>",
            #[missing("T")] Name = r"[A-Z]",
            #[enter(Raw)] "'",
            mode Raw { Text = r"[^']+", #[leave] Close = r"'" }
        }
        pub all: String { ty, a:ty ">>" b:ty => format!("{a} shifted {b}") }
        ty: String { n:Name => n.into(), n:Name "<" t:ty ">" => format!("{n}[{t}]"), "'" t:Text Close => t.into() }
    }
    assert_eq!(outcome(Types::all().recover("A<B<>> >> C")), "A[B[T]] shifted C @4 inserted Name");
    assert_eq!(outcome(Types::all().recover("A '>> x'")), "A shifted >> x @2 inserted `>>`");
}

#[test]
fn a_failed_action_or_a_full_stack_ends_it() {
    let recovered = Calc::expr().max_depth(3).recover("1 ) + (((2)))");
    let kinds: Vec<_> = recovered.errors.iter().map(|error| error.kind()).collect();
    assert_eq!((recovered.value, kinds), (None, vec![ErrorKind::UnexpectedToken, ErrorKind::TooDeep]));
}

#[test]
fn errors_on_a_deep_stack_are_repaired_as_on_a_shallow_one() {
    grammar! {
        grammar Chain;
        tokens { skip " " }
        pub all: usize { sum }
        sum: usize { power, a:sum "+" b:power => a.max(b) }
        power: usize { atom, a:atom "^" b:power => a + b }
        atom: usize { "1" => 1, "(" sum ")", "[" error "]" => 1 }
    }
    // A second chain stands at the depths of the first, under a bracket that makes `)` right.
    for (link, value) in [("1 ^ 1 ^ 1 ] ^ ", 3), ("1 ^ [ ) ] ^ ", 2)] {
        for count in [3, 300] {
            let input = format!("{}1 + ( {}1 ) + 1", link.repeat(count), "1 ^ ".repeat(count));
            let recovered = Chain::all().recover(&input);
            assert_eq!((recovered.value, recovered.errors.len()), (Some(value * count + 1), count), "{link}");
            let first = recovered.errors[0].to_string();
            assert!(recovered.errors.iter().all(|error| error.to_string() == first), "{link}");
        }
    }
}
