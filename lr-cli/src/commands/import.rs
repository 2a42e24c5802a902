//! `lr import`: any grammar as a `grammar!`.

use crate::document::Document;
use crate::import::import;
use crate::options::{AlgorithmArgs, FileArgs};
use crate::outcome::{Outcome, Verdict};
use std::io::Write;

/// Write a grammar as Rust: a token enum, and a `grammar!` with the same table and no actions
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr import parser.y > src/parser.rs")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document = Document::open(&args.file)?;
    out.write_all(import(&document, args.algorithm.choose(&document))?.as_bytes())?;
    Ok(Verdict::Done)
}
