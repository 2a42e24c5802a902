//! `lr import`: any grammar as a `grammar!`.

use crate::format::format;
use crate::import::import;
use crate::input::Input;
use crate::options::TableArgs;
use crate::outcome::{Outcome, Verdict};
use std::io::Write;
use std::path::Path;

/// Write a grammar as Rust: a token enum, and a `grammar!` with the same table and no actions
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr import parser.y > src/parser.rs")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let imported = Input::verbatim("<output>".into(), import(&args.table.open()?)?);
    out.write_all(format(&imported, Path::new(".")).text.as_bytes())?;
    Ok(Verdict::Done)
}
