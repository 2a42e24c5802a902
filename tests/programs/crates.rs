//! Crates that need build settings of their own.

use crate::{ROOT, SCRATCH, build, run, target};
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

/// Writes a package that has `lr-runtime` without `alloc`. `target` is the manifest's line for its one target.
fn without_alloc(name: &str, target: &str) -> PathBuf {
    // The manifest is written here so that the crate can borrow the workspace's lock file.
    let manifest = format!(
        r#"
        workspace = {{}}
        package = {{ name = "{name}", edition = "2024" }}
        {target}
        profile.dev = {{ panic = "abort", debug = "line-tables-only" }}

        [dependencies]
        lr-macros = {{ path = '{ROOT}/lr-macros' }}
        lr-runtime = {{ path = '{ROOT}/lr-runtime', default-features = false }}
        "#
    );
    let package = Path::new(SCRATCH).join(name);
    fs::create_dir_all(&package).unwrap();
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(ROOT).join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    package
}

#[test]
fn the_firmware_of_the_protocol_example_builds_with_no_std_and_no_alloc() {
    let source = fs::read_to_string(Path::new(ROOT).join("examples/protocol.rs")).unwrap();
    let device = &source[source.find("mod device {").unwrap()..source.find("const BUILT_IN").unwrap()];
    let package = without_alloc("firmware", "lib = { path = 'lib.rs' }");
    fs::write(package.join("lib.rs"), format!("#![no_std]\npub {device}")).unwrap();
    build(&package, "--lib");
}

#[test]
fn a_program_with_no_std_and_no_allocator_links_and_runs() {
    let bin = format!("bin = [{{ name = 'no-allocator', path = '{ROOT}/tests/programs/no_std/main.rs' }}]");
    build(&without_alloc("no-allocator", &bin), "--bins");

    let ran = run(&mut Command::new(target().join("debug/no-allocator")));
    assert_eq!(ran.status, Some(0), "{ran:?}");
    assert!(ran.stdout.starts_with("14\n") && ran.stdout.contains("1:5") && ran.stdout.contains('^'), "{ran:?}");
}
