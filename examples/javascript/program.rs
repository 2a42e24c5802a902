//! Parses JavaScript, JSX and TypeScript: `cargo run --release -p lr-javascript --example javascript -- FILE…`
//!
//! The ending of each file picks its dialect. It prints every error, and exits with 1 if there is one.

use lr_javascript::{Bump, Dialect, parse};
use lr_runtime::Lines;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

/// What is wrong with the file at `path`, each with its place.
fn problems(path: &Path, arena: &Bump) -> Vec<String> {
    let Some(dialect) = Dialect::of(path) else { return vec![" no dialect in this build has this ending".into()] };
    let source: String = match fs::read_to_string(path) {
        Ok(source) => source,
        Err(error) => return vec![format!(" {error}")],
    };
    let mut lines = Lines::new(&source);
    let (_, faults) = parse(arena, &source, dialect);
    faults.iter().map(|fault| lines.display(fault.span, &fault.message).to_string()).collect()
}

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: javascript FILE…, where each ends in .js, .cjs, .mjs, .jsx, .ts, .mts, .cts or .tsx");
        return ExitCode::from(2);
    }
    let mut arena = Bump::new();
    let mut code = ExitCode::SUCCESS;
    for path in &paths {
        arena.reset();
        for problem in problems(path, &arena) {
            eprintln!("{}:{problem}", path.display());
            code = ExitCode::FAILURE;
        }
    }
    code
}
