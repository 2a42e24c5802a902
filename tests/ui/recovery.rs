use lr_macros::grammar;

enum Token {
    Dot,
}

grammar! { grammar NotClone; tokens for Token { "." = Token::Dot } pub all { ".", error_info } }

grammar! { #[recover(repair)] grammar Unknown; pub all { "a" } }

grammar! { grammar WrongType; pub all: lr_runtime::Span { "a" error_info } }

fn main() {}
