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

/// What to print for a file, or for its faults.
fn report(path: &Path, source: &[u8], arena: &mut Bump) -> Result<String, String> {
    arena.reset();
    let mut lines = Lines::new(source);
    let show = |error: &Error<BadEscape>| -> String { format!("{}:{}", path.display(), error.display_in(&mut lines)) };
    let count: usize = match Lua::chunk(arena).recover(source).into_result() {
        Ok(chunk) => chunk.len(),
        Err(errors) => return Err(errors.iter().map(show).collect::<Vec<String>>().join("\n")),
    };
    Ok(format!("{}: {count} top-level statement{}", path.display(), if count == 1 { "" } else { "s" }))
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
