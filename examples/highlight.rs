//! Prints Lua in colour, however broken it is: `cargo run --example highlight -- [FILE]...`
//!
//! It reads the lossless tree of the grammar in examples/lua, whose actions never run. Without the colours, the output is
//! the input. Errors go to standard error, and make it exit with 1.

#[allow(dead_code)]
mod lua {
    pub mod grammar;
    mod text;
    mod tree;
}

use bumpalo::Bump;
use lr_runtime::{Lines, NameId, Node, NodeKind, Tree};
use lua::grammar::Lua;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

const BUILT_IN: &str = r#"-- One `)` is missing here, and one is too many.
local function greet(name)
  print("Hello, " .. name:upper()
end
for count = 1, 3) do greet("you") end
"#;

// A name that the grammar does not have would be a compile error.
const NAME: NameId = NameId::of::<Lua>("Name");
const NUMERAL: NameId = NameId::of::<Lua>("Numeral");
const SHORT_STRING: NameId = NameId::of::<Lua>("ShortString");
const LONG_STRING: NameId = NameId::of::<Lua>("LongString");
const CALL: NameId = NameId::of::<Lua>("functioncall");

// The parameters of the terminal's escape sequences.
const GREY: &str = "90";
const RED_UNDERLINED: &str = "31;4";
const GREEN: &str = "32";
const YELLOW: &str = "33";
const BLUE: &str = "34";
const MAGENTA: &str = "35";

type LuaNode<'a> = Node<'a, 'a, [u8]>;

fn colour(leaf: LuaNode<'_>) -> Option<&'static str> {
    match (leaf.kind(), leaf.name_id()) {
        (NodeKind::Damaged, _) => Some(RED_UNDERLINED),
        (NodeKind::Missing, _) => None,
        (NodeKind::Skipped, _) => leaf.text().starts_with(b"--").then_some(GREY),
        (_, NUMERAL) => Some(YELLOW),
        (_, SHORT_STRING | LONG_STRING) => Some(GREEN),
        (_, NAME) => names_function(leaf).then_some(BLUE),
        _ => leaf.name().starts_with(char::is_alphabetic).then_some(MAGENTA),
    }
}

/// Whether `name` ends the name of a function that is called or defined there. A lexer alone could not tell.
fn names_function(name: LuaNode<'_>) -> bool {
    // At most three rules lie between: `name`, `var` and the call.
    std::iter::successors(name.parent(), |node| node.parent()).take(3).any(|node| {
        let Some(after) = node.field(if node.name_id() == CALL { "args" } else { "function" }) else { return false };
        let before: Option<LuaNode<'_>> = node.children().take_while(|&child| child != after).last();
        before.is_some_and(|before| before.span().end == name.span().end)
    })
}

/// Prints `file`, and returns whether it is valid.
fn highlight(path: &Path, file: &[u8]) -> io::Result<bool> {
    let arena = Bump::new();
    let tree: Tree<'_, [u8]> = Lua::chunk(&arena).tree(file);
    let mut out = BufWriter::new(io::stdout().lock());
    for leaf in tree.root().leaves() {
        match colour(leaf) {
            Some(colour) => out.write_all(&[b"\x1b[", colour.as_bytes(), b"m", leaf.text(), b"\x1b[0m"].concat())?,
            None => out.write_all(leaf.text())?,
        }
    }
    out.flush()?;
    let mut lines = Lines::new(file);
    for error in tree.errors() {
        eprintln!("{}:{}", path.display(), error.display_in(&mut lines));
    }
    Ok(tree.errors().is_empty())
}

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let mut all_good: bool = !paths.is_empty() || highlight(Path::new("built-in"), BUILT_IN.as_bytes()).is_ok();
    for path in &paths {
        let done: io::Result<bool> = fs::read(path).and_then(|file| highlight(path, &file));
        all_good &= done.inspect_err(|error| eprintln!("{}: {error}", path.display())).unwrap_or(false);
    }
    if all_good { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
