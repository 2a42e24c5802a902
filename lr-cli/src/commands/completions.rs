//! `lr completions`: a script that completes `lr`'s arguments in a shell.

use crate::Cli;
use crate::outcome::{Outcome, Verdict};
use clap::CommandFactory;
use clap_complete::Shell;
use std::io::Write;

/// Write a script that completes commands and flags in a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr completions bash > ~/.local/share/bash-completion/completions/lr")]
pub struct Args {
    /// Which shell
    shell: Shell,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    // The generator panics if a write fails, as one to a closed pipe does.
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "lr", &mut script);
    out.write_all(&script)?;
    Ok(Verdict::Done)
}
