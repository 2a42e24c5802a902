//! Evaluates its arguments as one integer expression: `cargo run --example calc -- "2 * (3 + 4)"`.

use lr_macros::grammar;
use std::{env, fmt, process::ExitCode};

const BUILT_IN: &str = "2 * (3 + 4)";

/// Why a well-formed expression has no value.
#[derive(Debug)]
enum MathError {
    Overflow,
    DivisionByZero,
}

impl fmt::Display for MathError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            MathError::Overflow => "this does not fit in a 64-bit integer",
            MathError::DivisionByZero => "division by zero",
        })
    }
}

grammar! {
    /// Integer arithmetic that never wraps.
    grammar Calc;
    type Error = MathError;

    tokens {
        skip r"\s+",
        #[label("a number")] Number: i64 = text @ r"[0-9]+" => fits(text.parse().ok())?,
        #[label("an operator")] "+" "-" "*" "/" "%",
    }

    precedence {
        left "+" "-";
        left "*" "/" "%";
        right NEG;
    }

    #[label("an expression")]
    pub expr: i64 {
        a:expr "+" b:expr => fits(a.checked_add(b))?,
        a:expr "-" b:expr => fits(a.checked_sub(b))?,
        a:expr "*" b:expr => fits(a.checked_mul(b))?,
        a:expr "/" b:expr => fits(a.checked_div(divisor(b)?))?,
        a:expr "%" b:expr => a.wrapping_rem(divisor(b)?),
        #[prec(NEG)] "-" e:expr => fits(e.checked_neg())?,
        "(" expr ")",
        Number,
    }
}

fn fits(value: Option<i64>) -> Result<i64, MathError> {
    value.ok_or(MathError::Overflow)
}

fn divisor(value: i64) -> Result<i64, MathError> {
    if value == 0 { Err(MathError::DivisionByZero) } else { Ok(value) }
}

fn main() -> ExitCode {
    let words: Vec<String> = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let source: String = if words.is_empty() { BUILT_IN.to_owned() } else { words.join(" ") };
    match Calc::expr().parse(&source) {
        Ok(value) if words.is_empty() => println!("{source} = {value}"),
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{}", error.display(&source));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
