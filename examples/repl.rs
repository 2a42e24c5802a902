//! A calculator that asks for another line while its input is incomplete: `cargo run --example repl -- -`.
//!
//! With `-` it reads standard input. With no argument it plays a built-in dialogue.

use lr_macros::grammar;
use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, BufRead, IsTerminal, Write};
use std::{env, process::ExitCode};

const BUILT_IN: &str = "\
width = 2 * (3 +
4)
width / /* a comment
of two lines */ 4
(1 + )
height * 2
";

type Variables = HashMap<String, f64>;

grammar! {
    /// Actions only read the variables, because an entry is parsed afresh each time that it grows by a line.
    grammar Calc(variables: &Variables);
    type Error = String;

    tokens {
        skip r"\s+",
        #[scan(comment)] skip "/*",
        #[label("a name")] Name = r"[A-Za-z_][A-Za-z0-9_]*",
        #[label("a number")] Number: f64 = text @ r"[0-9]+(\.[0-9]+)?" => text.parse().expect("a Rust float"),
        #[label("an operator")] "+" "-" "*" "/",
    }

    precedence {
        left "+" "-";
        left "*" "/";
        right NEG;
    }

    /// The name to assign to, if any, and the value.
    pub entry: Option<(Option<&'input str>, f64)> { ((Name "=")? expr)? }

    #[label("an expression")]
    expr: f64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        a:expr "/" b:expr => a / b,
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        name:Name => *variables.get(name).ok_or_else(|| format!("`{name}` has no value"))?,
        Number,
    }
}

fn comment(_opening: &str, rest: &str) -> Option<usize> {
    rest.find("*/").map(|at| at + 2)
}

/// Answers each entry of `input`. With `echo` it shows the lines too, as a terminal does when they are typed.
fn converse(mut input: impl BufRead, echo: bool) -> io::Result<()> {
    let mut out: io::Stdout = io::stdout();
    let mut variables: Variables = Variables::new();
    let mut entry: String = String::new();
    loop {
        write!(out, "{}", if entry.is_empty() { "> " } else { ". " })?;
        out.flush()?;
        let start: usize = entry.len();
        let is_over: bool = input.read_line(&mut entry)? == 0;
        if echo || is_over {
            writeln!(out, "{}", entry[start..].trim_end())?;
        }
        let source: &str = entry.trim_end();
        match Calc::entry(&variables).parse(source) {
            Err(error) if error.is_incomplete() && !is_over => continue,
            Err(error) => writeln!(out, "{}", error.display(source))?,
            Ok(None) => {}
            Ok(Some((name, value))) => {
                variables.extend(name.map(|name| (name.to_owned(), value)));
                writeln!(out, "{value}")?;
            }
        }
        if is_over {
            return Ok(());
        }
        entry.clear();
    }
}

fn main() -> ExitCode {
    let args: Vec<OsString> = env::args_os().skip(1).collect();
    let outcome: io::Result<()> = match &args[..] {
        [] => converse(BUILT_IN.as_bytes(), true),
        [dash] if dash == "-" => converse(io::stdin().lock(), !io::stdin().is_terminal()),
        _ => Err(io::Error::other("usage: repl [-]")),
    };
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
