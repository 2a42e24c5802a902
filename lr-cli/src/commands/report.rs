//! `lr report`: everything about a grammar on one page.

use crate::document::Document;
use crate::options::{AlgorithmArgs, FileArgs, StartArgs};
use crate::outcome::{Failure, Outcome, Verdict};
use crate::report::{self, Example};
use crate::sentence::Sentences;
use crate::tokens::{self, Token};
use fastrand::Rng;
use lr_core::__private::{Built, TerminalId};
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

/// How many tokens the default input may have beyond those of the shortest sentence.
const SPARE_TOKENS: usize = 6;
/// How many sentences it is picked from.
const CANDIDATES: usize = 20;

/// Write one offline page: railroad diagrams, sets, conflicts, the automaton, the table, and a trace to step through
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr report arithmetic.bnf -o arithmetic.html --input 'id * id + id'")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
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
    let document: Document = Document::open(&args.file)?;
    let entry: usize = args.start.choose(&document.grammar)?;
    let built: Built = document.build(args.algorithm.choose(&document))?;
    let tokens: Vec<Token> = match &args.input {
        Some(text) if args.tokens => tokens::named(&document, text)?,
        Some(text) => tokens::tokens(&document, &built, entry, text)?,
        None => sentence(&document, &built, entry),
    };
    let page: String = report::page(&document, &built, &Example { entry, tokens });
    match args.output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => save(path, &args.file.file, &page)?,
        None => out.write_all(page.as_bytes())?,
    }
    Ok(Verdict::Done)
}

/// A short sentence with many different terminals, or else the empty input.
fn sentence(document: &Document, built: &Built, entry: usize) -> Vec<Token> {
    let usable = |terminal: TerminalId| !tokens::is_error(document, terminal);
    let sentences: Sentences<'_> = Sentences::new(&document.grammar, &built.table, entry, &usable);
    let (mut rng, length): (Rng, usize) = (Rng::with_seed(0), sentences.least().unwrap_or(0) + SPARE_TOKENS);
    let candidates = (0..CANDIDATES).map_while(|_| sentences.random(&mut rng, length));
    let best: Option<Vec<TerminalId>> = candidates
        .max_by_key(|sentence| (sentence.iter().collect::<BTreeSet<&TerminalId>>().len(), sentence.len()))
        .or_else(|| sentences.shortest());
    best.into_iter().flatten().map(|terminal| Token { terminal, text: None }).collect()
}

fn save(path: &Path, grammar: &Path, page: &str) -> Result<(), Failure> {
    let refuse = |cause: &str| Failure::Message(format!("cannot write {}: {cause}", path.display()));
    if path.canonicalize().is_ok_and(|path| grammar.canonicalize().is_ok_and(|grammar| grammar == path)) {
        return Err(refuse("it is the grammar itself"));
    }
    std::fs::write(path, page).map_err(|error| refuse(&error.to_string()))
}
