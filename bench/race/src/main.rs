//! Runs every contestant on the same inputs, and prints how `lr` compares with each.

mod contestants;
mod heat;
mod instructions;
mod lua;
mod report;
mod workloads;

use contestants::Choice;
use heat::{Heat, Score};
use report::Standing;
use std::process::{Command, ExitCode, ExitStatus};
use workloads::{WORKLOADS, Workload};

const USAGE: &str = "\
usage: race [--instructions] [--ours] [--build] [ROUNDS] [WORKLOAD] [RIVAL]

  ROUNDS          how often to time each contestant; the best counts (default 11)
  WORKLOAD        run only the workload of this name, or else those with this in their name; commas separate several
  RIVAL           measure only the rivals with this in their name
  --ours          measure no rival
  --instructions  count instructions on one seed with Valgrind's callgrind, in place of timing
  --build         measure build time and size afterwards";

/// What went wrong, for the user.
type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// The command line.
struct Options {
    instructions: bool,
    build: bool,
    rounds: usize,
    workloads: String,
    choice: Choice,
}

impl Options {
    fn read(arguments: &[&str]) -> Option<Options> {
        let (flags, words): (Vec<&str>, Vec<&str>) = arguments.iter().partition(|word| word.starts_with('-'));
        let rounds: Option<usize> = words.first().and_then(|word| word.parse().ok());
        let mut names = words.into_iter().skip(usize::from(rounds.is_some())).map(String::from);
        let options = Options {
            instructions: flags.contains(&"--instructions"),
            build: flags.contains(&"--build"),
            rounds: rounds.unwrap_or(11),
            workloads: names.next().unwrap_or_default(),
            choice: Choice((!flags.contains(&"--ours")).then(|| names.next().unwrap_or_default())),
        };
        let are_known: bool = flags.iter().all(|flag| ["--instructions", "--ours", "--build"].contains(flag));
        (are_known && options.rounds > 0 && names.next().is_none()).then_some(options)
    }
}

/// The workload of this name, or else those with it in their name.
fn find(part: &str) -> Fallible<Vec<&'static Workload>> {
    if let Some(workload) = WORKLOADS.iter().find(|workload| workload.name == part) {
        return Ok(vec![workload]);
    }
    let found: Vec<&Workload> = WORKLOADS.iter().filter(|workload| workload.name.contains(part)).collect();
    if found.is_empty() {
        let names: Vec<&str> = WORKLOADS.iter().map(|workload| workload.name).collect();
        return Err(format!("no workload has `{part}` in its name; this build has {}", names.join(", ")).into());
    }
    Ok(found)
}

/// Measures a workload on each of its seeds. If its input is absent, the standing is empty.
fn run(workload: &'static Workload, options: &Options) -> Fallible<Standing> {
    let mut standing = Standing { workload, unit: "", heats: Vec::new() };
    let seeds: u64 = if options.instructions { 1 } else { workload.seeds() };
    for seed in 1..=seeds {
        let Some(mut heat): Option<Heat> = workload.heat(seed, &options.choice)? else { break };
        let checksum: i64 = heat.agreed_checksum().map_err(|error| format!("{}: {error}", workload.name))?;
        heat.keep(&options.choice);
        let scores: Vec<Score> = if options.instructions {
            instructions::count(&heat, workload.name, &options.choice)?
        } else {
            heat.time(options.rounds)?
        };
        let seed: String = if seeds > 1 { format!(", seed {seed}") } else { String::new() };
        println!("\n{}{seed}: {} {}s, checksum {checksum:016x}", workload.name, heat.size, heat.unit);
        report::print_heat(&heat, &scores, options.instructions);
        standing.unit = heat.unit;
        standing.heats.push(scores);
    }
    Ok(standing)
}

fn race(options: &Options) -> Fallible<()> {
    let chosen: Vec<&Workload> = options.workloads.split(',').map(find).collect::<Fallible<Vec<_>>>()?.concat();
    let standings: Vec<Standing> = chosen.iter().map(|workload| run(workload, options)).collect::<Fallible<_>>()?;
    report::print_tables(&standings, options.instructions);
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
        [instructions::CHILD, workload, ref rival @ ..] => {
            instructions::child(workload, &Choice(rival.first().map(|&part| part.into())))
        }
        _ => Options::read(&arguments).ok_or(USAGE.into()).and_then(|options| race(&options)),
    };
    outcome.inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
