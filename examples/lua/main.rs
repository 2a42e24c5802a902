//! Parses Lua 5.4 into a typed tree: `cargo run --example lua -- [FILE]...`
//!
//! It prints a line for each file, or for a built-in program. If any is bad, it prints every error and exits with 1.
//! It leaves to a compiler the checks that are not syntax, such as whether a `goto` has its label.

mod grammar;
mod text;
mod tree;

use bumpalo::Bump;
use grammar::Lua;
use lr_runtime::{Error, Lines};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};
use text::BadEscape;

const BUILT_IN: &str = r#"#!/usr/bin/env lua
--[[ Prints the squares up to a limit. ]]
local limit <const> = 0x10
local function squares(n, ...)
  local all = { ... }
  for i = 1, n // 4 do all[#all + 1] = i ^ 2 end
  return all
end
print("squares \u{2264} " .. limit, table.concat(squares(limit), [[, ]]))
"#;

/// Each bad escape costs another pass over the file, so there is a limit.
const MOST_PASSES: usize = 100;

/// Every error in `source`, in order.
///
/// A string with a bad escape fails its action, which ends `recover`. So that string is blanked in a copy, where all
/// else keeps its place, and the copy is tried.
fn errors(source: &[u8], arena: &mut Bump) -> Vec<Error<BadEscape>> {
    let mut copy: Vec<u8> = source.to_vec();
    let mut all: Vec<Error<BadEscape>> = Vec::new();
    for pass in 1..=MOST_PASSES {
        arena.reset();
        let mut found: Vec<Error<BadEscape>> = Lua::chunk(arena).recover(&copy[..]).errors;
        let Some(escape) = found.pop_if(|last| last.action().is_some() && pass < MOST_PASSES) else {
            all.append(&mut found);
            break;
        };
        copy[escape.span().start + 1..escape.span().end - 1].fill(b' ');
        all.push(escape);
    }
    all.sort_by_key(|error| error.span().start);
    all
}

/// What to print for a file, or for its faults. Only a file that `parse` refuses pays for recovery.
fn report(path: &Path, source: &[u8], arena: &mut Bump) -> Result<String, String> {
    arena.reset();
    if let Ok(chunk) = Lua::chunk(arena).parse(source) {
        let plural: &str = if chunk.len() == 1 { "" } else { "s" };
        return Ok(format!("{}: {} top-level statement{plural}", path.display(), chunk.len()));
    }
    let mut lines = Lines::new(source);
    let show = |error: &Error<BadEscape>| -> String { format!("{}:{}", path.display(), error.display_in(&mut lines)) };
    let errors: Vec<Error<BadEscape>> = errors(source, arena);
    let mut messages: Vec<String> = errors.iter().map(show).collect();
    if errors.iter().filter_map(Error::action).count() == MOST_PASSES {
        messages.push(format!("{}: stopped after {MOST_PASSES} bad escapes", path.display()));
    }
    Err(messages.join("\n"))
}

/// Prints a report, and returns whether all went well.
fn print(report: Result<String, String>) -> bool {
    let write = |line: String| writeln!(io::stdout(), "{line}").map_err(|error| format!("cannot write: {error}"));
    report.and_then(write).inspect_err(|message| eprintln!("{message}")).is_ok()
}

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let mut arena: Bump = Bump::new();
    let mut all_good: bool = true;
    if paths.is_empty() {
        all_good = print(report(Path::new("built-in"), BUILT_IN.as_bytes(), &mut arena));
    }
    for path in &paths {
        let file = fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.display()));
        all_good &= print(file.and_then(|file| report(path, &file, &mut arena)));
    }
    if all_good { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
