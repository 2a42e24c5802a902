//! `lr fmt`: rewrites the `grammar!` blocks of files.

use crate::format::rustfmt::Rustfmt;
use crate::format::{Formatted, format, skip};
use crate::input::{self, Input};
use crate::invocations::has_grammar;
use crate::outcome::{Failure, Outcome, Verdict, unless_closed};
use crate::render;
use crate::rewrite::rewrite;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Format each `grammar!` in Rust or Markdown files, in place
#[derive(Debug, clap::Args)]
#[command(after_help = "Only white space changes. Actions and types are spaced by rustfmt, if it is installed.\n\n\
    Examples:\n  lr fmt src/parser.rs\n  lr fmt --check src")]
pub struct Args {
    /// The files to format, or folders of them; `-` reads standard input and prints the result
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Change nothing, list the blocks that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// With `-`, run rustfmt on all the rest too, in the edition of the crate around the current folder
    #[arg(long, conflicts_with = "check")]
    rustfmt: bool,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    if args.rustfmt && args.files != [Path::new("-")] {
        return Err(Failure::Message("`--rustfmt` is for `-` alone; for files, run `cargo fmt` first".into()));
    }
    let mut verdict: Verdict = Verdict::Done;
    let mut has_failed: bool = false;
    for path in args.files.iter().flat_map(|path| input::files(path, is_source)) {
        match path.and_then(|path| file(&path, args, out)) {
            Ok(Formatted { changed, has_failed: some_have, .. }) => {
                has_failed |= some_have;
                if args.check && !changed.is_empty() {
                    verdict = Verdict::Negative;
                }
            }
            Err(failure) => {
                render::failure(failure)?;
                has_failed = true;
            }
        }
    }
    if has_failed { Err(Failure::Reported) } else { Ok(verdict) }
}

/// Whether it is a Rust or Markdown file, or a folder other than one that Cargo has marked as holding its builds.
fn is_source(path: &Path) -> bool {
    if path.is_dir() {
        !path.join("CACHEDIR.TAG").exists()
    } else {
        path.extension().is_some_and(|extension| extension == "rs" || extension == "md")
    }
}

fn file(path: &Path, args: &Args, out: &mut dyn Write) -> Result<Formatted, Failure> {
    let input = Input::read_verbatim(path)?;
    let formatted: Formatted = formatted(&input, path, args.rustfmt)?;
    if args.check {
        for line in &formatted.changed {
            unless_closed(writeln!(out, "{}:{line}: this `grammar!` is not formatted", input.path))?;
        }
    } else if path == Path::new("-") {
        unless_closed(out.write_all(formatted.text.as_bytes()))?;
    } else if !formatted.changed.is_empty() {
        rewrite(path, &input.text, &formatted.text)
            .map_err(|error| Failure::Message(format!("cannot write {}: {error}", input.path)))?;
    }
    Ok(formatted)
}

/// The text of the file at `path`, formatted as far as rustfmt's settings and marks allow.
fn formatted(input: &Input, path: &Path, is_whole: bool) -> Result<Formatted, Failure> {
    let unchanged = |input: &Input| Formatted { text: input.text.clone(), changed: Vec::new(), has_failed: false };
    if !is_whole && (!has_grammar(&input.text) || skip::is_skipped_module(path)) {
        return Ok(unchanged(input));
    }
    let folder: &Path = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let rustfmt = Rustfmt::new(folder)?;
    let input: &Input = if is_whole { &input.excerpt(0, rustfmt.whole_file(&input.text)?) } else { input };
    Ok(if rustfmt.skips_grammars { unchanged(input) } else { format(input, rustfmt) })
}
