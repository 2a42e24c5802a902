//! Builds random grammars with LALRPOP and with `lr import`, and holds the two parsers against each other.
//!
//! `LR_SEED` is the first seed, and `LR_COUNT` how many grammars to compare. Each stays in `random/g<seed>` of the scratch folder.

mod maker;
#[path = "../migration/scratch.rs"]
mod scratch;

use fastrand::Rng;
use maker::Grammar;
use scratch::{cargo, dependencies, scratch, succeeded, write};
use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::{env, fs, thread};

const MANIFEST: &str = "
workspace = {}
package = { name = 'random', edition = '2024' }
features = { default = ['on', 'my_feat'], on = [], my_feat = [], off = [] }
profile.dev.incremental = false

[dependencies]
lalrpop-util = { version = '=0.23.2', features = ['lexer', 'unicode'] }
";

/// The compiler takes long over large tables, and LALRPOP longer.
const MOST_STATES: usize = 60;

/// How many programs the grammars are shared among, so that they build side by side.
const PROGRAMS: usize = 4;

/// Each must be in a tenth of the grammars that are compared.
const FORMS: [&str; 10] =
    ["Mode>", "if Mode", "#[cfg", "#[precedence", "Inlined<", "#[inline] ", "@L @R", "pub Top1", "extern", "=>?"];

enum Verdict {
    /// It is too large, or LALRPOP refuses it.
    Skipped,
    /// The import has this to say at some place in it.
    Told(String),
    /// Its text, and the code that compares its parsers.
    Built(String, String),
}

/// Builds a program that does what a build script would for the grammar in its folder.
fn build_generator() {
    let package = scratch().join("generate");
    let manifest =
        "workspace = {}\npackage = { name = 'generate', edition = '2024' }\ndependencies.lalrpop = '=0.23.2'";
    write(&package.join("Cargo.toml"), manifest);
    let main = r#"fn main() { lalrpop::Configuration::new().set_out_dir(".").process_dir(".").unwrap(); }"#;
    write(&package.join("src/main.rs"), main);
    succeeded(cargo(&package, &["build"]));
}

/// Sentences of `entry`, each also with a word replaced, lost or added. Two spaces tell the ends of a gap apart.
fn inputs(file: &Path, entry: &str, words: &[String], rng: &mut Rng) -> String {
    let mut sample = Command::new(env!("CARGO_BIN_EXE_lr"));
    sample.arg("sample").arg(file).args([
        "-n",
        "30",
        "--start",
        entry,
        "--cfg",
        "feature=on",
        "--cfg",
        "feature=my_feat",
    ]);
    // It fails if the rule has no sentence under these features.
    let sentences = String::from_utf8(sample.output().unwrap().stdout).unwrap();
    let mut inputs = String::new();
    for line in sentences.lines().chain(words.iter().map(String::as_str)) {
        let mut sentence = split(line);
        for _ in 0..3 {
            inputs += &format!(" {}  \n", sentence.join("  "));
            let at = rng.usize(..=sentence.len());
            let end = sentence.len().min(at + rng.usize(..2));
            sentence.splice(at..end, rng.choice(words).filter(|_| rng.usize(..4) > 0).cloned());
        }
    }
    inputs
}

/// The tokens of a sample, in which a space comes only where it is needed.
fn split(line: &str) -> Vec<String> {
    let token = regex::Regex::new("[a-z][a-z0-9]*|[0-9]+[#%]+|[?]").unwrap();
    token.find_iter(line).map(|it| it.as_str().to_owned()).collect()
}

