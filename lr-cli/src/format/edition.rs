//! The edition of the crate that a folder belongs to, which `cargo fmt` passes to rustfmt.

use std::fs;
use std::path::{Path, PathBuf};
use toml::{Table, Value};

/// The edition of the nearest package at or above `folder`, if there is one.
pub fn of_crate(folder: &Path) -> Option<u16> {
    let (root, package): (PathBuf, Value) = nearest(folder, "package")?;
    let edition: Value = match package.get("edition") {
        None => return Some(2015),
        // It is `edition.workspace = true`.
        Some(Value::Table(_)) => {
            let start: PathBuf = root.join(package.get("workspace").and_then(Value::as_str).unwrap_or("."));
            nearest(&start, "workspace")?.1.get("package")?.get("edition")?.clone()
        }
        Some(edition) => edition.clone(),
    };
    edition.as_str()?.parse().ok()
}

/// The nearest folder at or above `start` whose manifest has this `section`, and the section.
fn nearest(start: &Path, section: &str) -> Option<(PathBuf, Value)> {
    fs::canonicalize(start).ok()?.ancestors().find_map(|folder| {
        let mut manifest: Table = fs::read_to_string(folder.join("Cargo.toml")).ok()?.parse().ok()?;
        Some((folder.into(), manifest.remove(section)?))
    })
}
