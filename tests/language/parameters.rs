//! A grammar's parameters work as those of a function do, and so does `return`.

#![deny(warnings)]

use crate::check;
use lr_macros::grammar;
use std::fmt::{Debug, Display};

trait Intern {
    fn intern(&mut self, word: &str) -> usize;
}

impl Intern for Vec<String> {
    fn intern(&mut self, word: &str) -> usize {
        self.push(word.into());
        self.len()
    }
}

struct Scope<'a>(Vec<&'a str>);

#[test]
fn types_may_leave_lifetimes_and_types_unnamed() {
    grammar! {
        grammar Words<'a, T: Copy>(
            names: &mut impl Intern,
            scope: &mut Scope<'_>,
            known: &[&str],
            prefix: Option<&str>,
            length: impl Fn(&str) -> usize + Copy,
            shown: &(impl Display + Debug),
            more: impl Iterator<Item = impl Display>,
            trim: &dyn Fn(&str) -> &str,
            twice: &&str,
            _: &'a T,
        );
        tokens { #[missing(format!("{shown}{}", length("abc")))] Word: String = text @ r"[a-z]+" => trim(text).into() }
        pub word: String {
            "(" word:Word ")" => {
                scope.0.push("seen");
                let numbers = (names.intern(&word), known.len(), length(&word));
                format!("{word} {numbers:?} {prefix:?} {shown} {} {twice}", more.next().unwrap())
            }
        }
    }
    let mut scope = Scope(Vec::new());
    for (input, expected) in [("(ab)", r#"b (1, 2, 1) Some("p") 7 8 t"#), ("()", r#"73 (1, 2, 2) Some("p") 7 8 t"#)] {
        let mut names = Vec::new();
        let parser =
            Words::word(&mut names, &mut scope, &["x", "y"], Some("p"), str::len, &7, 8.., &|s| &s[1..], &"t", &0);
        assert_eq!(parser.recover(input).value.unwrap(), expected);
    }
    assert_eq!(scope.0, ["seen", "seen"]);
}

#[test]
fn a_mut_parameter_keeps_its_changes() {
    grammar! {
        grammar Count(mut next: u32, mut seen: String, mut rest: &[u8]);
        tokens for char { "a" = 'a', "b" = 'b' if next > 10 }
        pub all: Vec<String> { item* }
        item: String {
            "a" => {
                next += 1;
                seen = format!("{seen}a");
                rest = &rest[1..];
                format!("{next}{seen}{}", rest.len())
            }
            "b" => {
                next *= 2;
                if next > 0 {
                    return Ok(std::mem::take(&mut seen));
                }
                String::new()
            }
        }
    }
    let parse = |text: &str| Count::all(10, ">".into(), &[0; 3]).parse(text.chars());
    check(parse, &[("aaba", r#"["11>a2", "12>aa1", ">aa", "25a0"]"#), ("b", "UnexpectedToken at 0..1")]);
}

#[test]
fn return_takes_any_result_and_leaves_closures_alone() {
    fn fallible(n: u8) -> Result<u8, String> {
        n.checked_sub(1).ok_or_else(String::new)
    }
    grammar! {
        grammar Early;
        type Error = String;
        pub untyped { "a" => return Err("no".into()), "b" => unreachable!(), "c" => Default::default() }
        pub item: u8 {
            "a" => {
                if fallible(1).is_ok() || fallible(0).is_ok() {
                    return fallible(2);
                }
                0
            }
            "b" => return fallible(0),
            "d" => return [fallible(2), fallible(3)].into_iter().sum(),
            "c" => {
                let f = |n: u8| {
                    if n > 0 {
                        return n;
                    }
                    9
                };
                fn g() -> u8 {
                    if true {
                        return 1;
                    }
                    2
                }
                f(g()) + 2
            }
        }
    }
    check(|s| Early::item().parse(s), &[("a", "1"), ("b", "Action at 0..1"), ("c", "3"), ("d", "3")]);
    check(|s| Early::untyped().parse(s), &[("a", "Action at 0..1"), ("c", "()")]);
}

#[test]
#[allow(non_upper_case_globals, non_camel_case_types, dead_code)]
fn constants_may_have_any_names() {
    const state: u8 = 1;
    const value: u8 = 2;
    const input: u8 = 0;
    const at: u8 = 0;
    const v0: u8 = 0;
    static args: u8 = 0;
    struct token;
    struct stack;
    grammar! {
        grammar Constants;
        tokens { Word: u8 = r"[a-z]+" => state }
        pub item: u8 { a:Word "!" => a + value }
    }
    check(|s| Constants::item().parse(s), &[("a!", "3")]);
}

#[test]
fn a_mode_can_end_with_the_input() {
    grammar! {
        grammar Comments;
        tokens {
            #[enter(Line)] skip "#",
            #[enter(Block)] skip "(",
            #[ends_with_input]
            mode Line { skip r"[^\n]+", #[leave] skip "\n" }
            mode Block { skip r"[^)]+", #[leave] skip ")" }
        }
        pub all: usize { all:"a"* => all.len() }
    }
    check(|s| Comments::all().parse(s), &[("a#a\na#a", "2"), ("a#", "1")]);
    assert!(Comments::all().parse("a(a").unwrap_err().is_incomplete());
}
