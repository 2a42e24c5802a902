//! Measures build time, generated code and binary size beside LALRPOP and pomelo. See docs/build-time.md.
//!
//! Usage: `build-time [--no-slow-peer] [ROW…]`.

mod convert;
mod scratch;

use lr_core::__private::{Algorithm, Built, Grammar, syntax::yacc};
use scratch::{Scratch, Time, root, run};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, error::Error, fs};

type Outcome<T> = Result<T, Box<dyn Error>>;

const ROWS: [&str; 6] = ["calculator", "size", "c11", "c11-typed", "postgresql", "postgresql-typed"];
const CALCULATOR: &str = include_str!("../programs/calc.rs");

fn main() -> ExitCode {
    table().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn table() -> Outcome<()> {
    let (flags, rows): (Vec<String>, Vec<String>) = env::args().skip(1).partition(|word| word == "--no-slow-peer");
    if let Some(unknown) = rows.iter().find(|row| !ROWS.contains(&row.as_str())) {
        return Err(format!("no row `{unknown}`; usage: build-time [--no-slow-peer] [{}]…", ROWS.join("|")).into());
    }
    println!("| Measure | lr | Peer | Ratio |\n|---|---:|---:|---:|");
    for row in ROWS.into_iter().filter(|row| rows.is_empty() || rows.iter().any(|chosen| chosen == row)) {
        match row {
            "calculator" => clean_build()?,
            "size" => binary_size()?,
            _ => rebuild(row, flags.is_empty())?,
        }
    }
    Ok(())
}

fn print(measure: &str, ours: f64, peer: Option<f64>) {
    let rest: String = peer.map_or("|".into(), |peer| format!("{peer:.2} | {:.3}", ours / peer));
    println!("| {measure} | {ours:.2} | {rest} |");
}

fn print_times(measure: &str, ours: Time, peer: Option<Time>) {
    print(&format!("{measure}, processor s"), ours.processor, peer.map(|time| time.processor));
    print(&format!("{measure}, wall s"), ours.wall, peer.map(|time| time.wall));
}

fn lr_dependencies(has_allocator: bool) -> String {
    let root: std::path::Display<'_> = root().display();
    format!(
        "lr-macros = {{ path = '{root}/lr-macros' }}\n\
         lr-runtime = {{ path = '{root}/lr-runtime', default-features = {has_allocator} }}"
    )
}

fn check_calculator(binary: &Path) -> Outcome<()> {
    let answer: String = run(Command::new(binary).arg("2 * (3 + 4) - -10 / 5"))?;
    if answer == "16\n" { Ok(()) } else { Err(format!("{} answered {answer}", binary.display()).into()) }
}

/// The calculator and all that it depends on, from nothing.
fn clean_build() -> Outcome<()> {
    let ours: Scratch = Scratch::new("clean", "lr-calc", &lr_dependencies(true), &[("src/main.rs", CALCULATOR)])?;
    let manifest: &str =
        "lalrpop-util = { version = '0.23', features = ['lexer', 'unicode'] }\n[build-dependencies]\nlalrpop = '0.23'";
    let files: [(&str, &str); 3] = [
        ("src/main.rs", include_str!("../programs/lalrpop.rs")),
        ("src/calc.lalrpop", include_str!("../programs/calc.lalrpop")),
        ("build.rs", "fn main() { lalrpop::process_src().unwrap() }"),
    ];
    let peer: Scratch = Scratch::new("clean-peer", "lalrpop-calc", manifest, &files)?;
    print_times("calculator from clean (LALRPOP)", ours.build_all()?, Some(peer.build_all()?));
    [ours, peer].iter().try_for_each(|scratch| check_calculator(&scratch.binary("debug")))
}

/// What the calculator adds to the code and data of a program in the default release profile.
fn binary_size() -> Outcome<()> {
    let build = |name: &str, manifest: &str, main: &str| -> Outcome<PathBuf> {
        Scratch::new("size", name, manifest, &[("src/main.rs", main)])?.release()
    };
    let empty: f64 = loaded_bytes(&build("empty", "", include_str!("../programs/empty.rs"))?)?;
    for (name, measure, has_allocator) in [("no-alloc", "no allocator", false), ("with-alloc", "with `alloc`", true)] {
        let binary: PathBuf = build(name, &lr_dependencies(has_allocator), CALCULATOR)?;
        check_calculator(&binary)?;
        print(&format!("calculator, {measure}, KiB added"), (loaded_bytes(&binary)? - empty) / 1024.0, None);
    }
    Ok(())
}

/// Text and data as `size` counts them, which includes constants, relocations and unwind tables.
fn loaded_bytes(binary: &Path) -> Outcome<f64> {
    let table: String = run(Command::new("size").arg(binary))?;
    let row: &str = table.lines().nth(1).ok_or("`size` printed no figures")?;
    Ok(row.split_whitespace().take(2).map(str::parse::<f64>).sum::<Result<f64, _>>()?)
}

/// A crate that holds a grammar of the corpus, once its dependencies are built.
fn rebuild(row: &str, with_slow_peer: bool) -> Outcome<()> {
    let (stem, is_typed): (&str, bool) = row.strip_suffix("-typed").map_or((row, false), |stem| (stem, true));
    let corpus: PathBuf = env::var_os("LR_CORPUS").map_or(root().join("../shared/corpus"), PathBuf::from);
    let file: PathBuf = corpus.join(format!("grammars/{stem}.y"));
    let text: String =
        fs::read_to_string(&file).map_err(|error| format!("{}: {error}; set LR_CORPUS", file.display()))?;
    let grammar: Grammar = yacc::read(&text, &mut Vec::new()).ok_or("not a sound Yacc file")?.0;
    let module: String = import(&file)?;
    let main: String = if is_typed {
        convert::typed_lr(&grammar, &module)
    } else {
        convert::imported(&module).ok_or("`lr import` printed no entry point")?
    };
    let ours: Scratch = Scratch::new("lr", &format!("lr-{row}"), &lr_dependencies(true), &[("src/main.rs", &main)])?;
    let built: Built = Built::new(&grammar, Algorithm::Lalr).map_err(|refusal| refusal.message)?;
    let main: String = convert::pomelo(&grammar, &built.table, is_typed);
    let name: String = format!("pomelo-{row}");
    let peer: Scratch = Scratch::new(&name, &name, "pomelo = '0.2'", &[("src/main.rs", &main)])?;
    let is_slow: bool = stem == "postgresql";
    let peer_time: Option<Time> = (with_slow_peer || !is_slow).then(|| peer.rebuild()).transpose()?;
    print_times(&format!("{row} (pomelo)"), ours.rebuild()?, peer_time);
    let kibibytes = |scratch: &Scratch| -> Outcome<f64> { Ok(scratch.expanded_bytes()? as f64 / 1024.0) };
    print(&format!("{row}, KiB of code"), kibibytes(&ours)?, (!is_slow).then(|| kibibytes(&peer)).transpose()?);
    Ok(())
}

/// Runs `lr import`, with the program that `LR` names or else the repository's.
fn import(file: &Path) -> Outcome<String> {
    let mut command: Command = Command::new(env::var_os("LR").unwrap_or("cargo".into()));
    if env::var_os("LR").is_none() {
        command.args(["run", "--quiet", "--package", "lr-cli", "--"]).current_dir(root());
    }
    run(command.arg("import").arg(file.canonicalize()?))
}
