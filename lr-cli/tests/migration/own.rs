//! Grammars of our own, on LALRPOP itself: those that the quick tests use, and random ones.

use crate::{ROOT, cargo, dependencies, lr, scratch, succeeded, write};
use fastrand::Rng;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// A package whose build script runs LALRPOP on the grammars in its `src`.
fn package(name: &str) -> PathBuf {
    let package = scratch().join(name);
    let manifest = format!(
        "workspace = {{}}\npackage = {{ name = '{name}', edition = '2024' }}\nfeatures = {{ default = ['on'], on = [] }}\n\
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
        let name = entry.file_name().into_string().unwrap().replace("program.rs", "main.rs");
        write(&package.join("src").join(name), fs::read(entry.path()).unwrap());
    }
    succeeded(cargo(&package, &["run"]));
}

/// Makes grammars that are mostly positions and things that can be empty. No literal is used twice, so few have conflicts.
struct Maker {
    rng: Rng,
    literals: usize,
    rules: Vec<String>,
}

impl Maker {
    fn literal(&mut self) -> String {
        self.literals += 1;
        format!("\"t{}\"", self.literals)
    }

    fn symbol(&mut self, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 7 } else { 16 }) {
            0 | 1 => "@L".into(),
            2 | 3 => "@R".into(),
            4 | 5 => self.literal(),
            6 => self.literal() + ["?", "*"][self.rng.usize(..2)],
            7 | 8 => self.rule(depth - 1, true),
            9..=11 => self.rule(depth - 1, false) + ["", "?", "?", "*", "+"][self.rng.usize(..5)],
            12 | 13 => {
                format!("({} {}){}", self.sequence(depth - 1), self.literal(), ["", "?", "*"][self.rng.usize(..3)])
            }
            14 => format!("{}<{}>", ["Around", "Inlined"][self.rng.usize(..2)], self.symbol(depth - 1)),
            _ => format!("Maybe<{}>", self.literal()),
        }
    }

    fn sequence(&mut self, depth: usize) -> String {
        let has_choices = self.rng.bool();
        let parts = (0..self.rng.usize(1..=5)).map(|_| match self.symbol(depth) {
            symbol if has_choices && self.rng.bool() => format!("<{symbol}>"),
            symbol => symbol,
        });
        parts.collect::<Vec<String>>().join(" ")
    }

    fn rule(&mut self, depth: usize, can_be_empty: bool) -> String {
        let mut body = self.sequence(depth);
        body =
            if self.rng.bool() { format!("{} {body}", self.literal()) } else { format!("{body} {}", self.literal()) };
        let empty = ["=> String::new()", "@L @R => show((<>))", "@R => show(<>)"][self.rng.usize(..3)];
        let inline = if self.rng.usize(..3) == 0 { "#[inline] " } else { "" };
        // The first letter decides when LALRPOP inlines it.
        let name = format!("{}{}", self.rng.uppercase(), self.rules.len());
        self.rules.push(format!(
            "{inline}{name}: String = {{ {body} => show((<>)), {} }};\n",
            if can_be_empty { empty } else { "" }
        ));
        name
    }

    fn grammar(seed: u64) -> String {
        let mut maker = Self { rng: Rng::with_seed(seed), literals: 0, rules: Vec::new() };
        let other = if seed.is_multiple_of(3) { "<l:@L> <e:!> <r:@R> \";\" => show((l, e, r))," } else { "" };
        let [first, second] = [2, 1].map(|depth| maker.rule(depth, false));
        format!(
            "use crate::show;\ngrammar;\npub Top: String = <l:@L> <items:(<Item> \",\")*> <r:@R> => show((<>));\n\
             Item: String = {{ {first}, {second}, {other} }};\n\
             Maybe<T> = T?;\nAround<T> = @L T @R;\n#[inline] Inlined<T> = @L T @R;\n{}",
            maker.rules.concat()
        )
    }
}

const PROGRAM: &str = r#"
fn show(value: impl std::fmt::Debug) -> String { format!("{value:?}").replace(['"', '\\'], "") }

/// Without recovery, `lr` lists all that could have come, and LALRPOP only what is left after its last reductions.
fn outcome(result: impl std::fmt::Debug, recovers: bool) -> String {
    let text = format!("{result:?}");
    text.split("expected").take(if recovers { usize::MAX } else { 1 }).collect()
}

macro_rules! compare {
    ($($name:ident $recovers:literal)*) => {$({
        mod theirs { include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs")); }
        #[deny(warnings)]
        #[allow(unused_parens)] // `show((<>))` of one value draws this on both sides.
        mod ours { include!(concat!(stringify!($name), ".rs")); }
        let (theirs, ours) = (theirs::TopParser::new(), ours::TopParser::new());
        for text in include_str!(concat!(stringify!($name), ".txt")).lines() {
            assert_eq!(outcome(theirs.parse(text), $recovers), outcome(ours.parse(text), $recovers), "{}: {text:?}", stringify!($name));
        }
    })*};
}
"#;

#[test]
#[ignore = "fetches and builds LALRPOP"]
fn random_grammars_give_equal_positions_and_errors() {
    let package = package("random");
    let first: u64 = env::var("LR_SEED").map_or(0, |seed| seed.parse().unwrap());
    let (mut names, mut refused) = (Vec::new(), 0);
    _ = fs::remove_dir_all(package.join("src"));
    for seed in first..first + 60 {
        let (text, file) = (Maker::grammar(seed), package.join(format!("src/g{seed}.lalrpop")));
        write(&file, &text);
        let imported = Command::new(env!("CARGO_BIN_EXE_lr")).arg("import").arg(&file).output().unwrap();
        let stderr = String::from_utf8_lossy(&imported.stderr);
        let is_refused = stderr.contains("error: this position depends");
        let summary = || lr("check", &file, &[]);
        // LALRPOP is slow on large tables.
        if is_refused
            || summary().split(", ").nth(2).unwrap().len() > "99 states".len() + usize::from(seed.is_multiple_of(4))
        {
            refused += usize::from(is_refused);
            fs::remove_file(file).unwrap();
            continue;
        }
        write(&file.with_extension("rs"), succeeded(imported));
        let mut rng = Rng::with_seed(seed);
        let mut sentences = String::new();
        for line in lr("sample", &file, &["-n", "100", "--tokens"]).replace('"', "").lines() {
            let mut words: Vec<&str> = line.split(' ').collect();
            sentences += &format!(" {}  \n", words.join("  "));
            let at = rng.usize(..words.len());
            words[at] = ["", "t1", "t2 ; ,", "; ,"][rng.usize(..4)];
            sentences += &format!(" {}  \n", words.join("  "));
        }
        write(&file.with_extension("txt"), sentences);
        names.push(format!("g{seed} {}", text.contains(":!>")));
    }
    write(&package.join("src/main.rs"), format!("{PROGRAM}\nfn main() {{ compare!({}); }}\n", names.join(" ")));
    succeeded(cargo(&package, &["run"]));
    println!("{} grammars agree, and {refused} are refused for a position", names.len());
    assert!(names.len() >= 15);
}
