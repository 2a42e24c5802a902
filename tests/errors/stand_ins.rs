//! `recover` after an action has failed.

use lr_macros::grammar;
use lr_runtime::{ErrorKind, Recovered};

macro_rules! numbers {
    ($(#[$header:meta])* $name:ident, [$($missing:tt)*], $($more:tt)*) => {
        grammar! {
            $(#[$header])*
            grammar $name;
            type Error = &'static str;
            tokens { skip " ", $($missing)* Num: u8 = text @ r"[0-9]+" => text.parse().map_err(|_| "large")? }
            pub all: String { all:item* => all.join(" ") }
            item: String {
                value:expr ";" => value.to_string(),
                "never" Num ";" => return Err("never"),
                $($more)*
            }
            expr: u8 { a:expr "/" b:atom => a.checked_div(b).ok_or("zero")?, atom }
            atom: u8 { Num, "(" expr ")", "-" a:atom => 0_u8.checked_sub(a).ok_or("negative")? }
        }
    };
}

numbers!(Neither, [],);
numbers!(Missing, [#[missing(0)]],);
numbers!(Alternative, [], lost:error ";" => format!("?{}..{}", lost.start, lost.end));
numbers!(#[recover(no_repair)] Strict, [], error ";" => "?".into());

fn outcome(Recovered { value, errors }: Recovered<String, &'static str>) -> String {
    let errors = errors.iter().map(|error| format!(" {}@{}", error.action().unwrap_or(&"syntax"), error.span().start));
    value.unwrap_or("none".into()) + &errors.collect::<String>()
}

#[test]
fn an_error_alternative_stands_in() {
    for (input, expected) in [
        ("1; 999; 2 2; 3;", "1 ?3..6 ?8..11 3 large@3 syntax@10"),
        ("1 / 0; 4 / 2;", "?0..5 2 zero@0"),
        ("(1 / 0) / 2; 3;", "?0..11 3 zero@1"),
        ("never 1; 2;", "?0..8 2 never@0"),
    ] {
        assert_eq!(outcome(Alternative::all().recover(input)), expected, "{input}");
    }
}

#[test]
fn a_missing_value_stands_in_and_raises_no_errors_of_its_own() {
    for (input, expected) in [
        ("999; 1; 300;", "0 1 0 large@0 large@8"),
        ("8 / 999; -1; 5;", "0 0 5 large@4 negative@9"),
        ("(1 / 0) / 2; 3;", "0 3 zero@1"),
    ] {
        assert_eq!(outcome(Missing::all().recover(input)), expected, "{input}");
    }
}

#[test]
fn with_nothing_to_stand_in_the_parse_ends() {
    assert_eq!(outcome(Neither::all().recover("1; 999; 2 2;")), "none large@3");
    assert_eq!(outcome(Strict::all().recover("1; 999; 2;")), "none large@3");
}

#[test]
fn random_inputs_end_with_the_first_error_of_parse_and_drop_each_value_once() {
    grammar! {
        grammar Counted(count: &std::rc::Rc<()>);
        type Error = ();
        tokens for char {
            #[missing(count.clone())] A: std::rc::Rc<()> = 'a' => count.clone(),
            "!" = '!',
            ";" = ';',
            "(" = '(',
            ")" = ')',
            "?" = '?',
        }
        pub all: Vec<std::rc::Rc<()>> { item* }
        item: std::rc::Rc<()> { value ";", error ";" => count.clone(), left value ";" "!", right value ";" "?" }
        left { #[fork] "?" }
        right { "?" }
        value: std::rc::Rc<()> { A, "(" value ")", value "!" => return Err(()), "(" ")" empty => count.clone() }
        empty { => Err(())? }
    }
    let (count, mut random, mut survived) = (std::rc::Rc::new(()), fastrand::Rng::with_seed(1), 0);
    for _ in 0..3000 {
        let input: String =
            (0..random.usize(..12)).map(|_| random.choice("aaa!;;()?".chars().collect::<Vec<_>>()).unwrap()).collect();
        let Recovered { value, errors } = Counted::all(&count).recover(input.chars());
        let parsed = Counted::all(&count).parse(input.chars());
        assert_eq!(parsed.is_ok(), errors.is_empty(), "{input}");
        survived += usize::from(value.is_some() && errors.iter().any(|error| error.kind() == ErrorKind::Action));
        drop((value, parsed));
        assert_eq!(std::rc::Rc::strong_count(&count), 1, "{input}");
    }
    assert!(survived > 300, "{survived}");
}
