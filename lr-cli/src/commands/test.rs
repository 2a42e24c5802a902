//! `lr test`: each file of a folder against the snapshot beside it.

use crate::document::Document;
use crate::escape::visible;
use crate::loaded::Loaded;
use crate::options::{StartArgs, TableArgs, as_grammar};
use crate::outcome::{Failure, Outcome, Verdict, unless_closed};
use crate::render::{self, plural};
use crate::snapshot::{self, LineEnds};
use crate::{coverage, input, progress};
use lr_core::__private::load::Coverage;
use similar::TextDiff;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// What is added to the name of an input for that of its snapshot.
const EXTENSION: &str = "tree";

/// The largest input, in MiB, and the largest snapshot.
const INPUT_LIMIT: usize = 16;
const LIMIT: usize = 256;

/// The most lines of one difference that are shown.
const MOST_SHOWN: usize = 200;

/// How long the search for the smallest difference may take. After that a larger one is shown.
const PATIENCE: Duration = Duration::from_secs(2);

/// Parse each file of a folder, and compare its tree and errors with those in FILE.tree
#[derive(Debug, clap::Args)]
#[command(mut_args(as_grammar))]
#[command(after_help = "Exits with 1 if a snapshot differs or is missing.\n\n\
    Examples:\n  lr test src/json.rs tests/json\n  lr test --update src/json.rs tests/json")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// The folders of inputs, or single inputs
    #[arg(value_name = "FOLDER", required = true)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    start: StartArgs,
    /// Write each snapshot that differs or is missing
    #[arg(long)]
    update: bool,
    /// List the alternatives and tokens that no file used, and how often each fork opened
    #[arg(long)]
    coverage: bool,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document: Document = args.table.open()?;
    let paths: Vec<PathBuf> = inputs(&args.inputs)?;
    let loaded = Loaded::new(&document, &args.start)?;
    let mut used: Option<Coverage<'_>> = args.coverage.then(|| Coverage::new(&loaded.language));
    progress::doing("parsing");
    let (mut same, mut other): (usize, usize) = (0, 0);
    for path in &paths {
        match check(path, &loaded, used.as_mut(), args.update) {
            Ok(None) => same += 1,
            Ok(Some(report)) => {
                other += 1;
                unless_closed(write!(out, "{report}"))?;
            }
            Err(failure) => render::failure(failure)?,
        }
    }
    if let Some(used) = &used {
        unless_closed(coverage::write(out, used, document.places()))?;
    }
    let unread: usize = paths.len() - same - other;
    unless_closed(match args.update {
        true => writeln!(out, "{} written, {same} unchanged", plural(other, "snapshot")),
        false => writeln!(out, "{same} passed, {} failed", other + unread),
    })?;
    match (unread, other) {
        (1.., _) => Err(Failure::Reported),
        (0, 1..) if !args.update => Ok(Verdict::Negative),
        _ => Ok(Verdict::Done),
    }
}

/// The inputs in `folders`. Each must have one, so that a wrong path does not pass.
fn inputs(folders: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut paths: Vec<PathBuf> = Vec::new();
    for folder in folders {
        if folder == Path::new("-") {
            return Err(Failure::Message("standard input has no snapshot; `lr parse` shows its tree".into()));
        }
        fs::metadata(folder).map_err(|error| Failure::Message(format!("cannot read {}: {error}", folder.display())))?;
        let count: usize = paths.len();
        for path in input::files(folder, |_| true) {
            let path: PathBuf = path?;
            if path.extension().is_none_or(|extension| extension != EXTENSION) {
                paths.push(path);
            } else if !path.with_extension("").is_file() {
                render::warning(&format!("{} is the snapshot of no input", path.display()));
            }
        }
        if paths.len() == count {
            let folder = folder.display();
            return Err(Failure::Message(format!(
                "{folder} has no input; a file that ends in `.{EXTENSION}` is a snapshot"
            )));
        }
    }
    Ok(paths)
}

/// What to say of the input at `path`, unless its snapshot is right.
fn check(
    path: &Path,
    loaded: &Loaded<'_>,
    used: Option<&mut Coverage<'_>>,
    updates: bool,
) -> Result<Option<String>, Failure> {
    let mut stored: PathBuf = path.into();
    stored.as_mut_os_string().push(format!(".{EXTENSION}"));
    let shown: String = visible(&stored.display().to_string());
    let refuse = |verb: &str, cause: &str| Failure::Message(format!("cannot {verb} {shown}: {cause}"));
    let (name, bytes): (String, Vec<u8>) = loaded.read(path, INPUT_LIMIT)?;
    let old: Option<String> = read(&stored)?;
    let ends = old.as_deref().map_or(Ok(LineEnds::of(&bytes)), LineEnds::recorded);
    let ends: LineEnds = ends.map_err(|cause| refuse("read", &cause))?;
    let bytes = ends.restore(&bytes);
    let new: String = snapshot::write(&loaded.tree(&name, &bytes)?, ends);
    if let Some(used) = used {
        used.add(&bytes);
    }
    Ok(match old {
        Some(old) if old == new => None,
        _ if new.len() > LIMIT << 20 => {
            return Err(refuse("write", &format!("it would pass the limit of {LIMIT} MiB")));
        }
        _ if updates => {
            replace(&stored, &new).map_err(|error| refuse("write", &error.to_string()))?;
            Some(format!("wrote {shown}\n"))
        }
        Some(old) => Some(format!("--- {shown}\n+++ {}\n{}", visible(&name), difference(&old, &new))),
        None => Some(format!("{shown} is missing; `--update` writes it\n")),
    })
}

/// The snapshot at `path`, if there is one, less what Git or an editor may have added.
fn read(path: &Path) -> Result<Option<String>, Failure> {
    if !path.exists() {
        return Ok(None);
    }
    let (_, bytes): (String, Vec<u8>) = input::read_bytes(path, LIMIT)?;
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    let lines = text.split(['\n', '\r']).map(str::trim_ascii_end).filter(|line| !line.is_empty());
    Ok(Some(lines.flat_map(|line| [line, "\n"]).collect::<String>()).filter(|text| !text.is_empty()))
}

/// The hunks of a unified diff.
fn difference(old: &str, new: &str) -> String {
    let hunks: String = TextDiff::configure().timeout(PATIENCE).diff_lines(old, new).unified_diff().to_string();
    let shown = hunks.lines().take(MOST_SHOWN).map(|line| visible(line) + "\n");
    let more: usize = hunks.lines().count().saturating_sub(MOST_SHOWN);
    shown.chain((more > 0).then(|| format!("… and {}\n", plural(more, "more line")))).collect()
}

/// Gives the file at `path` this `text`. That is written beside it and then renamed, so the file is never half written.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    // A link stays one.
    let path: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let mut builder = tempfile::Builder::new();
    let mut new = builder.prefix(".lr-test-").make_in(path.with_file_name(""), |path| File::create_new(path))?;
    if let Ok(old) = fs::metadata(&path) {
        // Renaming would get round that.
        if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(text.as_bytes())?;
    new.as_file().sync_all()?;
    new.persist(path)?;
    Ok(())
}
