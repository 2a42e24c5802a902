//! Runs every contestant on the same inputs, and prints where `lr` stands against each of its targets.

mod contestants;
mod heat;
mod instructions;
mod lua;
mod report;
mod workloads;

use heat::{Heat, Score};
use report::Standing;
use std::process::{Command, ExitCode, ExitStatus};
use workloads::{WORKLOADS, Workload};

const USAGE: &str = "\
usage: race [--instructions] [--build] [ROUNDS] [WORKLOAD] [CONTESTANT]

  ROUNDS          how often to time each contestant; the best counts (default 11)
  WORKLOAD        run only the workloads with this in their name
  CONTESTANT      run only the contestants with this in their name, and those that the targets need
  --instructions  count instructions with Valgrind's callgrind, in place of timing
  --build         measure build time and size afterwards";

/// What went wrong, for the user.
type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// The command line.
struct Options {
    instructions: bool,
    build: bool,
    rounds: usize,
    workload: String,
    contestant: String,
}

impl Options {
    fn read(arguments: &[&str]) -> Option<Options> {
        let (flags, words): (Vec<&str>, Vec<&str>) = arguments.iter().partition(|word| word.starts_with('-'));
        let word = |index: usize, default: &str| -> String { words.get(index).unwrap_or(&default).to_string() };
        let options: Options = Options {
            instructions: flags.contains(&"--instructions"),
            build: flags.contains(&"--build"),
            rounds: word(0, "11").parse().ok().filter(|&rounds| rounds > 0)?,
            workload: word(1, ""),
            contestant: word(2, ""),
        };
        let known: usize = usize::from(options.instructions) + usize::from(options.build);
        (flags.len() == known && words.len() <= 3).then_some(options)
    }
}

/// Measures a workload on each of its seeds. If its input is absent, the standing is empty.
fn run(workload: &'static Workload, options: &Options) -> Fallible<Standing> {
    let mut standing: Standing = Standing { workload, heats: Vec::new() };
    for seed in 1..=workload.seeds {
        let Some(heat): Option<Heat> = workload.heat(seed, &options.contestant)? else { break };
        let checksum: i64 = heat.agreed_checksum().map_err(|error| format!("{}: {error}", workload.name))?;
        let scores: Vec<Score> = if options.instructions {
            instructions::count(&heat, workload.name, seed, &options.contestant)?
        } else {
            heat.time(options.rounds)?
        };
        let seed: String = if workload.seeds > 1 { format!(", seed {seed}") } else { String::new() };
        println!("\n{}{seed}: {} {}s, checksum {checksum:016x}", workload.name, heat.size, heat.unit);
        report::print_heat(&heat, &scores, options.instructions);
        standing.heats.push(scores);
    }
    Ok(standing)
}

fn race(options: &Options) -> Fallible<()> {
    let chosen = WORKLOADS.iter().filter(|workload| workload.name.contains(&options.workload));
    let standings: Vec<Standing> = chosen.map(|workload| run(workload, options)).collect::<Fallible<_>>()?;
    if standings.is_empty() {
        return Err(format!("no workload has `{}` in its name; try expr, ladder, json or lua", options.workload).into());
    }
    report::print_table(&standings, options.instructions);
    if options.build { measure_builds() } else { Ok(()) }
}

fn measure_builds() -> Fallible<()> {
    println!();
    let manifest: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../build/Cargo.toml");
    let status: ExitStatus = Command::new(env!("CARGO")).args(["run", "-q", "--manifest-path", manifest]).status()?;
    if status.success() { Ok(()) } else { Err(format!("the measurement of builds failed: {status}").into()) }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome: Fallible<()> = match arguments[..] {
        [instructions::CHILD, workload, seed, contestant] => instructions::child(workload, seed, contestant),
        _ => Options::read(&arguments).ok_or(USAGE.into()).and_then(|options| race(&options)),
    };
    outcome.inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
