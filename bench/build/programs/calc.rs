//! The calculator, with lr.

lr_macros::grammar! {
    grammar Calc;
    type Error = std::num::ParseIntError;
    tokens { skip r"[ \t\n]+", Num: i64 = text @ r"[0-9]+" => text.parse()? }
    pub expr: i64 { a:expr "+" b:term => a + b, a:expr "-" b:term => a - b, term }
    term: i64 { a:term "*" b:factor => a * b, a:term "/" b:factor => a / b, factor }
    factor: i64 { Num, "(" expr ")", "-" a:factor => -a }
}

fn main() {
    let text: String = std::env::args().nth(1).unwrap_or_default();
    println!("{}", Calc::expr().parse(&text).unwrap_or(-1));
}
