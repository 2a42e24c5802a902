//! The grammars of the quick tests, on LALRPOP itself.

use crate::scratch::{ROOT, cargo, dependencies, scratch, succeeded, write};
use std::fs;
use std::path::{Path, PathBuf};

/// A package whose build script runs LALRPOP on the grammars in its `src`.
fn package(name: &str) -> PathBuf {
    let package = scratch().join(name);
    let manifest = format!(
        "workspace = {{}}\npackage = {{ name = '{name}', edition = '2024' }}\nfeatures = {{ default = ['on', 'my_feat'], on = [], my_feat = [], off = [] }}\n\
         build-dependencies.lalrpop = '=0.23.2'\n[dependencies]\nlalrpop-util = {{ version = '=0.23.2', features = ['lexer', 'unicode'] }}\n"
    );
    write(&package.join("Cargo.toml"), manifest + &dependencies());
    write(&package.join("build.rs"), "fn main() { lalrpop::process_src().unwrap(); }\n");
    package
}

#[test]
#[ignore = "fetches and builds LALRPOP"]
fn the_quick_tests_hold_on_lalrpop() {
    let package = package("forms");
    for entry in fs::read_dir(Path::new(ROOT).join("lr-cli/tests/lalrpop")).unwrap().map(Result::unwrap) {
        let name =
            entry.file_name().into_string().unwrap().replace("program.rs", "main.rs").replace("library.rs", "lib.rs");
        write(&package.join("src").join(name), fs::read(entry.path()).unwrap());
    }
    succeeded(cargo(&package, &["run"]));
}
