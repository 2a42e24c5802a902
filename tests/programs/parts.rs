//! Parts from another crate, as Cargo builds them.

use crate::{ROOT, SCRATCH, build, run, target};
use std::{fs, path::Path, process::Command};

const LIBRARY: &str = r#"
#![deny(missing_docs)]
//! A library of parts.

/// What a number is read as.
pub struct Value(pub i64);

mod hidden {
    lr_macros::grammar! {
        pub(crate) part Numbers;
        tokens { skip " ", Num: crate::Value = text @ r"[0-9]+" => crate::Value(text.parse().unwrap()) }
    }
}

lr_macros::grammar! {
    /// Sums.
    pub part Sums;
    use hidden::Numbers;
    pub sum: i64 { a:sum "+" b:term => a + b, #[cfg(feature = "minus")] a:sum "-" b:term => a - b, term }
    term: i64 { n:Num => n.0 }
    // More
}
"#;

const PROGRAM: &str = r#"
#![deny(warnings)]

struct Value(u8);

lr_macros::grammar! {
    part Flags;
    flag: crate::Value { "yes" => crate::Value(1) }
}

lr_macros::grammar! {
    grammar Calc;
    use library::Sums;
    use Flags;
    extend term { flag:flag => flag.0.into() }
}

fn main() {
    println!("{:?}", Calc::sum().parse("7 - 2 + yes"));
}
"#;

#[test]
fn a_part_keeps_the_paths_the_features_and_the_files_of_its_crate() {
    let package = Path::new(SCRATCH).join("parts");
    let dependencies =
        format!("dependencies.lr-macros.path = '{ROOT}/lr-macros'\ndependencies.lr-runtime.path = '{ROOT}/lr-runtime'");
    let manifest = format!(
        "workspace = {{}}
        package = {{ name = 'parts', edition = '2024' }}
        profile.dev.debug = 'line-tables-only'
        dependencies.library = {{ path = 'library', features = ['minus'] }}
        {dependencies}"
    );
    let write = |file: &str, text: &str| {
        fs::create_dir_all(package.join(file).parent().unwrap()).unwrap();
        fs::write(package.join(file), text).unwrap();
    };
    write("Cargo.toml", &manifest);
    write("Cargo.lock", &fs::read_to_string(Path::new(ROOT).join("Cargo.lock")).unwrap());
    write("src/main.rs", PROGRAM);
    let manifest = format!("package = {{ name = 'library', edition = '2021' }}\nfeatures.minus = []\n{dependencies}");
    write("library/Cargo.toml", &manifest);
    write("library/src/lib.rs", LIBRARY);
    build(&package, "--bins");
    assert_eq!(run(&mut Command::new(target().join("debug/parts"))).stdout, "Ok(6)\n");

    // What is put in place of the comment, the start of the message, and where it is.
    for (more, message, place) in [
        ("extend term { nothing }", "there is no rule or token `nothing`", "library/src/lib.rs:21:19"),
        ("spare { Num }", "the rule `spare` is never used", "library/src/lib.rs:21:5"),
        (r#"extend term { "!" => true }"#, "mismatched types", "library/src/lib.rs:21:26"),
        (r#"extend term { "!" n:Num => 0 }"#, "unused variable", "library/src/lib.rs:21:23"),
        (r#"flag { "no" }"#, "first defined on line 21 of ", "src/main.rs:8:5"),
        (r#"extend term { "yes" => 1 }"#, "(line 21 of library/src/lib.rs)", "src/main.rs:8:26"),
    ] {
        write("library/src/lib.rs", &LIBRARY.replace("// More", more));
        let mut cargo = Command::new(env!("CARGO"));
        let built = run(cargo.current_dir(&package).args(["build", "--offline", "--target-dir"]).arg(target()));
        assert!(built.stderr.contains(message) && built.stderr.contains(place), "{}", built.stderr);
    }
}
