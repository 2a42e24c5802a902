//! Generics, parameters, `where` and `#[runtime]`.

#![deny(warnings, clippy::pedantic)]

use crate::check;
use lr_macros::grammar;
use std::cell::Cell;
use std::str::FromStr;

#[derive(Debug)]
enum Expr<'a, 'input> {
    Name(&'input str),
    Pair(&'a Self, &'a Self),
}

struct Arena<'a, T>(std::cell::RefCell<std::slice::IterMut<'a, Option<T>>>);

impl<'a, T> Arena<'a, T> {
    fn alloc(&self, value: T) -> &'a T {
        self.0.borrow_mut().next().unwrap().insert(value)
    }
}

#[test]
fn a_tree_in_an_arena_borrows_from_the_input() {
    grammar! {
        grammar Trees<'a>(arena: &Arena<'a, Expr<'a, 'input>>, log: &mut Vec<&'input str>);
        tokens { skip " ", Name = r"[a-z]+" }
        pub expr: &'a Expr<'a, 'input> {
            name:Name => {
                log.push(name);
                arena.alloc(Expr::Name(name))
            }
            "(" a:expr b:expr ")" => arena.alloc(Expr::Pair(a, b)),
        }
    }
    let (mut slots, mut log) = ([const { None }; 3], Vec::new());
    let arena = Arena(slots.iter_mut().into());
    let tree = Trees::expr(&arena, &mut log).parse("(a b)").unwrap();
    assert!(matches!(tree, Expr::Pair(Expr::Name("a"), Expr::Name("b"))));
    assert_eq!(log, ["a", "b"]);
}

#[test]
fn generics_go_on_the_type() {
    grammar! {
        grammar Eval<N: FromStr + std::ops::Add<Output = N>>;
        type Error = N::Err;
        tokens { Num: N = text @ r"[0-9.]+" => text.parse()? }
        pub sum: N { a:sum "+" b:Num => a + b, Num }
        pub tried: Result<N, <N as FromStr>::Err> { "?" => "x".parse::<N>() }
    }
    check(|s| Eval::<f64>::sum().parse(s), &[("1.5+2", "3.5")]);
    check(|s| Eval::<u8>::sum().parse(s), &[("1+2", "3"), ("1+2.5", "Action at 2..5")]);
    assert!(Eval::<u8>::tried().parse("?").unwrap().is_err());
}

#[test]
fn constants_defaults_and_bounds_on_the_input() {
    grammar! {
        grammar Copies<T = String, const N: usize = 2> where T: From<&'input str> + Clone;
        tokens { Word = r"[a-z]+" }
        pub copies: [T; N] { word:Word => std::array::from_fn(|_| T::from(word)) }
    }
    check(|s| <Copies>::copies().parse(s), &[("a", r#"["a", "a"]"#)]);
    check(|s| Copies::<&str, 1>::copies().parse(s), &[("a", r#"["a"]"#)]);
}

#[test]
fn a_parameter_passed_by_value_is_one_value_for_the_whole_parse() {
    grammar! {
        grammar Owned<F>(scale: u32, count: Cell<u32>, next: F) where F: FnMut() -> u32;
        pub all: Vec<u32> { one* }
        one: u32 {
            "s" => 2 * scale,
            "c" => {
                count.set(count.get() + 1);
                count.get()
            }
            "n" => next(),
            "(" scale:one ")" => scale + 100,
        }
    }
    let mut numbers = 7..;
    let parser = Owned::all(5, Cell::new(0), move || numbers.next().unwrap());
    assert_eq!(parser.parse("sccnn(c)").unwrap(), [10, 1, 2, 7, 8, 103]);
}

#[test]
fn tokens_see_the_parameters() {
    grammar! {
        grammar Sizes(limit: u32, seen: &mut dyn FnMut(u32));
        tokens for u32 {
            Small: u32 = n if n < limit => {
                seen(n);
                limit - n
            },
            Large = _
        }
        pub all: Vec<u32> { (Small Large)* }
    }
    let mut total = 0;
    assert_eq!(Sizes::all(10, &mut |n| total += n).parse([1, 10, 2, 99]).unwrap(), [9, 8]);
    assert_eq!(total, 3);
}

mod elsewhere {
    pub(super) use lr_runtime as renamed;

    #[derive(Debug)]
    struct Private(usize);

    lr_macros::grammar! {
        #[runtime(self::renamed)]
        pub grammar Public;
        pub count: usize { all:private* => all.iter().map(|one| one.0).sum() }
        private: Private { "x" => Private(2) }
    }
}

#[test]
fn a_public_grammar_may_hold_private_types_and_rename_the_runtime() {
    let parsed: Result<usize, elsewhere::renamed::Error<_>> = elsewhere::Public::count().parse("xx");
    assert_eq!(parsed.unwrap(), 4);
}
