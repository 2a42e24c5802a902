//! The `lr` command: it renders what lr-core computes.

#![forbid(unsafe_code)]

mod commands;
mod document;
mod escape;
mod format;
mod graph;
mod grid;
mod import;
mod input;
mod json;
mod lalrpop;
mod loaded;
mod moves;
mod naming;
mod options;
mod outcome;
mod progress;
mod render;
mod report;
mod tokenizer;
mod tokens;
mod tree;
mod words;

use clap::Parser;
use commands::Command;
use outcome::{Failure, Outcome, Verdict};
use std::io::{BufWriter, ErrorKind, Write};
use std::process::ExitCode;

/// Checks, explains and imports LR grammars
#[derive(Debug, Parser)]
#[command(name = "lr", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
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

/// Commands write colour freely: the stream strips it unless it goes to a terminal that wants it.
fn run(command: &Command) -> Outcome {
    let mut out: BufWriter<progress::Results<anstream::Stdout>> = BufWriter::new(progress::Results(anstream::stdout()));
    let verdict: Verdict = command.run(&mut out)?;
    outcome::unless_closed(out.flush())?;
    Ok(verdict)
}
