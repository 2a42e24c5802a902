//! Packages that are built outside the project, in `$LR_SCRATCH` or else in the temporary folder.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Kept between runs, so that each side is built once.
pub fn scratch() -> PathBuf {
    env::var_os("LR_SCRATCH").map_or_else(|| env::temp_dir().join("lr-migration"), PathBuf::from)
}

/// Leaves a file alone if it is right, so that Cargo does not rebuild.
pub fn write(path: &Path, content: impl AsRef<[u8]>) {
    if fs::read(path).ok().as_deref() != Some(content.as_ref()) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
}

/// What a manifest needs for the output of `lr import`.
pub fn dependencies() -> String {
    ["lr-macros", "lr-runtime"].map(|name| format!("\n[dependencies.{name}]\npath = '{ROOT}/{name}'\n")).concat()
}

pub fn cargo(package: &Path, args: &[&str]) -> Output {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(package).args(args).env("CARGO_TARGET_DIR", scratch().join("target"));
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").output().unwrap()
}

#[track_caller]
pub fn succeeded(output: Output) -> String {
    let stdout = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{stdout}{}", String::from_utf8_lossy(&output.stderr));
    stdout
}
