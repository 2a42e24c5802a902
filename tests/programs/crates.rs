//! Crates that need build settings of their own.

use crate::{ROOT, SCRATCH, build, run, target};
use std::{fs, path::Path, process::Command};

#[test]
fn a_program_with_no_std_and_no_allocator_links_and_runs() {
    // The manifest is written here so that the crate can borrow the workspace's lock file.
    let manifest = format!(
        r#"
        workspace = {{}}
        package = {{ name = "no-allocator", edition = "2024" }}
        bin = [{{ name = "no-allocator", path = '{ROOT}/tests/programs/no_std/main.rs' }}]
        profile.dev = {{ panic = "abort", debug = "line-tables-only" }}

        [dependencies]
        lr-macros = {{ path = '{ROOT}/lr-macros' }}
        lr-runtime = {{ path = '{ROOT}/lr-runtime', default-features = false }}
        "#
    );
    let package = Path::new(SCRATCH).join("no-allocator");
    fs::create_dir_all(&package).unwrap();
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(ROOT).join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    build(&package, "--bins");

    let ran = run(&mut Command::new(target().join("debug/no-allocator")));
    assert_eq!(ran.status, Some(0), "{ran:?}");
    assert!(ran.stdout.starts_with("14\n") && ran.stdout.contains("1:5") && ran.stdout.contains('^'), "{ran:?}");
}
