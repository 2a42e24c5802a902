//! Puts grammars through the real macro, in a crate of their own under `target/`, and runs their parsers.

use crate::model::Model;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// An input for an entry point of the grammar with this index.
pub struct Case {
    pub grammar: usize,
    pub entry: usize,
    pub input: Vec<char>,
}

/// The line that `probe/support.rs` prints for each case. Runs at the same time need a `name` each.
pub fn run(name: &str, models: &[Model], cases: &[Case]) -> Vec<String> {
    let (package, target) = (Path::new(SCRATCH).join(name), Path::new(SCRATCH).parent().unwrap());
    write_package(&package, name, models);
    let line = |case: &Case| format!("{} {} {}\n", case.grammar, case.entry, String::from_iter(&case.input));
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

fn write_package(package: &Path, name: &str, models: &[Model]) {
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
    let modules: String = models.iter().enumerate().map(|(index, model)| module(index, model)).collect();
    let probes: String = (0..models.len()).map(|index| format!("g{index}::probe, ")).collect();
    let main = format!(
        "#![allow(warnings)]\n#[macro_use]\nmod support;\n{modules}fn main() {{ support::serve(&[{probes}]) }}\n"
    );
    fs::create_dir_all(package).unwrap();
    fs::copy(Path::new(ROOT).join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let support = include_str!("probe/support.rs");
    for (name, text) in [("Cargo.toml", &*manifest), ("main.rs", &main), ("support.rs", support)] {
        fs::write(package.join(name), text).unwrap();
    }
}

fn module(index: usize, model: &Model) -> String {
    let arm = |entry: usize| {
        let parser = format!("G::r{entry}().stack::<{}>()", model.inline_stack);
        if model.external {
            format!("{entry} => [pull!({parser}, tokens(input)), push!({parser}, input)].join(\"\\t\"),\n")
        } else {
            format!("{entry} => {{ let text = text(input); pull!({parser}, &text) }}\n")
        }
    };
    let arms: String = (0..model.entries).map(arm).collect();
    format!(
        "mod g{index} {{\nuse crate::support::*;\nlr_macros::grammar! {{\n{}}}\n\
         pub fn probe(entry: usize, input: &str) -> String {{ match entry {{\n{arms}_ => unreachable!() }} }}\n}}\n",
        model.text()
    )
}
