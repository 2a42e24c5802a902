//! Parses Python 3.11 into a typed tree: `cargo run --release --example python -- [--print] [FILE]...`
//!
//! It prints a line for each file, or for a built-in program; with `--print`, it prints the program back from its tree.
//! If any file is bad, it prints every error and exits with 1. Like `ast.parse`, it leaves to a compiler the checks
//! that are not syntax, such as whether a `return` is in a function.

use lr_python::{Bump, Fault};
use lr_runtime::{Lines, Span};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

const BUILT_IN: &str = r#"import re

def describe(text: str, /, *, width=0x10) -> str:
    match = re.match(r"(\w+) (\d+)?", text)
    match (match and match.groups()):
        case (word, None) | [word, "0"]:
            return f"{word!r:>{width}} \N{EM DASH} alone"
        case _:
            return text

with (open("in") as source, open("out", "w") as sink):
    sink.writelines(describe(line) for line in source if line)
"#;

/// What to print for a file, or for its faults.
fn report(path: &Path, file: &[u8], prints_tree: bool, arena: &mut Bump) -> Result<String, String> {
    let source: &str = lr_python::code(str::from_utf8(file).map_err(|error| {
        let span: Span = Span::from(error.valid_up_to()..error.valid_up_to() + 1);
        format!("{}:{}", path.display(), span.display(&"this is not UTF-8", file))
    })?);
    arena.reset();
    let (module, faults) = lr_python::recover(arena, source);
    match module.filter(|_| faults.is_empty()) {
        Some(module) if prints_tree => Ok(lr_python::print(module)),
        Some(module) => {
            let plural: &str = if module.len() == 1 { "" } else { "s" };
            Ok(format!("{}: {} top-level statement{plural}\n", path.display(), module.len()))
        }
        None => {
            let mut lines = Lines::new(source);
            let show = |fault: &Fault| format!("{}:{}", path.display(), lines.display(fault.span, &fault.message));
            Err(faults.iter().map(show).collect::<Vec<String>>().join("\n"))
        }
    }
}

/// Prints a report, and returns whether all went well.
fn print(report: Result<String, String>) -> bool {
    let write = |text: String| write!(io::stdout(), "{text}").map_err(|error| format!("cannot write: {error}"));
    report.and_then(write).inspect_err(|message| eprintln!("{message}")).is_ok()
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<PathBuf>, Vec<PathBuf>) =
        env::args_os().skip(1).map(PathBuf::from).partition(|argument| argument == Path::new("--print"));
    let prints_tree: bool = !flags.is_empty();
    let mut arena: Bump = Bump::new();
    let mut all_good: bool = true;
    if paths.is_empty() {
        all_good = print(report(Path::new("built-in"), BUILT_IN.as_bytes(), prints_tree, &mut arena));
    }
    for path in &paths {
        let file = fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()));
        all_good &= print(file.and_then(|file| report(path, &file, prints_tree, &mut arena)));
    }
    if all_good { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
