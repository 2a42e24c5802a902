//! The calculator, with pomelo and logos.

use logos::Logos;
use parser::Token;

pomelo::pomelo! {
    %token #[derive(Logos)] #[logos(skip r"[ \t\n]+")] pub enum Token {};
    %include { use logos::Logos; }
    %type #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())] Num i64;
    %type #[token("+")] Plus;
    %type #[token("-")] Minus;
    %type #[token("*")] Star;
    %type #[token("/")] Slash;
    %type #[token("(")] Open;
    %type #[token(")")] Close;
    %type start i64; %type expr i64; %type term i64; %type factor i64;

    start ::= expr;
    expr ::= expr(a) Plus term(b) { a + b }
    expr ::= expr(a) Minus term(b) { a - b }
    expr ::= term;
    term ::= term(a) Star factor(b) { a * b }
    term ::= term(a) Slash factor(b) { a / b }
    term ::= factor;
    factor ::= Num;
    factor ::= Open expr(a) Close { a }
    factor ::= Minus factor(a) { -a }
}

fn calculate(text: &str) -> Result<i64, ()> {
    let mut parser = parser::Parser::new();
    Token::lexer(text).try_for_each(|token| parser.parse(token?))?;
    parser.end_of_input()
}

fn main() {
    let text: String = std::env::args().nth(1).unwrap_or_default();
    println!("{}", calculate(&text).unwrap_or(-1));
}
