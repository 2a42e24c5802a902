//! `lr parse`: the lossless tree and the errors of each file.

mod json;

use crate::document::Document;
use crate::input::{self, Input};
use crate::options::{StartArgs, TableArgs};
use crate::outcome::{Failure, Outcome, Verdict, unless_closed};
use crate::progress;
use crate::render::{self, Places, plural};
use crate::scans::Scans;
use lr_core::__private::lexer::{Lexer, Spec};
use lr_core::__private::{Compiled, Diagnostic, Source, compile};
use lr_runtime::__private::{Loaded, MAX_DEPTH, Names, Vocabulary};
use lr_runtime::{Lines, Tree};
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
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

/// Renames the argument that other commands call `FILE`.
fn as_grammar(argument: clap::Arg) -> clap::Arg {
    match argument.get_id().as_str() {
        "file" => argument.value_name("GRAMMAR").help("A Rust file with a `grammar!` that reads text"),
        _ => argument,
    }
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
    tree: Tree<'a, [u8], Names<'a>>,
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
    let (compiled, spec) = load(&document).inspect_err(check_order)?;
    let start = compiled.table.starts[args.start.choose(&document.grammar)?];
    let scans = Scans::default();
    let scan = |which: usize, opening: &[u8], rest: &[u8]| scans.scan(which, opening, rest);
    let loaded = Loaded::read(compiled.parts(), &scan);
    progress::doing("parsing");
    let has_titles: bool = args.inputs.len() > 1 || args.inputs[0].is_dir();
    let mut verdict: Verdict = Verdict::Done;
    let mut has_failed: bool = false;
    let mut count: usize = 0;
    let mut parse = |path: Result<PathBuf, Failure>| -> Result<(), Failure> {
        let (name, bytes): (String, Vec<u8>) = read(&path?, spec)?;
        let parsed =
            Parsed { name: &name, bytes: &bytes, tree: Tree::parse::<_, 0>(&loaded, start, MAX_DEPTH, &bytes[..]) };
        if let Some(error) = scans.take_error(spec, bytes.len()) {
            // A byte that is not UTF-8 is shown as one that is, so that offsets stay as they are.
            let parts = bytes.utf8_chunks().map(|part| part.valid().to_owned() + &"?".repeat(part.invalid().len()));
            Places { input: &Input::verbatim(name.clone(), parts.collect()), spans: None }.report(&[error]);
            return Err(Failure::Reported);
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
    if args.format == Format::Json {
        unless_closed(json::end(out, count))?;
    }
    if has_failed { Err(Failure::Reported) } else { Ok(verdict) }
}

/// The parser that the macro would make, if it would make one.
fn load(document: &Document) -> Result<(Compiled, &Spec), Failure> {
    let (source, lexer): (&Source, &Lexer) =
        document.source.as_ref().and_then(|source| Some((source, source.lexer.as_ref()?))).ok_or_else(|| {
            let path: &str = &document.input.path;
            Failure::Message(format!("the grammar in {path} does not read text; `lr trace` takes the names of tokens"))
        })?;
    progress::doing("building the parser");
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let compiled: Option<Compiled> = compile(source, &|place| document.places().line(place), &mut diagnostics);
    document.places().report(&diagnostics);
    let compiled: Compiled = compiled.ok_or(Failure::Reported)?;
    if !Tree::has_room_for(&Vocabulary::read(&compiled.vocabulary)) {
        let (path, most): (&str, usize) = (&document.input.path, Tree::MOST_FIELDS);
        return Err(Failure::Message(format!(
            "{path} has more than the {most} names of fields that a tree can tell apart"
        )));
    }
    Ok((compiled, lexer.spec()))
}

/// The name and the bytes of an input to the lexer of `spec`.
fn read(path: &Path, spec: &Spec) -> Result<(String, Vec<u8>), Failure> {
    let (name, bytes): (String, Vec<u8>) = input::read_bytes(path, LIMIT)?;
    if !spec.bytes {
        input::utf8(&name, &bytes)?;
    }
    Ok((name, bytes))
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
