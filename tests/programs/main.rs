//! Whole programs, built by cargo and run as a user runs them.

mod api;
mod arena;
mod ariadne;
mod calc;
#[cfg(unix)]
mod crates;
mod delimiting;
mod hcl;
mod highlight;
mod http;
mod javascript;
mod json;
mod layers;
mod links;
mod loaded;
mod lua;
mod parts;
mod protocol;
mod python;
mod repl;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// How a program ended.
#[derive(Debug)]
struct Run {
    /// `None` if a signal ended it.
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code(), stdout, stderr }
}

/// The tests' own target directory, so that what they have built already is not built again.
fn target() -> &'static Path {
    Path::new(SCRATCH).parent().unwrap()
}

fn build(package: &Path, what: &str) {
    let mut cargo = Command::new(env!("CARGO"));
    let built = run(cargo.current_dir(package).args(["build", "--offline", what, "--target-dir"]).arg(target()));
    assert_eq!(built.status, Some(0), "{}", built.stderr);
}

fn example(name: &str, args: &[impl AsRef<OsStr>]) -> Run {
    run(program(name).args(args))
}

fn program(name: &str) -> Command {
    static BUILD: Once = Once::new();
    BUILD.call_once(|| build(Path::new(ROOT), "--examples"));
    Command::new(target().join("debug/examples").join(name))
}

/// A file of the corpus, which is kept outside the repository.
fn corpus(file: &str) -> PathBuf {
    let folder = std::env::var_os("LR_CORPUS").map_or_else(|| Path::new(ROOT).join("../shared/corpus"), PathBuf::from);
    let path = folder.join(file);
    assert!(path.exists(), "{} is missing; set LR_CORPUS to the corpus folder", path.display());
    path
}
