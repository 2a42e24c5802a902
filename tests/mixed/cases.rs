//! Small grammars in which two features meet.

use lr_macros::grammar;
use lr_runtime::{ErrorKind, Repair};
use lr_tables::steps;

#[test]
fn an_error_alternative_before_the_end_of_a_block_is_taken_once() {
    grammar! {
        grammar G;
        tokens {
            skip r"[ \n]+",
            Name = r"[a-z]+",
            layout {
                newline Nl;
                indent In De;
            }
        }
        pub file { stmt* }
        stmt { Name Nl => (), "try" ":" Nl In stmt+ De "except" Nl => (), error => () }
    }
    let recovered = G::file().recover("try:\n  a\n");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(()), 1));
    assert_eq!(G::file().tree("try:\n  a\n").errors(), recovered.errors);
}

#[test]
fn each_reading_decides_on_a_soft_token() {
    grammar! {
        grammar G;
        tokens { skip r"\s+", Name = r"[A-Za-z]+", soft ">>" }
        precedence {
            left "<" ">";
            left ">>";
        }
        pub expr: &'static str {
            expr "<" expr => "less",
            expr ">" expr => "greater",
            expr ">>" expr => "shift",
            #[fork(shift, "<")] call => "call",
        }
        call { Name => (), "(" expr ")" => (), call args? "(" expr? ")" => () }
        args { "<" ty ">" }
        ty { Name args? }
    }
    for (text, top) in [("f<A<B>>(x)", "call"), ("f<A<B>>()", "call"), ("f<A<B>>x", "less"), ("f>>x", "shift")] {
        assert_eq!(G::expr().parse(text), Ok(top), "{text}");
    }
}

