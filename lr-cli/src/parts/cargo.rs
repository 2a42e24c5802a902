//! Asks `cargo metadata` where the roots of a package's crates are, and those of its dependencies.

use serde_json::Value;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Cargo's answers so far.
#[derive(Default)]
pub struct Cargo {
    /// By manifest, and whether dependencies were resolved. It is null where Cargo failed.
    answers: HashMap<(PathBuf, bool), Value>,
    /// Why dependencies could not be resolved, if they could not.
    pub failure: Option<String>,
}

impl Cargo {
    /// The root file of each crate in the package that holds `file`.
    pub fn roots(&mut self, file: &Path) -> Vec<PathBuf> {
        let package: Value = manifest_of(file).and_then(|manifest| self.package(&manifest)).unwrap_or_default();
        list(&package["targets"]).filter_map(|target| path(&target["src_path"])).collect()
    }

    /// The root file of the library that the package which holds `file` knows as `name`.
    pub fn dependency(&mut self, file: &Path, name: &str) -> Option<PathBuf> {
        let manifest: PathBuf = manifest_of(file)?;
        // One that came through a registry is known only from the package that the search began in.
        if let Some(found) = self.answers.values().find_map(|answer| resolved(answer, &manifest, name)) {
            return Some(found);
        }
        let package: Value = self.package(&manifest)?;
        if let Some(own) = library(&package).filter(|own| own["name"] == name) {
            return path(&own["src_path"]);
        }
        for listed in list(&package["dependencies"]) {
            let Some(folder) = path(&listed["path"]) else { continue };
            let Some(other) = self.package(&folder.join("Cargo.toml")) else { continue };
            let renamed: Option<String> = listed["rename"].as_str().map(|key| key.replace('-', "_"));
            if let Some(found) = library(&other).filter(|it| renamed.as_deref().or(it["name"].as_str()) == Some(name)) {
                return path(&found["src_path"]);
            }
        }
        let is_needed: bool = !matches!(name, "std" | "core" | "alloc")
            && list(&package["dependencies"]).any(|listed| !listed["source"].is_null());
        is_needed.then(|| resolved(self.ask(&manifest, true), &manifest, name))?
    }

    fn package(&mut self, manifest: &Path) -> Option<Value> {
        package_at(self.ask(manifest, false), manifest).cloned()
    }

    /// Only if it `resolves` dependencies can Cargo write a lock file or fetch anything.
    fn ask(&mut self, manifest: &Path, resolves: bool) -> &Value {
        self.answers.entry((manifest.into(), resolves)).or_insert_with(|| {
            let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
            command.args(["metadata", "--format-version=1", "--quiet", "--manifest-path"]).arg(manifest);
            // Cargo takes its settings, such as registries and vendored sources, from where it runs.
            command.current_dir(manifest.parent().unwrap_or(manifest));
            command.arg(if resolves { "--all-features" } else { "--no-deps" });
            let said: String = match command.output() {
                Ok(output) if output.status.success() => {
                    return serde_json::from_slice(&output.stdout).unwrap_or_default();
                }
                Ok(output) => String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default().into(),
                Err(error) => error.to_string(),
            };
            self.failure = Some(format!("`cargo metadata` failed: {said}"));
            Value::Null
        })
    }
}

fn manifest_of(file: &Path) -> Option<PathBuf> {
    file.ancestors().skip(1).map(|folder| folder.join("Cargo.toml")).find(|manifest| manifest.is_file())
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn path(value: &Value) -> Option<PathBuf> {
    Path::new(value.as_str()?).canonicalize().ok()
}

fn package_at<'a>(answer: &'a Value, manifest: &Path) -> Option<&'a Value> {
    list(&answer["packages"]).find(|package| path(&package["manifest_path"]).as_deref() == Some(manifest))
}

/// The target of `package` that other crates can use.
fn library(package: &Value) -> Option<&Value> {
    list(&package["targets"]).find(|target| list(&target["kind"]).any(|kind| kind == "lib" || kind == "rlib"))
}

/// The root file of the dependency `name` of the package with this `manifest`, if `answer` has resolved it.
fn resolved(answer: &Value, manifest: &Path, name: &str) -> Option<PathBuf> {
    let id: &Value = &package_at(answer, manifest)?["id"];
    let node: &Value = list(&answer["resolve"]["nodes"]).find(|node| node["id"] == *id)?;
    let edge: &Value = list(&node["deps"]).find(|edge| edge["name"] == name)?;
    path(&library(list(&answer["packages"]).find(|package| package["id"] == edge["pkg"])?)?["src_path"])
}
