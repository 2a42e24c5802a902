//! The commands follow a `use` to its part.

use crate::{Ran, check, command, finish};
use std::fs;

const FILES: [(&str, &str); 9] = [
    ("Cargo.toml", "workspace = {}\npackage.name = 'user'\ndependencies.base = { path = 'other', package = 'a-b' }"),
    ("src/lib.rs", "mod syntax; mod outer { #[path = \"moved.rs\"] pub mod inner; }"),
    ("src/syntax.rs", "mod calc; use crate::outer::{self as there, inner::*};"),
    ("src/syntax/calc.rs", "grammar! { grammar Calc; use super::Minus; use super::there::inner::Minus; }"),
    (
        "src/outer/moved.rs",
        "grammar! {\n pub part Minus;\n use base::Sums;\n extend sum { sum \"-\" Num }\n /* here */\n}",
    ),
    ("other/Cargo.toml", "package.name = 'a-b'\nlib.path = 'root.rs'"),
    ("other/root.rs", "mod sums; pub use sums::Hidden as Sums;"),
    (
        "other/sums/mod.rs",
        "grammar! {\n pub part Hidden;\n tokens { Num = r\"[0-9]+\" }\n pub sum { Num }\n /* there */\n}",
    ),
    ("input.txt", "1-2"),
];

/// Runs `lr` on the grammar of that package, with `new` in place of `old` in its files.
fn run(args: &[&str], old: &str, new: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in FILES {
        fs::create_dir_all(folder.path().join(path).parent().unwrap()).unwrap();
        fs::write(folder.path().join(path), text.replace(old, new)).unwrap();
    }
    finish(command(folder.path()).args([args[0], "src/syntax/calc.rs"]).args(&args[1..]))
}

#[test]
fn parts_are_found_through_modules_imports_and_dependencies() {
    for (args, wanted) in
        [(&["check"][..], "2 rules, 5 states, no conflicts"), (&["parse", "input.txt"], "\"-\""), (&["report"], "sum")]
    {
        let ran = run(args, "", "");
        assert!(ran.code == 0 && ran.stderr.is_empty() && ran.stdout.contains(wanted), "{ran:?}");
    }
}

#[test]
fn a_message_shows_the_file_of_each_place() {
    for (old, new, wanted) in [
        ("/* there */", "spare { Num }", &["never used", "other/sums/mod.rs:5:2"][..]),
        ("/* here */", "sum { Num }", &["defined twice", "src/outer/moved.rs:5:2", "other/sums/mod.rs:4:6"]),
        ("/* there */", "extend sum { \"!\" sum }", &["other/sums/mod.rs:5:15", "(line 4 of src/outer/moved.rs)"]),
        ("base::Sums", "base::Sum", &["there is no part `Sum` here", "src/outer/moved.rs:3:6"]),
        ("base::Sums", "bass::Sums", &["there is no module or crate `bass` here"]),
        ("/* here */", "use Minus;", &["leads back", "src/outer/moved.rs:5:6"]),
        ("sums::Hidden as Sums", "self::Sums", &["there is no part `Sums` here"]),
    ] {
        let ran = run(&["check"], old, new);
        let output = ran.stdout + &ran.stderr;
        assert!(wanted.iter().all(|piece| output.contains(piece)), "{new}: {output}");
    }
}

#[test]
fn a_file_by_itself_may_hold_parts_beside_its_grammar() {
    let part = r#"grammar! { part P; pub a { "a" } }"#;
    let both = format!("fn main() {{ {part} grammar! {{ grammar G; use P; }} }}");
    check(&["check", "both.rs"], both, 0, &["no conflicts"], &[]);
    check(&["check", "part.rs"], part, 2, &[], &["`P` is a part, and makes no parser"]);
}