#[test]
fn each_reading_decides_on_an_implied_token() {
    grammar! {
        grammar G;
        tokens {
            skip r"\s+",
            Name = r"[A-Za-z]+",
            layout { implied Semi before "}"; }
        }
        precedence { left "<" ">"; }
        pub expr { expr "<" expr, expr ">" expr, #[fork(shift, "<")] call }
        call { Name, "{" Name ":" expr "}", call ("<" ty ">")? "(" ")" }
        ty { Name, "{" (Name ":" ty (";" | Semi))* "}" }
    }
    assert_eq!(G::expr().parse("f<{a: T}>()"), Ok(()));
    assert_eq!(G::expr().parse("f<{a: T}>x"), Ok(()));
}

#[track_caller]
fn assert_linear(work: impl Fn(usize)) {
    let [few, many] = [1_000, 10_000].map(|count| {
        let before = steps::so_far();
        work(count);
        steps::so_far() - before
    });
    assert!(many <= 15 * few, "{few} steps, and then {many}");
}

#[test]
fn to_close_brackets_inside_a_fork_is_linear() {
    grammar! {
        grammar G;
        tokens { skip " ", Name = r"[a-z]+" }
        pub s { a "(" e ")" ":" => (), b "(" e ")" => () }
        a { #[fork] "m" }
        b { "m" }
        e { Name => (), "(" e ")" => () }
    }
    assert_linear(|count| assert_eq!(G::s().recover(&format!("m {}", "(".repeat(count))).errors.len(), 1));
}

#[test]
fn to_repair_beside_comments_that_are_not_closed_is_linear() {
    grammar! {
        grammar G;
        tokens { skip r"\s+", skip r"/\*([^*]|\*+[^*/])*\*+/", N = r"[0-9]+" }
        pub v { N => (), N "/" N => (), N "*" N => (), "[" sep<v, ","> "]" => () }
    }
    assert_linear(|count| assert!(G::v().recover(&format!("[{}", "1 /* 2,".repeat(count))).errors.len() >= count));
}

#[test]
fn a_token_that_more_text_would_change_is_incomplete() {
    grammar! {
        grammar Implied;
        tokens {
            skip r"\s+",
            Name = r"[a-z]+",
            Text = r"`[^`]*`",
            layout { implied Semi; }
        }
        pub file { ((Name | Text) Semi)* }
    }
    grammar! {
        grammar Indented;
        tokens {
            skip r"[ \n]+" r"/\*[^*]*\*/",
            Name = r"[a-z]+",
            layout {
                newline Nl;
                indent In De;
            }
        }
        pub file { (Name Nl (In file De)?)* }
    }
    grammar! {
        grammar Looking;
        tokens { #[not_before(r"b")] Last = "c", "c" }
        pub word { "c" "b", "a" Last }
    }
    assert!(Implied::file().parse("a\n`x").unwrap_err().is_incomplete());
    assert!(Indented::file().parse("a\n  /* doc").unwrap_err().is_incomplete());
    assert!(Looking::word().parse("c").unwrap_err().is_incomplete());
    assert!(!Looking::word().parse("b").unwrap_err().is_incomplete());
}

#[test]
fn a_prefix_has_no_block_that_only_the_text_after_it_opens() {
    grammar! {
        grammar G;
        tokens {
            skip r"[ \n]+",
            Name = r"[a-z]+",
            layout {
                newline Nl;
                indent In De;
            }
        }
        pub stmt { Name Nl In inner* De }
        inner { "(" ")" Nl }
    }
    assert!(G::stmt().parse("a").is_err());
    assert_eq!(G::stmt().parse_prefix("a\n )").unwrap_err().span().start, 3);
    assert_eq!(G::stmt().parse_prefix("a\n ()\n )"), Ok(((), 5)));
}

#[test]
fn an_error_alternative_that_fails_often_leaves_the_others_on() {
    grammar! {
        grammar G;
        tokens { skip r"\s+", Name = r"[a-z]+" }
        pub file { statement* }
        statement { "call" "(" args ")" ";", "set" Name "=" Name ";", "set" error ";" }
        args { Name, error }
    }
    for count in [1, 15, 16, 40] {
        let errors = G::file().recover(&("call ( a ;".repeat(count) + "set x y ;")).errors;
        let repairs = errors.last().unwrap().repairs();
        assert!(matches!(repairs, [Repair::Deleted(..), Repair::Abandoned(1)]), "after {count}: {repairs:?}");
    }
}

#[test]
fn precedence_decides_where_readings_meet() {
    grammar! {
        #[fork]
        grammar Marked;
        tokens { skip " ", Name = r"[a-z]+", Num = r"[0-9]+" }
        precedence {
            left "+";
            left "*";
            right "^";
        }
        pub file: Vec<String> { "?" all:(expr Name "==")* => all.into_iter().map(|it| it.0).collect() }
        expr: String {
            n:Num => n.into(),
            #[fork(reduce)] a:expr (Name "!")* "+" b:expr => format!("({a}+{b})"),
            #[fork(reduce)] a:expr (Name "!")* "*" b:expr => format!("({a}*{b})"),
            #[fork] a:expr (Name "!")* "^" b:expr => format!("({a}^{b})"),
        }
    }
    let parse = |text: &str| Marked::file().parse(&format!("? {text} f ==")).map(|all| all.concat());
    assert_eq!(parse("1 + 2 m!* 3").unwrap(), "(1+(2*3))");
    // A word before an operator hides it from the table, and must change nothing.
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let operators: Vec<_> = (0..rng.usize(1..7)).map(|_| rng.choice(["+", "*", "^"]).unwrap()).collect();
        let hidden: String =
            operators.iter().map(|it| format!(" {}{it} 2", rng.choice(["", "m!", "m!"]).unwrap())).collect();
        let plain = parse(&format!("1{}", hidden.replace("m!", ""))).unwrap();
        assert_eq!(parse(&format!("1{hidden}")), Ok(plain), "1{hidden}");
    }
}

#[test]
fn a_line_that_is_indented_with_another_kind_of_space_is_an_error() {
    grammar! {
        grammar G;
        tokens {
            skip r"\s+" "\u{feff}",
            Name = r"[a-z]+",
            layout {
                newline Nl;
                indent In De;
                brackets "(" ")";
            }
        }
        pub lines { line+ }
        line { Name Nl, "(" Name ")" Nl, "if" Name ":" Nl In lines De }
    }
    for (space, number) in [("\u{a0}\u{a0}", "00A0"), ("  \u{3000}", "3000"), ("\u{2003} ", "2003"), (" \u{b}", "000B")]
    {
        let text = format!("if a:\n  b\n{space}c\nd");
        let error = G::lines().parse(&text).unwrap_err();
        assert_eq!((error.kind(), &text[error.span()]), (ErrorKind::Indentation, space));
        assert_eq!(error.to_string(), format!("this line is indented with U+{number}, not with spaces or tabs"));
        assert_eq!(G::lines().recover(&text).errors, [error]);
    }
    assert_eq!(G::lines().parse("\u{feff}if\u{a0}a:\n\u{a0}\n  (\n\u{a0}b)\n\u{a0}"), Ok(()));
    assert_eq!(G::lines().parse("\u{feff}  a").unwrap_err().kind(), ErrorKind::UnexpectedToken);
}
