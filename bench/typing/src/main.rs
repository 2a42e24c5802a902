//! Measures recovery on code that is being typed, beside tree-sitter. See docs/repair.md.

mod closings;
mod completion;
mod language;
mod lines;
mod speed;

use fastrand::Rng;
use language::Language;
use std::collections::BTreeSet;
use std::process::ExitCode;
use walkdir::{DirEntry, WalkDir};

const USAGE: &str = "usage: typing [--show] lines|closings|completion|speed python|lua|hcl SEED FOLDER...";

/// What one measurement works on.
struct Run {
    language: Language,
    /// Different texts, which are valid and have a token.
    files: Vec<String>,
    random: Rng,
    /// Whether to print each case that fails.
    shows: bool,
}

impl Run {
    fn file(&mut self) -> String {
        self.files[self.random.usize(..self.files.len())].clone()
    }
}

fn files(language: &Language, folders: &[String]) -> Vec<String> {
    let is_own = |entry: &DirEntry| -> bool { entry.file_name() != "site-packages" };
    let entries = folders.iter().flat_map(|folder| WalkDir::new(folder).into_iter().filter_entry(is_own)).flatten();
    let is_ours =
        |entry: &DirEntry| language.extensions.iter().any(|own| entry.path().extension() == Some(own.as_ref()));
    let texts: BTreeSet<String> =
        entries.filter(is_ours).filter_map(|it| std::fs::read_to_string(it.path()).ok()).collect();
    let is_usable = |text: &String| -> bool { (language.parse)(text) && !(language.read)(text).tokens.is_empty() };
    texts.into_iter().filter(is_usable).collect()
}

fn percent(count: usize, all: usize) -> String {
    format!("{:.1}%", 100.0 * count as f64 / all as f64)
}

fn run(arguments: &[String]) -> Result<(), String> {
    let shows: bool = arguments.first().is_some_and(|first| first == "--show");
    let [command, language, seed, folders @ ..] = &arguments[usize::from(shows)..] else { return Err(USAGE.into()) };
    let measure: fn(Run) = match command.as_str() {
        "lines" => lines::measure,
        "closings" => closings::measure,
        "completion" => completion::measure,
        "speed" => speed::measure,
        _ => return Err(USAGE.into()),
    };
    let language: Language = language::named(language).ok_or(USAGE)?;
    let random = Rng::with_seed(seed.parse().map_err(|_| format!("the seed `{seed}` is not a number"))?);
    let files: Vec<String> = files(&language, folders);
    if files.is_empty() {
        return Err("these folders hold no valid file".into());
    }
    println!("{} files", files.len());
    measure(Run { language, files, random, shows });
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    run(&arguments).inspect_err(|message| eprintln!("{message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
