//! Parses Lua 5.4 into a typed tree: `cargo run --example lua -- [FILE]...`
//!
//! It prints a line for each file, or for a built-in program, and exits with 1 if any has a syntax error. It leaves
//! to a compiler the checks that are not syntax, such as whether a `goto` has its label.

mod grammar;
mod text;
mod tree;

use bumpalo::Bump;
use grammar::Lua;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};
use tree::Block;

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

/// The source with `\n` for each line end that is a lone `\r`, so that an error counts lines as Lua does.
fn with_line_feeds(source: &[u8]) -> Vec<u8> {
    let mut copy: Vec<u8> = source.to_vec();
    let mut at: usize = 0;
    while at < copy.len() {
        let length: usize = text::line_end(&copy[at..]);
        if length == 1 {
            copy[at] = b'\n';
        }
        at += length.max(1);
    }
    copy
}

/// What to print for a file, or for its first fault.
fn report(path: &Path, file: &[u8], arena: &mut Bump) -> Result<String, String> {
    arena.reset();
    let source: &[u8] = text::code(file);
    let chunk: Block<'_> = Lua::chunk(arena)
        .parse(source)
        .map_err(|error| format!("{}:{}", path.display(), error.display(&with_line_feeds(source))))?;
    let plural: &str = if chunk.len() == 1 { "" } else { "s" };
    Ok(format!("{}: {} top-level statement{plural}", path.display(), chunk.len()))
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
