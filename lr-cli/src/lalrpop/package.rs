//! What Cargo's files and the build script say about the crate that a LALRPOP file is in.

use super::rust::leaves;
use super::version::{OLDEST, Versions};
use crate::input;
use proc_macro2::TokenTree;
use semver::{Version, VersionReq};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use toml::{Table, Value};

/// The crates whose version is LALRPOP's. The output needs the first.
const CRATES: [&str; 2] = ["lalrpop-util", "lalrpop"];

/// The crate around a file. By default nothing is known of it.
#[derive(Debug, Default)]
pub struct Package {
    /// The releases of LALRPOP that it may be built with.
    pub versions: Versions,
    /// Its features, as its manifest spells them. An optional dependency is one too.
    pub features: Vec<String>,
    /// Whether it turns off the `unicode` feature of LALRPOP.
    pub lacks_unicode: bool,
    /// Whether its build script gives LALRPOP other features than Cargo's.
    pub sets_features: bool,
    /// Its `src`, and the folder of the LALRPOP file.
    pub folders: Vec<PathBuf>,
}

impl Package {
    /// Reads the manifests and the lock file in the folders around the file at `path`.
    pub fn around(path: &str) -> Self {
        let path: PathBuf = Path::new(path).canonicalize().unwrap_or_default();
        let read = |name: &str| -> Vec<Table> {
            let texts = path.ancestors().skip(1).filter_map(|folder| std::fs::read_to_string(folder.join(name)).ok());
            texts.filter_map(|text| text.parse().ok()).collect()
        };
        let manifests: Vec<Table> = read("Cargo.toml");
        let wanted: Option<VersionReq> = CRATES.iter().find_map(|name| {
            let version = |entry: &Value| entry.get("version").unwrap_or(entry).as_str()?.parse().ok();
            entries(&manifests, name).find_map(version)
        });
        let locked: Vec<Version> = read("Cargo.lock").first().map(locked).unwrap_or_default();
        let features = manifests.iter().take(1).flat_map(|own| {
            let declared = own.get("features").and_then(Value::as_table).into_iter().flatten();
            declared.chain(dependencies(own).filter(|(_, entry)| entry.get("optional").is_some()))
        });
        let settings = |key: &'static str| entries(&manifests, "lalrpop").filter_map(move |entry| entry.get(key));
        let mut defaults = settings("default-features").chain(settings("default_features"));
        let mut listed = settings("features").filter_map(Value::as_array).flatten();
        let folder: Option<&Path> = path.ancestors().skip(1).find(|folder| folder.join("Cargo.toml").is_file());
        let script: Option<&str> = manifests.first().and_then(|own| own.get("package")?.get("build")?.as_str());
        let script = folder.and_then(|it| std::fs::read_to_string(it.join(script.unwrap_or("build.rs"))).ok());
        let is_call = |leaf: &TokenTree| matches!(leaf, TokenTree::Ident(word) if word == "set_features");
        Self {
            sets_features: script.and_then(|text| leaves(&text)).is_some_and(|all| all.iter().any(is_call)),
            folders: folder.iter().flat_map(|root| [root.join("src"), path.with_file_name("")]).collect(),
            versions: Versions::new(wanted, locked),
            features: features.map(|(name, _)| name.clone()).collect(),
            lacks_unicode: defaults.any(|it| it.as_bool() == Some(false))
                && !listed.any(|it| it.as_str() == Some("unicode")),
        }
    }

    /// The text of each Rust file in its `src`, and around the LALRPOP file.
    pub fn sources(&self) -> Vec<String> {
        let is_source = |path: &Path| -> bool {
            let is_apart = |sign: &&str| path.join(sign).exists();
            path.extension().is_some_and(|it| it == "rs")
                || path.is_dir() && !["CACHEDIR.TAG", "Cargo.toml"].iter().any(is_apart)
        };
        let paths: BTreeSet<PathBuf> =
            self.folders.iter().flat_map(|folder| input::files(folder, is_source)).flatten().collect();
        paths.into_iter().filter_map(|path| std::fs::read_to_string(path).ok()).collect()
    }

    /// Whether its LALRPOP is older than any that the output works with.
    pub fn is_too_old(&self) -> bool {
        !self.versions.has(&OLDEST)
    }
}

/// Each dependency that `manifest` lists, of any kind and for any target, with its key.
fn dependencies(manifest: &Table) -> impl Iterator<Item = (&String, &Value)> {
    let targets = manifest.get("target").and_then(Value::as_table).into_iter().flat_map(Table::values);
    let owners = [manifest].into_iter().chain(targets.chain(manifest.get("workspace")).filter_map(Value::as_table));
    let kinds: [&str; 3] = ["dependencies", "build-dependencies", "dev-dependencies"];
    owners.flat_map(move |owner| kinds.map(|kind| owner.get(kind)?.as_table())).flatten().flatten()
}

/// The dependencies on the crate with this name, under whatever key. Those of the nearest manifest come first.
fn entries<'m>(manifests: &'m [Table], name: &str) -> impl Iterator<Item = &'m Value> {
    let all = manifests.iter().flat_map(dependencies);
    all.filter(move |(key, entry)| entry.get("package").and_then(Value::as_str).unwrap_or(key) == name).map(|it| it.1)
}

/// The releases of LALRPOP in a lock file.
fn locked(lock: &Table) -> Vec<Version> {
    let packages = lock.get("package").and_then(Value::as_array).into_iter().flatten();
    let version = |package: &Value| -> Option<Version> {
        let name: &str = package.get("name")?.as_str()?;
        if name == CRATES[0] { package.get("version")?.as_str()?.parse().ok() } else { None }
    };
    packages.filter_map(version).collect()
}
