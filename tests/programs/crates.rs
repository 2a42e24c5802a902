//! Crates that need build settings of their own.

use crate::{ROOT, SCRATCH, build, run, target};
use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

/// Writes a package that has `lr-runtime` without `alloc`. `target` is the manifest's line for its one target.
fn without_alloc(name: &str, edition: u32, target: &str) -> PathBuf {
    // The manifest is written here so that the crate can borrow the workspace's lock file.
    let manifest = format!(
        r#"
        workspace = {{}}
        package = {{ name = "{name}", edition = "{edition}" }}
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
    let package = without_alloc("firmware", 2024, "lib = { path = 'lib.rs' }");
    fs::write(package.join("lib.rs"), format!("#![no_std]\npub {device}")).unwrap();
    build(&package, "--lib");
}

#[test]
fn a_program_with_no_std_and_no_allocator_links_and_runs() {
    let bin = format!("bin = [{{ name = 'no-allocator', path = '{ROOT}/tests/programs/no_std/main.rs' }}]");
    build(&without_alloc("no-allocator", 2024, &bin), "--bins");

    let ran = run(&mut Command::new(target().join("debug/no-allocator")));
    assert_eq!(ran.status, Some(0), "{ran:?}");
    assert!(ran.stdout.starts_with("14\n") && ran.stdout.contains("1:5") && ran.stdout.contains('^'), "{ran:?}");
}

#[test]
fn a_crate_of_edition_2015_gets_a_parser_and_our_messages() {
    let package = without_alloc("edition-2015", 2015, "lib = { path = 'lib.rs' }");
    let write = |rules: &str| {
        let text = format!("extern crate lr_macros; lr_macros::grammar! {{ pub grammar G; type Error = (); {rules} }}");
        fs::write(package.join("lib.rs"), text).unwrap();
    };
    write(r#"pub a: u8 { "a" b => return Ok(1), #[cfg(unix)] "c" => 2 } b { "b" => () }"#);
    build(&package, "--lib");

    write(r#"pub a { "a" nothing } spare { "s" }"#);
    let mut cargo = Command::new(env!("CARGO"));
    let built = run(cargo.current_dir(&package).args(["build", "--offline", "--target-dir"]).arg(target()));
    assert!(built.stderr.contains("`nothing`") && built.stderr.contains("due to 1 previous error"), "{built:?}");
    assert!(!built.stderr.contains("error[E"), "{built:?}");
}
