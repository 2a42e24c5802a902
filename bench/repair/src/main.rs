//! Measures `recover`: on damaged Lua files beside lrpar, and on ever more bad input. See docs/repair.md.

mod damage;
#[path = "../../../examples/lua/grammar.rs"]
mod grammar;
mod growth;
mod peer;
#[path = "../../../examples/lua/text.rs"]
mod text;
mod tokens;
#[path = "../../../examples/lua/tree.rs"]
mod tree;

use rustix::time::{ClockId, Timespec, clock_gettime};
use std::path::PathBuf;
use std::process::ExitCode;

/// What `work` returns, and the seconds of processor time that it takes.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let now = || -> f64 {
        let time: Timespec = clock_gettime(ClockId::ProcessCPUTime);
        time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
    };
    let start: f64 = now();
    (work(), now() - start)
}

fn run(arguments: &[String]) -> Result<(), String> {
    match arguments {
        [command, size] if command == "growth" => {
            growth::measure(size.parse().map_err(|_| format!("the size `{size}` is not a number"))?)
        }
        [command, seed, folders @ ..] if command == "damage" && !folders.is_empty() => {
            let seed: u64 = seed.parse().map_err(|_| format!("the seed `{seed}` is not a number"))?;
            damage::compare(&damage::files(&folders.iter().map(PathBuf::from).collect::<Vec<PathBuf>>())?, seed);
        }
        _ => return Err("usage: repair damage SEED FOLDER...\n       repair growth SIZE".into()),
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    run(&arguments).inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
