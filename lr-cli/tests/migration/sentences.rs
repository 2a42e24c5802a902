//! Sampled sentences, and a damaged copy of each, give the same trees and errors on both sides.

use crate::crates::{CEL, POLAR, PYTHON, SOLANG};
use crate::lr;
use crate::scratch::{cargo, scratch, succeeded, write};
use std::path::PathBuf;

const SENTENCES: &str = "10000";

/// A package with the programs of `compare/`. It has each crate as `NAME_lalrpop` and as `NAME_lr`.
fn package() -> PathBuf {
    let package = scratch().join("compare");
    let mut manifest = "workspace = {}\npackage = { name = 'compare', edition = '2024' }\n".to_owned();
    manifest +=
        "[features]\nranges = ['rustpython_lr/all-nodes-with-ranges', 'rustpython_lalrpop/all-nodes-with-ranges']\n";
    manifest += "others = ['cel_lr', 'cel_lalrpop', 'polar_lr', 'polar_lalrpop', 'solang_lr', 'solang_lalrpop']\n";
    manifest += "[dependencies]\nfastrand = '2'\nserde_json = '1'\n";
    for each in [CEL, POLAR, SOLANG, PYTHON] {
        let short = each.name.split('-').next().unwrap();
        let optional = short != "rustpython";
        for (side, path) in ["lalrpop", "lr"].into_iter().zip(each.both()) {
            manifest +=
                &format!("{short}_{side} = {{ package = '{}', path = {path:?}, optional = {optional} }}\n", each.name);
        }
    }
    write(&package.join("Cargo.toml"), manifest);
    write(&package.join("src/bin/compare.rs"), include_str!("compare/compare.rs"));
    write(&package.join("src/bin/time.rs"), include_str!("compare/time.rs"));
    package
}

#[test]
#[ignore = "fetches and builds crates"]
fn sentences_give_equal_trees_and_errors() {
    let package = package();
    for (each, start) in [(CEL, "Expression"), (POLAR, "Lines"), (SOLANG, "SourceUnit"), (PYTHON, "Top")] {
        let options = ["-n", SENTENCES, "--start", start, "--length", "60", "--quoted"];
        write(&package.join("sentences"), lr("sample", &each.grammar(), &options));
        let run = ["run", "--release", "--bin", "compare", "--features", "ranges others", each.name, "sentences"];
        print!("{}", succeeded(cargo(&package, &run)));
    }
}
