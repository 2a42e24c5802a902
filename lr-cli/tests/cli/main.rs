//! The `lr` command as its users meet it. One module a command; cases go through [`check`].

mod check;
mod conditions;
mod conflicts;
mod construction;
mod coverage;
mod docs;
mod fmt;
mod forks;
mod formats;
mod graph;
mod help;
mod import;
mod imported;
mod input;
mod lalrpop;
mod layout;
mod limits;
#[path = "../../../tests/markdown.rs"]
mod markdown;
mod mermaid;
mod parse;
mod parts;
mod prefixes;
mod report;
mod sample;
mod snapshots;
mod syntax;
mod textbook;
mod trace;

use std::path::Path;
use std::process::Command;

/// What a run of `lr` left behind.
#[derive(Debug)]
struct Ran {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Ran {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:#?}"))
    }
}

/// `lr`, to be run in `folder`, with no say from the environment on colour.
fn command(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lr"));
    command.current_dir(folder).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap_or(-1), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// Runs `lr ARGS`, where the second argument names a file that holds `content`. That is also standard input.
fn lr(args: &[&str], content: impl AsRef<[u8]>) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(args[1]);
    std::fs::write(&file, content).unwrap();
    finish(command(folder.path()).args(args).stdin(std::fs::File::open(file).unwrap()))
}

/// Runs [`lr`] and asserts its exit code, and that each stream has the pieces listed. No pieces means no output.
#[track_caller]
fn check(args: &[&str], content: impl AsRef<[u8]>, code: i32, stdout: &[&str], stderr: &[&str]) -> Ran {
    let ran = lr(args, content);
    let shown = format!("lr {args:?} exited with {}\n--- stdout\n{}--- stderr\n{}", ran.code, ran.stdout, ran.stderr);
    assert_eq!(ran.code, code, "{shown}");
    for (text, pieces) in [(&ran.stdout, stdout), (&ran.stderr, stderr)] {
        assert_eq!(text.is_empty(), pieces.is_empty(), "{shown}");
        for piece in pieces {
            assert!(text.contains(piece), "no {piece:?}: {shown}");
        }
    }
    ran
}
