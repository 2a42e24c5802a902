//! The macro works wherever an item can stand, whatever names are in scope there.

use crate::check;
use lr_macros::grammar;

mod neighbours {
    lr_macros::grammar! {
        pub grammar First;
        pub item: u8 { "a" => 1 }
    }
    lr_macros::grammar! {
        pub(crate) grammar Second;
        pub item: char { "a" => 'a' }
    }
}

#[test]
fn two_grammars_share_a_module() {
    check(|s| neighbours::First::item().parse(s), &[("a", "1")]);
    check(|s| neighbours::Second::item().parse(s), &[("a", "'a'")]);
}

#[test]
fn a_grammar_in_a_function_sees_the_items_there() {
    #[derive(Debug)]
    struct Local(u8);
    fn double(Local(n): Local) -> Local {
        Local(n * 2)
    }
    grammar! {
        grammar Inner;
        pub item: Local { "a" => Local(1), n:item "a" => double(n) }
    }
    check(|s| Inner::item().parse(s), &[("aaa", "Local(4)")]);
}

#[test]
fn a_grammar_can_come_from_macro_rules() {
    macro_rules! fold {
        ($name:ident, $rule:ident: $type:ty, $pattern:literal, $operator:literal, $combine:expr) => {
            grammar! {
                grammar $name;
                tokens { Item: $type = text @ $pattern => text.parse().unwrap() }
                pub $rule: $type { a:$rule $operator b:Item => $combine(a, b), Item }
            }
        };
    }
    fold!(Max, max: u32, r"[0-9]+", "|", u32::max);
    check(|s| Max::max().parse(s), &[("3|12|5", "12")]);
}

#[allow(dead_code, unused_macros)]
mod shadowed {
    pub struct Result;
    pub struct Option;
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub struct Vec;
    pub struct Box;
    pub struct Infallible;
    pub trait From {}
    pub trait Into {}
    pub trait Iterator {}
    pub trait IntoIterator {}
    mod core {}
    mod std {}
    mod lr_runtime {}
    macro_rules! unreachable {
        () => {};
    }

    // Names that generated code might be tempted to use for itself.
    #[derive(Debug)]
    pub struct Error;
    #[derive(Debug)]
    pub struct Value(Span, Parser, Token);
    #[derive(Debug)]
    pub struct Span;
    #[derive(Debug)]
    pub struct Parser;
    #[derive(Debug)]
    pub struct Token;
    fn stack() -> Span {
        Span
    }
    fn value() -> Parser {
        Parser
    }

    lr_macros::grammar! {
        pub grammar FromText;
        type Error = Error;
        tokens { Word: Token = r"[a-z]+" => Token }
        pub item: Value {
            token:Word => Value(stack(), value(), token),
            "!" => ::core::result::Result::Err(Error)?,
        }
    }

    lr_macros::grammar! {
        pub grammar FromTokens;
        tokens for Token { Any: Token = token @ Token => token }
        pub item: Value { token:Any => Value(stack(), value(), token) }
    }
}

#[test]
fn a_crate_may_have_its_own_result_option_and_error() {
    let value = "Value(Span, Parser, Token)";
    check(|s| shadowed::FromText::item().parse(s), &[("a", value), ("!", "Action at 0..1")]);
    check(|s| shadowed::FromTokens::item().parse(s.chars().map(|_| shadowed::Token)), &[("a", value)]);
}
