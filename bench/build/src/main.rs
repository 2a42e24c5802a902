//! Measures build time, generated code and binary size beside the peers. See docs/build-time.md.
//!
//! Usage: `build-time [--all-peers | --ours] [ROW…]`. A grammar of the corpus is built beside its fastest peer, or
//! every peer that can take it, or none.

mod convert;
mod edit;
mod peers;
mod scratch;

use lr_core::__private::{Algorithm, Built, Grammar, syntax::yacc};
use peers::{GAZELLE, LRPAR, POMELO, Peer, RUSTY_LR};
use scratch::{Profile, Scratch, Time, root, run};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, error::Error, fs};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// A crate that holds a grammar of the corpus.
struct Row {
    /// The stem of its file, and `-typed` if it has actions.
    name: &'static str,
    profile: Profile,
    /// The fastest first.
    peers: &'static [Peer],
}

const ROWS: [Row; 5] = [
    Row { name: "c11", profile: Profile::Debug, peers: &[POMELO, GAZELLE, LRPAR, RUSTY_LR] },
    Row { name: "c11-typed", profile: Profile::Debug, peers: &[POMELO, GAZELLE, LRPAR, RUSTY_LR] },
    Row { name: "c11-typed", profile: Profile::Release, peers: &[POMELO, GAZELLE, LRPAR, RUSTY_LR] },
    Row { name: "postgresql", profile: Profile::Debug, peers: &[LRPAR, POMELO, RUSTY_LR] },
    Row { name: "postgresql-typed", profile: Profile::Debug, peers: &[LRPAR, POMELO, RUSTY_LR] },
];
const NAMES: [&str; 8] =
    ["calculator", "c11", "c11-typed", "hcl", "javascript", "postgresql", "postgresql-typed", "size"];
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
    let (flags, names): (Vec<String>, Vec<String>) = env::args().skip(1).partition(|word| word.starts_with('-'));
    let usage: String = format!("usage: build-time [--all-peers | --ours] [{}]…", NAMES.join("|"));
    let most_peers: usize = match flags.concat().as_str() {
        "--ours" => 0,
        "" => 1,
        "--all-peers" => usize::MAX,
        _ => return Err(usage.into()),
    };
    if let Some(unknown) = names.iter().find(|name| !NAMES.contains(&name.as_str())) {
        return Err(format!("no row `{unknown}`; {usage}").into());
    }
    let is_chosen = |name: &str| names.is_empty() || names.iter().any(|chosen| chosen == name);
    if names != ["size"] {
        println!(
            "| Build | Peer | lr, s | Peer, s | Ratio | lr, processor s | Peer, processor s | Ratio | Our generated code |"
        );
        println!("|---|---|--:|--:|--:|--:|--:|--:|--:|");
    }
    if is_chosen("calculator") {
        clean_build(most_peers > 0)?;
    }
    ROWS.iter().filter(|row| is_chosen(row.name)).try_for_each(|row| rebuild(row, most_peers))?;
    if is_chosen("hcl") {
        typed_tree()?;
    }
    if is_chosen("javascript") {
        let name: String = format!("oxc_parser {}", edit::OXC);
        let ours: Time = edit::ours()?;
        let peer: Option<Time> = (most_peers > 0).then(edit::oxc).transpose()?;
        print("`javascript`, after an edit", ours, peer.map(|time| (&*name, time)), "");
    }
    if is_chosen("size") { binary_size() } else { Ok(()) }
}

