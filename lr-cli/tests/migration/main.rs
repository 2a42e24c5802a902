//! Holds `lr import` against LALRPOP itself. Everything is fetched through Cargo, and built outside the project:
//!
//! ```text
//! LR_SCRATCH=/some/folder cargo test -p lr-cli --test migration -- --ignored --nocapture --test-threads 1
//! ```
//!
//! That leaves a package in `compare` there. In it, `cargo run --release --bin time FOLDER` times rustpython-parser.

mod crates;
mod own;
mod scratch;
mod sentences;

use scratch::succeeded;
use std::path::Path;
use std::process::Command;

/// What `lr COMMAND FILE OPTIONS` prints.
#[track_caller]
fn lr(command: &str, file: &Path, options: &[&str]) -> String {
    succeeded(Command::new(env!("CARGO_BIN_EXE_lr")).arg(command).arg(file).args(options).output().unwrap())
}