fn prepare(package: &Path, seed: u64) -> Verdict {
    let Grammar { text, entries, words, reads_text } = maker::grammar(seed);
    let folder = package.join(format!("g{seed}"));
    let file = folder.join("g.lalrpop");
    write(&file, &text);
    let run = |command: &str| Command::new(env!("CARGO_BIN_EXE_lr")).arg(command).arg(&file).output().unwrap();
    let summary = String::from_utf8(run("check").stdout).unwrap();
    let states = summary.split(", ").find_map(|part| part.strip_suffix(" states")?.parse::<usize>().ok());
    let mut lalrpop = Command::new(scratch().join("target/debug/generate"));
    lalrpop.current_dir(&folder).envs(["CARGO_FEATURE_ON", "CARGO_FEATURE_MY_FEAT"].map(|name| (name, "1")));
    if states > Some(MOST_STATES) || !lalrpop.output().unwrap().status.success() {
        return Verdict::Skipped;
    }
    let imported = run("import");
    let stderr = String::from_utf8_lossy(&imported.stderr);
    if let Some(headline) = stderr.lines().next() {
        assert!(matches!(imported.status.code(), Some(0 | 2)) && stderr.contains("g.lalrpop:"), "{seed}: {stderr}");
        return Verdict::Told(headline.split('`').step_by(2).collect::<Vec<&str>>().join("_"));
    }
    write(&folder.join("ours.rs"), succeeded(imported));
    let mut code = format!(
        "#[allow(warnings)] mod theirs {{ include!({:?}); }}
        #[deny(warnings)] #[allow(unused_parens, unused_imports)] mod ours {{ include!({:?}); }}\n",
        folder.join("g.rs"),
        folder.join("ours.rs")
    );
    let (input, recovers) = (if reads_text { "text" } else { "words(text)" }, text.contains("    <@L> <!>"));
    for entry in entries {
        let inputs = inputs(&file, &entry, &words, &mut Rng::with_seed(seed));
        let parser = |side: &str| format!("|log, text| outcome({side}::{entry}Parser::new().parse(log, {input}))");
        code += &format!(
            "compare(\"g{seed} {entry}\", {recovers}, {inputs:?}, [{}, {}]);\n",
            parser("theirs"),
            parser("ours")
        );
    }
    Verdict::Built(text, format!("{{\n{code}}}\n"))
}

#[test]
#[ignore = "fetches and builds LALRPOP"]
fn random_grammars_give_equal_values_and_first_errors() {
    let number = |name: &str, default: usize| env::var(name).map_or(default, |text| text.parse().unwrap());
    let (first, count) = (number("LR_SEED", 0), number("LR_COUNT", 300));
    let package = scratch().join("random");
    _ = fs::remove_dir_all(&package);
    write(&package.join("Cargo.toml"), MANIFEST.to_owned() + &dependencies());
    write(&package.join("src/common.rs"), include_str!("program/common.rs"));
    build_generator();

    let (mut built, mut told) = (Vec::new(), BTreeMap::<String, Vec<usize>>::new());
    let mut seeds = first..first + 10 * count;
    while built.len() < count {
        let batch: Vec<usize> = seeds.by_ref().take(PROGRAMS).collect();
        assert!(!batch.is_empty(), "too few grammars can be compared: {told:#?}");
        let verdicts: Vec<Verdict> = thread::scope(|scope| {
            let package = &package;
            let threads: Vec<_> =
                batch.iter().map(|&seed| scope.spawn(move || prepare(package, seed as u64))).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        for (seed, verdict) in batch.into_iter().zip(verdicts) {
            match verdict {
                Verdict::Skipped => {}
                Verdict::Told(message) => told.entry(message).or_default().push(seed),
                Verdict::Built(text, code) => built.push((text, code)),
            }
        }
    }
    told.iter().for_each(|(message, seeds)| println!("{message}: {seeds:?}"));

    for (index, share) in built.chunks(built.len().div_ceil(PROGRAMS)).enumerate() {
        let blocks: String = share.iter().map(|(_, code)| code.as_str()).collect();
        let main = format!(
            "#[allow(dead_code)] #[path = \"../common.rs\"] mod common;\nuse common::*;\nfn main() {{\n{blocks}}}\n"
        );
        write(&package.join(format!("src/bin/random{index}.rs")), main);
    }
    succeeded(cargo(&package, &["build"]));
    let programs = fs::read_dir(package.join("src/bin")).unwrap().map(|entry| entry.unwrap().path());
    let run = |source: &Path| Command::new(scratch().join("target/debug").join(source.file_stem().unwrap())).output();
    let output: String = programs.map(|source| succeeded(run(&source).unwrap())).collect();
    let [values, errors] = ["value", "error"].map(|kind| output.lines().filter(|&line| line == kind).count());
    let differences: Vec<&str> = output.lines().filter(|line| !["value", "error"].contains(line)).collect();
    let told: usize = told.values().map(Vec::len).sum();
    println!(
        "{} grammars give {values} equal values and {errors} equal errors; {told} more get a message",
        built.len()
    );

    assert!(differences.is_empty(), "{}", differences.join("\n"));
    assert!(told * 4 < built.len() && values.min(errors) > 20 * count);
    for form in FORMS {
        let uses = built.iter().filter(|(text, _)| text.replace(maker::MACROS, "").contains(form)).count();
        assert!(uses * 10 >= count, "only {uses} have {form}");
    }
}
