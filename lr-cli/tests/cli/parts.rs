//! The commands follow a `use` to its part.

use crate::{Ran, check, command, finish};
use std::{fs, path::Path, process::Command};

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

fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// Runs `lr` on the grammar of that package, with `new` in place of `old` in its files.
fn run(args: &[&str], old: &str, new: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    FILES.iter().for_each(|(path, text)| write(&folder.path().join(path), &text.replace(old, new)));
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

/// Checks a grammar that has a part from the dependency `signs`, which has one from the registry's `digits`. The registry is a
/// folder. `signs` is in that too, and `source` is given its place and says where Cargo is to take it from.
fn through_dependencies(source: impl Fn(&Path) -> String) {
    let folder = tempfile::tempdir().unwrap();
    let package = |name: &str, rest: &str, code: &str| {
        let manifest = format!("workspace = {{}}\npackage = {{ name = '{name}', version = '1.0.0' }}\n{rest}");
        let home = folder.path().join(if name == "user" { "" } else { "registry" }).join(name);
        write(&home.join("Cargo.toml"), &manifest);
        write(&home.join(".cargo-checksum.json"), r#"{"files": {}}"#);
        write(&home.join("src/lib.rs"), &format!("grammar! {{ {code} }}"));
        home
    };
    package("digits", "", "pub part Digits; tokens { Num = r\"[0-9]+\" } pub sum { Num }\nspare { Num }");
    let rules = r#"pub part Signs; use digits::Digits; extend sum { sum "-" Num }"#;
    let signs = package("signs", "dependencies.digits = '1'", rules);
    let user = package("user", &format!("dependencies.signs = {}", source(&signs)), "grammar G; use signs::Signs;");
    let settings = "source.crates-io.replace-with = 'local'\nsource.local.directory = 'registry'";
    write(&folder.path().join(".cargo/config.toml"), settings);
    // Cargo reads the settings of the folder that it runs in, so they must be found from outside the package too.
    for (from, file) in [(&*user, Path::new("src/lib.rs")), (Path::new("/"), &user.join("src/lib.rs"))] {
        let ran = finish(command(from).env("CARGO_HOME", folder.path().join("home")).arg("check").arg(file));
        assert!(ran.code == 0 && ran.stdout.contains("2 rules, 5 states, no conflicts"), "{ran:#?}");
        assert!(ran.stderr.contains("never used") && ran.stderr.contains("lib.rs:2:1"), "{ran:#?}");
    }
}

#[test]
fn parts_are_found_in_a_registry() {
    through_dependencies(|_| "'1'".into());
}

#[test]
#[ignore = "needs git"]
fn parts_are_found_in_a_git_repository() {
    through_dependencies(|signs| {
        for step in ["init", "add .", "-c user.name=test -c user.email=test commit --no-gpg-sign --message first"] {
            assert_eq!(finish(Command::new("git").current_dir(signs).args(step.split(' '))).code, 0);
        }
        format!("{{ git = 'file://{}' }}", signs.display())
    });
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
