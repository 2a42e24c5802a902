//! Prints the messages of this project, Ruff and CPython side by side, for a person to read.

use crate::damage::{inputs, ruff_recover};
use lr_python::{Bump, Fault};
use ruff_python_parser::ParseError;
use std::io::{self, Write};
use std::process::{Child, Command, Stdio};

const INPUTS: usize = 50;

/// Of each parser's errors on one input, this many are shown.
const MOST_SHOWN: usize = 3;

const ASK_CPYTHON: &str = "
import ast, sys
try: ast.parse(sys.stdin.buffer.read().decode())
except SyntaxError as error: print(f'{error.lineno}: {error.msg}', end='')";

fn cpython(text: &str) -> io::Result<String> {
    let mut python: Child = Command::new("python3")
        .args(["-W", "ignore", "-c", ASK_CPYTHON])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    python.stdin.take().expect("it is piped").write_all(text.as_bytes())?;
    Ok(String::from_utf8_lossy(&python.wait_with_output()?.stdout).into_owned())
}

/// Prints the messages for files with one edit each.
pub fn compare(files: &[String], seed: u64) -> Result<(), String> {
    for input in inputs(files, 1, seed).take(INPUTS) {
        let text: &str = &input.text;
        let ours: Vec<Fault> = lr_python::recover(&Bump::new(), text).1;
        for fault in ours.iter().take(MOST_SHOWN) {
            println!("lr ({}) {}", ours.len(), fault.span.display(&fault.message, text));
        }
        let ruff: Vec<ParseError> = ruff_recover(text).errors().to_vec();
        for error in ruff.iter().take(MOST_SHOWN) {
            let line: usize = 1 + text[..error.location.start().into()].matches('\n').count();
            println!("Ruff ({}) {line}: {}", ruff.len(), error.error);
        }
        println!("CPython {}\n", cpython(text).map_err(|error| format!("cannot run python3: {error}"))?);
    }
    Ok(())
}
