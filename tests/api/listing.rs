//! Compares what is public with its listing in this folder. The tests of the libraries and of `lr` both include it.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

/// Fails unless `file` has just the lines `found`. Under `LR_API=add` it adds the new ones.
#[track_caller]
pub fn compare(file: &Path, found: &BTreeSet<String>) {
    let listed: BTreeSet<String> = fs::read_to_string(file).unwrap().lines().map(String::from).collect();
    let lines = |mark: &str, of: &BTreeSet<String>, not_in: &BTreeSet<String>| -> String {
        of.difference(not_in).map(|line| format!("{mark}{line}\n")).collect()
    };
    let (gone, new): (String, String) = (lines("- ", &listed, found), lines("+ ", found, &listed));
    let name = file.display();
    assert!(gone.is_empty(), "items promised in {name} have changed or gone; see tests/api/README.md\n{gone}{new}");
    if env::var_os("LR_API").is_some_and(|mode| mode == "add") {
        fs::write(file, lines("", found, &BTreeSet::new())).unwrap();
    } else {
        let update: &str = "LR_API=add cargo test --workspace the_listing -- --include-ignored";
        assert!(new.is_empty(), "{name} lacks these; to promise them for good, run `{update}`\n{new}");
    }
}
