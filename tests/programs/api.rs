//! The public items and the features of the libraries are those listed in tests/api/.

#[path = "../api/listing.rs"]
mod listing;

use crate::{ROOT, SCRATCH, run};
use regex::Regex;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

/// The public items of `library` under the Cargo flag `features`. Blanket impls follow from the rest, and are left out.
fn items(library: &str, features: &str) -> BTreeSet<String> {
    let target = Path::new(SCRATCH).join("api");
    let json = target.join("doc").join(library.replace('-', "_")).with_extension("json");
    // Cargo would not write it again for other features.
    fs::remove_file(&json).ok();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(ROOT).env("RUSTC_BOOTSTRAP", "1");
    cargo.args(["rustdoc", "--offline", "--lib", "--package", library, features, "--target-dir"]).arg(&target);
    let ran = run(cargo.args(["-Zunstable-options", "--output-format=json"]));
    assert_eq!(ran.status, Some(0), "{}", ran.stderr);
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build();
    let api = api.expect("public-api should read this rustdoc's JSON");
    // The modules that define types, and the fields that auto traits depend on, are private.
    let modules = Regex::new(r"\b(\w+)(::[a-z_]+)+::([A-Z])").unwrap();
    let conditions = Regex::new(r"(::(Send|Sync|Unpin|UnwindSafe|RefUnwindSafe) for .*?) where .*").unwrap();
    let unstable = Regex::new(r"::(Freeze|StructuralPartialEq|UnsafeUnpin) for ").unwrap();
    let lines = api.items().map(ToString::to_string).filter(|line| !unstable.is_match(line));
    lines.map(|line| conditions.replace(&modules.replace_all(&line, "$1::$3"), "$1").into()).collect()
}

/// Each feature, with the others that it turns on. The crates that it brings in, and their features, are not promised.
fn features(library: &str) -> Vec<String> {
    let manifest = fs::read_to_string(Path::new(ROOT).join(library).join("Cargo.toml")).unwrap();
    let manifest: toml::Table = manifest.parse().unwrap();
    let feature = |(name, list): (&String, &toml::Value)| {
        let others = list.as_array().unwrap().iter().map(|other| other.as_str().unwrap());
        format!(
            "feature {name} = {:?}",
            others.filter(|other| !other.starts_with("dep:") && !other.contains('/')).collect::<Vec<_>>()
        )
    };
    manifest.get("features").into_iter().flat_map(|table| table.as_table().unwrap()).map(feature).collect()
}

#[test]
#[ignore = "needs a rustdoc whose JSON public-api reads, as that of Rust 1.95"]
fn the_listings_have_every_public_item() {
    for library in ["lr-core", "lr-macros", "lr-runtime"] {
        let (bare, full) = (items(library, "--no-default-features"), items(library, "--all-features"));
        let optional = full.difference(&bare).map(|item| format!("{item} // with a feature"));
        let found = optional.chain(full.intersection(&bare).cloned()).chain(features(library)).collect();
        listing::compare(&Path::new(ROOT).join(format!("tests/api/{library}.txt")), &found);
    }
}
