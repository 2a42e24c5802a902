//! `lr report`: everything about a grammar on one page.

use crate::document::Document;
use crate::options::{StartArgs, TableArgs};
use crate::outcome::{Failure, Outcome, Verdict};
use crate::report::{self, Report};
use crate::tokenizer::Token;
use crate::tokens;
use lr_core::__private::{Built, Diagnostic, Sentences};
use same_file::Handle;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Write one offline page: railroad diagrams, sets, conflicts, the automaton, the table, and a trace to step through
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr report arithmetic.bnf -o arithmetic.html --input 'id * id + id'")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    start: StartArgs,
    /// Where to write the page [default: standard output]
    #[arg(short, long, value_name = "PAGE")]
    output: Option<PathBuf>,
    /// What to trace, as for `lr trace` [default: a short sentence of the grammar]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,
    /// Read the input as the names of tokens, even if the grammar has a lexer
    #[arg(long, requires = "input")]
    tokens: bool,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document: Document = args.table.open()?;
    let entry: usize = args.start.choose(&document.grammar)?;
    let built: Built = document.build()?;
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    document.definition().check(&built, &mut diagnostics);
    let conflicts = document.definition().explain(&built, &|place| document.places().line(place), &mut diagnostics);
    let example = || Sentences::new(&document.grammar, &built.table, entry, &|_| true).example().unwrap_or_default();
    let tokens: Vec<Token> = match &args.input {
        Some(text) => tokens::read(&document, tokens::tokenizer(&document, &built, entry, args.tokens), text)?,
        None => tokens::without_text(example()),
    };
    let page: String = report::page(&Report { document, built, conflicts, diagnostics, entry, tokens });
    match args.output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => save(path, &args.table.file.file, &page)?,
        None => out.write_all(page.as_bytes())?,
    }
    Ok(Verdict::Done)
}

fn save(path: &Path, grammar: &Path, page: &str) -> Result<(), Failure> {
    let refuse = |cause: &str| Failure::Message(format!("cannot write {}: {cause}", path.display()));
    let is_stdin: bool = grammar == Path::new("-");
    // Opening a pipe could wait for ever.
    let open = |path: &Path| -> Option<Handle> { if path.is_file() { Handle::from_path(path).ok() } else { None } };
    let grammar: Option<Handle> = if is_stdin { Handle::stdin().ok() } else { open(grammar) };
    if grammar.is_some() && grammar == open(path) {
        return Err(refuse("it is the grammar itself"));
    }
    std::fs::write(path, page).map_err(|error| refuse(&error.to_string()))
}
