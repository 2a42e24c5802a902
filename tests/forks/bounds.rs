//! The work that forks take. It is bounded in steps, so an input that would take quadratic work is `TooDeep`.

use lr_runtime::ErrorKind;

lr_macros::grammar! {
    grammar Nested;
    pub expr: usize { "x" => 0, "(" expr ")", "(" "x" "=" expr ")", "(" name "=" inner:expr ")" ">" => inner + 1 }
    name { #[fork] "x" }
}

lr_macros::grammar! {
    #[fork]
    grammar Hidden;
    pub list: usize { "x" => 0, nothing inner:list "y" => inner + 1 }
    nothing { () }
}

lr_macros::grammar! {
    grammar Chains;
    pub chain: String { "x" => "x".into(), #[fork(reduce)] a:chain b:chain => format!("({a}{b})") }
}

#[test]
fn nested_forks_take_linear_work() {
    let text = format!("{}x{}", "(x=".repeat(30_000), "))>".repeat(15_000));
    assert_eq!(Nested::expr().parse(&text), Ok(15_000));
}

#[test]
fn hidden_left_recursion_takes_linear_work() {
    assert_eq!(Hidden::list().parse(&format!("x{}", "y".repeat(30_000))), Ok(30_000));
}

#[test]
fn every_way_to_bracket_a_chain_is_judged() {
    assert_eq!(Chains::chain().parse("xxxx").unwrap(), "(((xx)x)x)");
    assert!(Chains::chain().parse(&"x".repeat(40)).unwrap().ends_with(&"x)".repeat(39)));
}

#[test]
fn too_much_work_is_an_error() {
    let error = Chains::chain().parse(&"x".repeat(100_000)).unwrap_err();
    assert_eq!((error.kind(), &*error.to_string()), (ErrorKind::TooDeep, "the input has too many readings to follow"));
}

#[test]
#[ignore = "slow"]
fn the_longest_chain_is_that_of_the_manual() {
    assert!(Chains::chain().parse(&"x".repeat(81)).is_ok());
    let text = "x".repeat(82);
    assert_eq!(Chains::chain().recover(&text).errors, [Chains::chain().parse(&text).unwrap_err()]);
}
