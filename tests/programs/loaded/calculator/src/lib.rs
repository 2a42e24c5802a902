//! An interpreter with a fault for the fuzz target of docs/testing.md to find: it divides by zero.

lr_macros::grammar! {
    grammar Calculator;
    tokens { skip " ", Number: u8 = text @ r"[0-9]" => text.parse().unwrap() }
    precedence {
        left "-";
        left "/";
    }
    pub expr: u8 { a:expr "-" b:expr => a.wrapping_sub(b), a:expr "/" b:expr => a / b, "(" expr ")", Number }
}

pub fn run(program: &str) -> u8 {
    Calculator::expr().parse(program).unwrap()
}
