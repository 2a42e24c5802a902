//! Sets examples/python beside Ruff's parser: on valid files, and on damaged ones. See docs/python.md.

mod damage;
mod messages;
mod race;

use std::path::Path;
use std::process::ExitCode;
use walkdir::{DirEntry, WalkDir};

/// Ruff allocates often, so it gains from an allocator that is faster than the system's.
#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const USAGE: &str =
    "usage: python race ROUNDS FOLDER\n       python damage SEED FOLDER\n       python messages SEED FOLDER";

/// The Python files under `folder` that are UTF-8 and that both parsers accept, in a fixed order.
fn files(folder: &Path) -> Result<Vec<String>, String> {
    let mut files: Vec<String> = Vec::new();
    let is_own = |entry: &DirEntry| -> bool { entry.file_name() != "site-packages" };
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_own) {
        let entry: DirEntry = entry.map_err(|error| error.to_string())?;
        if entry.file_type().is_dir() || entry.path().extension().is_none_or(|extension| extension != "py") {
            continue;
        }
        let file: Vec<u8> =
            std::fs::read(entry.path()).map_err(|error| format!("{}: {error}", entry.path().display()))?;
        let Ok(code) = str::from_utf8(&file).map(lr_python::code) else { continue };
        match (race::ours(code), race::ruff(code)) {
            (None, None) => {}
            (ours, ruff) if ours == ruff => files.push(code.to_owned()),
            (ours, ruff) => {
                eprintln!("note: {} is left out; statements: lr {ours:?}, Ruff {ruff:?}", entry.path().display())
            }
        }
    }
    if files.iter().all(|file| race::ours(file) == Some(0)) {
        Err("this folder holds no valid Python".into())
    } else {
        Ok(files)
    }
}

fn run(arguments: &[String]) -> Result<(), String> {
    let [command, number, folder] = arguments else { return Err(USAGE.into()) };
    let number: u64 = number.parse().map_err(|_| format!("`{number}` is not a number"))?;
    let measure: fn(&[String], u64) -> Result<(), String> = match command.as_str() {
        "race" => race::compare,
        "damage" => damage::compare,
        "messages" => messages::compare,
        _ => return Err(USAGE.into()),
    };
    measure(&files(Path::new(folder))?, number)
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    run(&arguments).inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
