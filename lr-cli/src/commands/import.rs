//! `lr import`: any grammar as a `grammar!`.

use crate::import::import;
use crate::options::TableArgs;
use crate::outcome::{Outcome, Verdict};
use std::io::Write;

/// Write a grammar as Rust: a token enum, and a `grammar!` with the same table and no actions
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr import parser.y > src/parser.rs")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    out.write_all(import(&args.table.open()?)?.as_bytes())?;
    Ok(Verdict::Done)
}
