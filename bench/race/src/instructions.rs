//! Counts instructions with callgrind. This program starts itself under Valgrind, which writes a profile for each row.

use crate::Fallible;
use crate::contestants::{Choice, is_ours};
use crate::heat::{Heat, Row, Score, execute};
use crate::workloads::{WORKLOADS, Workload};
use std::ffi::OsString;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;

/// The first argument of the process under Valgrind.
pub const CHILD: &str = "--under-callgrind";

/// The instructions that each contestant of `heat` runs. The other arguments made `heat`, with the first seed.
pub fn count(heat: &Heat, workload: &str, choice: &Choice) -> Fallible<Vec<Score>> {
    let folder: TempDir = tempfile::tempdir()?;
    let profile: PathBuf = folder.path().join("profile");
    execute(
        callgrind(&profile)
            .args(["--toggle-collect=counted_row", "--dump-after=counted_row"])
            .arg(env::current_exe()?)
            .args([CHILD, workload])
            .args(&choice.0),
    )?;
    let mut scores: Vec<Score> = Vec::new();
    for (row, part) in heat.rows.iter().zip(1_usize..) {
        scores.push(heat.score(row.name, total(&profile.with_extension(part.to_string()))?));
    }
    if let Some(program) = &heat.program {
        let [input, empty]: [Fallible<f64>; 2] =
            program.commands().map(|words| execute(callgrind(&profile).args(words)).and_then(|()| total(&profile)));
        scores.push(heat.score(program.name, input? - empty?));
    }
    Ok(scores)
}

/// Runs each row of a heat to be counted. A rival runs once before that, since some compile their lexers on first use.
pub fn child(workload: &str, choice: &Choice) -> Fallible<()> {
    let workload: &Workload = WORKLOADS.iter().find(|it| it.name == workload).ok_or("no such workload")?;
    let mut heat: Heat = workload.heat(1, choice)?.ok_or("the input is absent")?;
    heat.keep(choice);
    for row in &heat.rows {
        if !is_ours(row.name) {
            black_box((row.run)());
        }
        black_box(counted_row(row));
    }
    Ok(())
}

/// Callgrind finds this by its name.
#[unsafe(no_mangle)]
#[inline(never)]
fn counted_row(row: &Row) -> Option<i64> {
    black_box((row.run)())
}

fn callgrind(profile: &Path) -> Command {
    let mut option: OsString = "--callgrind-out-file=".into();
    option.push(profile);
    let mut command: Command = Command::new("valgrind");
    command.args(["--quiet", "--tool=callgrind"]).arg(option);
    command
}

fn total(profile: &Path) -> Fallible<f64> {
    let text: String = fs::read_to_string(profile).map_err(|error| format!("{}: {error}", profile.display()))?;
    let total: Option<&str> = text.lines().find_map(|line| line.strip_prefix("totals:"));
    Ok(total.ok_or("callgrind wrote a profile with no total")?.trim().parse()?)
}