fn print(build: &str, ours: Time, peer: Option<(&str, Time)>, code: &str) {
    let cells = |seconds: fn(Time) -> f64| -> String {
        let rest = |(_, time): (&str, Time)| format!("{:.2} | {:.3}", seconds(time), seconds(ours) / seconds(time));
        format!("{:.2} | {}", seconds(ours), peer.map_or("|".into(), rest))
    };
    let name: &str = peer.map_or("", |(name, _)| name);
    println!("| {build} | {name} | {} | {} | {code} |", cells(|time| time.wall), cells(|time| time.processor));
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

/// The calculator and all that it depends on, from nothing. The builds take turns, so that a slow spell hits them all.
fn clean_build(with_peers: bool) -> Outcome<()> {
    const BUILD: &str = "`calculator`, from clean";
    const ROUNDS: usize = 5;
    // Cargo builds a dependency by path incrementally, which is slower. From git it takes the last commit.
    const BY_PATH: &str = "The same, with our crates by path";
    let git: String = format!("lr-macros.git = 'file://{0}'\nlr-runtime.git = 'file://{0}'", root().display());
    let files: [(&str, &str); 1] = [("src/main.rs", CALCULATOR)];
    let mut crates: Vec<Scratch> = vec![
        Scratch::new("clean", "lr-calc", &git, &files)?,
        Scratch::new("clean", "lr-calc-by-path", &lr_dependencies(true), &files)?,
    ];
    if with_peers {
        let files: [(&str, &str); 1] = [("src/main.rs", include_str!("../programs/pomelo.rs"))];
        crates.push(Scratch::new("clean", "pomelo-calc", "logos = '0.16'\npomelo = '0.2'", &files)?);
        let manifest: &str = "lalrpop-util = { version = '0.23', features = ['lexer', 'unicode'] }\n\
            [build-dependencies]\nlalrpop = '0.23'";
        let files: [(&str, &str); 3] = [
            ("src/main.rs", include_str!("../programs/lalrpop.rs")),
            ("src/calc.lalrpop", include_str!("../programs/calc.lalrpop")),
            ("build.rs", "fn main() { lalrpop::process_src().unwrap() }"),
        ];
        crates.push(Scratch::new("clean", "lalrpop-calc", manifest, &files)?);
    }
    let mut best: Vec<Time> = vec![Time { processor: f64::INFINITY, wall: f64::INFINITY }; crates.len()];
    for _ in 0..ROUNDS {
        for (scratch, best) in crates.iter().zip(&mut best) {
            let time: Time = scratch.build_all()?;
            check_calculator(&scratch.binary(Profile::Debug))?;
            if time.wall < best.wall {
                *best = time;
            }
        }
    }
    let pomelo: Option<(&str, Time)> = best.get(2).map(|&time| ("pomelo with logos", time));
    print(BUILD, best[0], pomelo, "");
    print(BY_PATH, best[1], pomelo, "");
    if let Some(&lalrpop) = best.get(3) {
        print(BUILD, best[0], Some(("LALRPOP", lalrpop)), "");
    }
    Ok(())
}

/// The HCL grammar with `#[syntax]` and a call of every accessor, beside the same with neither.
fn typed_tree() -> Outcome<()> {
    const GRAMMAR: &str = include_str!("../../../examples/hcl/grammar.rs");
    let main =
        |body: &str| format!("mod grammar;\nfn main() {{ let text = std::env::args().collect::<String>(); {body} }}");
    let typed: [(&str, &str); 3] = [
        ("src/main.rs", &(main("visit::file(grammar::Hcl::file().syntax(&text).root())") + "mod visit;")),
        ("src/grammar.rs", GRAMMAR),
        ("src/visit.rs", include_str!("../../hcl/src/visit.rs")),
    ];
    let lines = GRAMMAR.split_inclusive('\n').filter(|line| !line.contains("#[syntax(") && !line.contains("#[node("));
    let plain: [(&str, String); 2] =
        [("src/main.rs", main("drop(grammar::Hcl::file().tree(&text))")), ("src/grammar.rs", lines.collect())];
    let typed = Scratch::new("lr", "lr-hcl-typed", &lr_dependencies(true), &typed)?;
    let plain = Scratch::new("lr", "lr-hcl", &lr_dependencies(true), &plain)?;
    let times: [Time; 2] = [typed.rebuild(Profile::Debug)?, plain.rebuild(Profile::Debug)?];
    let code: String = format!("{} KiB", typed.expanded_bytes()? / 1024);
    print("`hcl`, debug", times[0], Some(("The same without `#[syntax]`", times[1])), &code);
    Ok(())
}

/// What the calculator adds to the code and data of a program in the default release profile.
fn binary_size() -> Outcome<()> {
    let build = |name: &str, manifest: &str, main: &str| -> Outcome<PathBuf> {
        let scratch = Scratch::new("lr", name, manifest, &[("src/main.rs", main)])?;
        scratch.build(Profile::Release)?;
        Ok(scratch.binary(Profile::Release))
    };
    println!("\n| Calculator | KiB added |\n|---|--:|");
    let empty: f64 = loaded_bytes(&build("empty", "", include_str!("../programs/empty.rs"))?)?;
    for (name, measure, has_allocator) in [("no-alloc", "No allocator", false), ("with-alloc", "With `alloc`", true)] {
        let binary: PathBuf = build(name, &lr_dependencies(has_allocator), CALCULATOR)?;
        check_calculator(&binary)?;
        println!("| {measure} | {:.1} |", (loaded_bytes(&binary)? - empty) / 1024.0);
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
fn rebuild(row: &Row, most_peers: usize) -> Outcome<()> {
    let stem: &str = row.name.trim_end_matches("-typed");
    let is_typed: bool = stem != row.name;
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
    let scratch = Scratch::new("lr", &format!("lr-{}", row.name), &lr_dependencies(true), &[("src/main.rs", &main)])?;
    let ours: Time = scratch.rebuild(row.profile)?;
    let build: String = format!("`{}`, {}", row.name, row.profile.name());
    let code: String =
        if row.profile == Profile::Debug { format!("{} KiB", scratch.expanded_bytes()? / 1024) } else { String::new() };
    if most_peers == 0 {
        print(&build, ours, None, &code);
    }
    let built = Built::new(&grammar, Algorithm::Lalr).map_err(|refusal| refusal.message)?;
    for peer in row.peers.iter().take(most_peers) {
        let name: String = format!("{}-{}", peer.name.to_lowercase(), row.name);
        let scratch = Scratch::new("peers", &name, peer.manifest, &(peer.write)(&grammar, &built.table, is_typed))?;
        print(&build, ours, Some((peer.name, scratch.rebuild(row.profile)?)), &code);
    }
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
