//! The `lr` command: it renders what lr-core computes.
//!
//! This library exists for the command, its tests and its fuzz targets. **Nothing in it is promised**, and any release may
//! change it. Programs that work on grammars use lr-core.

#![forbid(unsafe_code)]
#![allow(rustdoc::private_intra_doc_links, reason = "these docs are for those who change the command")]

mod commands;
mod coverage;
pub mod document;
mod escape;
pub mod format;
mod graph;
mod grid;
mod import;
pub mod input;
pub mod invocations;
mod json;
pub mod lalrpop;
mod loaded;
mod moves;
mod naming;
mod options;
pub mod outcome;
mod parts;
mod progress;
mod render;
mod report;
mod rewrite;
mod scans;
mod snapshot;
mod tokenizer;
mod tokens;
mod tree;
mod words;

use anstream::AutoStream;
use clap::Parser;
use commands::Command;
use outcome::{Failure, Outcome, Verdict};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

/// Checks, explains and imports LR grammars
#[derive(Debug, Parser)]
#[command(name = "lr", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// Runs the command that the arguments of the process name, and gives its exit code.
pub fn main() -> ExitCode {
    let outcome: Outcome = run(&Cli::parse().command);
    progress::end();
    match outcome {
        Ok(Verdict::Done) => return ExitCode::SUCCESS,
        Ok(Verdict::Negative) => return ExitCode::from(1),
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Reported) => {}
        Err(failure) => render::error(&failure.to_string()),
    }
    ExitCode::from(2)
}

fn run(command: &Command) -> Outcome {
    // This passes every byte on, and tells a console of Windows to expect colour codes.
    let mut out = BufWriter::new(progress::Results(AutoStream::always_ansi(io::stdout())));
    let verdict: Verdict = command.run(&mut out)?;
    outcome::unless_closed(out.flush())?;
    Ok(verdict)
}
