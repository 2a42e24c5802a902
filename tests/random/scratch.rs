//! Puts grammars through the real macro, in a crate of their own under `target/`, and runs their parsers.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// The answer to each case, which is the index of a module and a line for it. Runs at the same time need a `name` each.
///
/// Each module has a `pub fn probe(&str) -> String`, and sees all that `support` defines.
pub fn run(name: &str, support: &str, modules: &[String], cases: &[(usize, String)]) -> Vec<String> {
    let (package, target) = (Path::new(SCRATCH).join(name), Path::new(SCRATCH).parent().unwrap());
    write_package(&package, name, support, modules);
    let line = |(module, case): &(usize, String)| format!("{module} {case}\n");
    fs::write(package.join("cases"), cases.iter().map(line).collect::<String>()).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(&package).args(["run", "--quiet", "--offline", "--target-dir"]).arg(target);
    let output = cargo.stdin(File::open(package.join("cases")).unwrap()).output().unwrap();
    let lines: Vec<String> = String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect();
    assert!(
        output.status.success() && lines.len() == cases.len(),
        "{} stopped ({}) before it answered {:?}\n{}",
        package.display(),
        output.status,
        cases.get(lines.len()).map(line),
        String::from_utf8_lossy(&output.stderr)
    );
    lines
}

fn write_package(package: &Path, name: &str, support: &str, modules: &[String]) {
    // The macro has the workspace's profile and lock file, so it is not built again. The runtime keeps its assertions
    // but is optimised, since random grammars often make `recover` spend its whole budget.
    let manifest = format!(
        r#"
        workspace = {{}}
        package = {{ name = "probe", edition = "2024" }}
        bin = [{{ name = "probe-{name}", path = "main.rs" }}]

        [profile.dev]
        debug = "line-tables-only"
        package.probe = {{ debug = false, incremental = false }}
        package.lr-runtime = {{ debug = false, opt-level = 3 }}

        [dependencies]
        lr-macros = {{ path = '{ROOT}/lr-macros' }}
        lr-runtime = {{ path = '{ROOT}/lr-runtime' }}
        "#
    );
    let module = |(index, code)| format!("mod g{index} {{\nuse crate::support::*;\n{code}\n}}\n");
    let probes: String = (0..modules.len()).map(|index| format!("g{index}::probe, ")).collect();
    let modules: String = modules.iter().enumerate().map(module).collect();
    let main = format!(
        "#![allow(warnings)]\nmod serve;\n#[macro_use]\nmod support;\n{modules}fn main() {{ serve::serve(&[{probes}]) }}\n"
    );
    fs::create_dir_all(package).unwrap();
    fs::copy(Path::new(ROOT).join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let serve = include_str!("serve.rs");
    for (name, text) in [("Cargo.toml", &*manifest), ("main.rs", &main), ("serve.rs", serve), ("support.rs", support)] {
        fs::write(package.join(name), text).unwrap();
    }
}
