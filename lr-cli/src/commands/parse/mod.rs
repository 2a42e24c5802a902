//! `lr parse`: the lossless tree and the errors of each file.

mod json;

use crate::document::Document;
use crate::loaded::Loaded;
use crate::options::{StartArgs, TableArgs, as_grammar};
use crate::outcome::{Failure, Outcome, Verdict, unless_closed};
use crate::render::{self, plural};
use crate::{coverage, input, progress};
use lr_core::__private::load::Coverage;
use lr_core::Tree;
use lr_runtime::Lines;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The largest input, in MiB.
const LIMIT: usize = 256;

/// The most errors of one file that are shown as text.
const MOST_SHOWN: usize = 100;

/// Parse files with a grammar, compiling nothing, and show the tree and the errors of each
#[derive(Debug, clap::Args)]
#[command(mut_args(as_grammar))]
#[command(after_help = "Exits with 1 if any file has an error.\n\n\
    Examples:\n  lr parse src/json.rs data.json\n  lr parse --quiet src/json.rs samples/")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// The files to parse, or folders of them; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    start: StartArgs,
    /// Show only the errors
    #[arg(short, long)]
    quiet: bool,
    /// List the alternatives and tokens that no file used, and how often each fork opened
    #[arg(long)]
    coverage: bool,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

/// A file, and what came of it.
struct Parsed<'a> {
    name: &'a str,
    bytes: &'a [u8],
    tree: Tree<'a, 'a, [u8]>,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    if args.inputs.iter().chain([&args.table.file.file]).filter(|&path| path == Path::new("-")).count() > 1 {
        return Err(Failure::Message("standard input can be read only once".into()));
    }
    let is_rust = |path: &PathBuf| -> bool { path.extension().is_some_and(|extension| extension == "rs") };
    let check_order = |_: &Failure| {
        if let Some(last) = args.inputs.last().filter(|last| is_rust(last) && !is_rust(&args.table.file.file)) {
            render::note(&format!("if the grammar is in {}, name that file first", last.display()));
        }
    };
    let document: Document = args.table.open().inspect_err(check_order)?;
    let loaded = Loaded::new(&document, &args.start).inspect_err(check_order)?;
    let mut used: Option<Coverage<'_>> = args.coverage.then(|| Coverage::new(&loaded.language));
    progress::doing("parsing");
    let has_titles: bool = args.inputs.len() > 1 || args.inputs[0].is_dir();
    let mut verdict: Verdict = Verdict::Done;
    let mut has_failed: bool = false;
    let mut count: usize = 0;
    let mut parse = |path: Result<PathBuf, Failure>| -> Result<(), Failure> {
        let (name, bytes): (String, Vec<u8>) = loaded.read(&path?, LIMIT)?;
        let parsed = Parsed { name: &name, bytes: &bytes, tree: loaded.tree(&name, &bytes)? };
        if let Some(used) = &mut used {
            used.add(&bytes);
        }
        if !parsed.tree.errors().is_empty() {
            verdict = Verdict::Negative;
        }
        count += 1;
        Ok(unless_closed(match args.format {
            Format::Text => parsed.write(out, args.quiet, has_titles),
            Format::Json => json::file(out, &parsed, args.quiet, count == 1),
        })?)
    };
    for path in args.inputs.iter().flat_map(|path| input::files(path, |_| true)) {
        if let Err(failure) = parse(path) {
            render::failure(failure)?;
            has_failed = true;
        }
    }
    unless_closed(match (args.format, &used) {
        (Format::Json, _) => json::end(out, count, used.map(|used| coverage::json(&used, document.places()))),
        (Format::Text, Some(used)) => coverage::write(out, used, document.places()),
        (Format::Text, None) => Ok(()),
    })?;
    if has_failed { Err(Failure::Reported) } else { Ok(verdict) }
}

impl Parsed<'_> {
    fn write(&self, out: &mut dyn Write, is_quiet: bool, has_title: bool) -> io::Result<()> {
        let Self { name, bytes, tree } = self;
        match (is_quiet, has_title) {
            (true, _) => {}
            (false, true) => write!(out, "{name}:\n{tree}")?,
            (false, false) => write!(out, "{tree}")?,
        }
        let mut lines = Lines::new(bytes);
        for error in tree.errors().iter().take(MOST_SHOWN) {
            writeln!(out, "{name}:{}", error.display_in(&mut lines))?;
        }
        match tree.errors().len().saturating_sub(MOST_SHOWN) {
            0 => Ok(()),
            more => writeln!(out, "{name}: and {}", plural(more, "more error")),
        }
    }
}
