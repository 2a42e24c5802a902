//! Real crates, as they are and with the output of `lr import` in place of LALRPOP's.

use crate::lr;
use crate::scratch::{cargo, dependencies, scratch, succeeded, write};
use std::fs;
use std::path::{Path, PathBuf};

pub struct Crate {
    pub name: &'static str,
    version: &'static str,
    /// The stem of its `.lalrpop` file in `src`.
    stem: &'static str,
}

pub const CEL: Crate = Crate { name: "cel-parser", version: "0.6.0", stem: "cel" };
pub const POLAR: Crate = Crate { name: "polar-core", version: "0.27.3", stem: "polar" };
pub const SOLANG: Crate = Crate { name: "solang-parser", version: "0.3.5", stem: "solidity" };
pub const PYTHON: Crate = Crate { name: "rustpython-parser", version: "0.4.0", stem: "python" };
const VRL: Crate = Crate { name: "vrl", version: "0.40.0", stem: "parser/parser" };
const GROK: Crate = Crate { stem: "datadog/grok/parser", ..VRL };
const LALRPOP: Crate = Crate { name: "lalrpop", version: "0.23.2", stem: "parser/lrgrammar" };

impl Crate {
    /// Where Cargo has unpacked it.
    fn fetch(&self) -> PathBuf {
        let Self { name, version, .. } = self;
        let package = scratch().join("fetch").join(name);
        let dependency = format!("dependencies.{name} = {{ version = '={version}', default-features = false }}");
        write(&package.join("Cargo.toml"), format!("workspace = {{}}\npackage.name = 'fetch'\n{dependency}\n"));
        write(&package.join("src/lib.rs"), "");
        let metadata = succeeded(cargo(&package, &["metadata", "--format-version", "1"]));
        let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap();
        let mut packages = metadata["packages"].as_array().unwrap().iter();
        let found = packages.find(|it| it["name"] == *name && it["version"] == *version).unwrap();
        Path::new(found["manifest_path"].as_str().unwrap()).parent().unwrap().into()
    }

    pub fn grammar(&self) -> PathBuf {
        self.fetch().join(format!("src/{}.lalrpop", self.stem))
    }

    /// A copy of it on LALRPOP, and one on `lr`. The second has another version, so that one program can use both.
    pub fn both(&self) -> [PathBuf; 2] {
        let Self { name, version, stem } = self;
        let source = self.fetch();
        let read = |file: &str| fs::read_to_string(source.join(file)).unwrap();
        let manifest = read("Cargo.toml") + "\n[workspace]\n";
        let own_version = manifest.replacen(&format!("version = \"{version}\""), "version = \"99.0.0\"", 1);
        let mut changes = vec![
            ("Cargo.toml".to_owned(), own_version + &dependencies()),
            ("src/imported.rs".to_owned(), lr("import", &self.grammar(), &[])),
        ];
        let generated = format!("src/{stem}.rs");
        let shipped = fs::read_to_string(source.join(&generated)).unwrap_or_default();
        changes.push(if let Some(hash) = shipped.lines().find(|line| line.starts_with("// sha3")) {
            // It ships LALRPOP's output, and its build script checks the hash at the top of that.
            (generated, format!("{hash}\ninclude!(\"imported.rs\");\n"))
        } else {
            let target = format!("std::env::var(\"OUT_DIR\").unwrap() + \"/{stem}.rs\"");
            ("build.rs".to_owned(), format!("fn main() {{ std::fs::copy(\"src/imported.rs\", {target}).unwrap(); }}\n"))
        });
        [("lalrpop", vec![("Cargo.toml".to_owned(), manifest)]), ("lr", changes)].map(|(side, changes)| {
            let copy = scratch().join(side).join(name);
            let is_kept =
                |file: &Path| file != "Cargo.lock" && changes.iter().all(|(changed, _)| file != Path::new(changed));
            for file in files(&source).iter().map(|file| file.strip_prefix(&source).unwrap()).filter(|it| is_kept(it)) {
                write(&copy.join(file), fs::read(source.join(file)).unwrap());
            }
            changes.iter().for_each(|(file, content)| write(&copy.join(file), content));
            copy
        })
    }

    /// Its own tests end alike on both. A few need files that are not published with it.
    fn passes_its_tests(&self) {
        let [theirs, ours] = self.both().map(|package| {
            let output = cargo(&package, &["test", "--no-fail-fast"]);
            let stdout = String::from_utf8_lossy(&output.stdout);
            let results = stdout.lines().filter(|line| line.starts_with("test ") && line.contains(" ... "));
            let mut results: Vec<String> = results.map(String::from).collect();
            results.sort();
            let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
            assert!(results.iter().any(|line| line.ends_with("ok")), "{stdout}{stderr}");
            (results, stderr)
        });
        let differing: Vec<&String> = ours.0.iter().filter(|line| !theirs.0.contains(line)).collect();
        assert!(ours.0.len() == theirs.0.len() && differing.is_empty(), "{differing:#?}");
        let is_ours = |message: &&str| {
            message.contains("src/imported.rs:") || message.contains(&format!("out/{}.rs:", self.stem))
        };
        assert_eq!(ours.1.split("\n\n").filter(is_ours).collect::<String>(), "");
        let count = |outcome: &str| ours.0.iter().filter(|line| line.ends_with(outcome)).count();
        println!("{}: {} pass and {} fail, on both", self.name, count("ok"), count("FAILED"));
    }
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
#[ignore = "fetches and builds a crate"]
fn cel_passes_its_tests() {
    CEL.passes_its_tests();
}

#[test]
#[ignore = "fetches and builds a crate"]
fn polar_passes_its_tests() {
    POLAR.passes_its_tests();
}

#[test]
#[ignore = "fetches and builds a crate"]
fn solang_passes_its_tests() {
    SOLANG.passes_its_tests();
}

#[test]
#[ignore = "fetches and builds a crate"]
fn rustpython_passes_its_tests() {
    PYTHON.passes_its_tests();
}

#[test]
#[ignore = "fetches crates"]
fn other_grammars_import_and_check() {
    for other in [VRL, GROK, LALRPOP] {
        let imported = scratch().join("imported.rs");
        write(&imported, lr("import", &other.grammar(), &[]));
        for file in [other.grammar(), imported] {
            let summary = lr("check", &file, &[]);
            assert!(summary.contains("no conflicts"), "{summary}");
            print!("{summary}");
        }
    }
}
