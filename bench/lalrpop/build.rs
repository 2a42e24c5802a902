//! Generates LALRPOP's parsers.

use std::{env, fs, path::PathBuf};

/// Builds each grammar as written (table-driven) and again with `#[recursive_ascent]`.
fn main() {
    let out: PathBuf = env::var_os("OUT_DIR").unwrap().into();
    for name in ["expr", "ladder", "tree", "json", "json_builtin"] {
        let table: String = fs::read_to_string(format!("src/{name}.lalrpop")).unwrap();
        let ascent: String = table.replace("grammar;", "#[recursive_ascent]\ngrammar;");
        for (suffix, text) in [("", table), ("_ascent", ascent)] {
            let path: PathBuf = out.join(format!("{name}{suffix}.lalrpop"));
            fs::write(&path, text).unwrap();
            lalrpop::Configuration::new().set_out_dir(&out).process_file(path).unwrap();
        }
    }
    println!("cargo::rerun-if-changed=src");
}
