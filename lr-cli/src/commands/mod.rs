//! One file a command, each with `Args` and `fn run(&Args, &mut dyn Write) -> Outcome`.
//!
//! To add one, add its `mod` line and its line in `commands!`. The doc comment of its `Args` is its help.

mod check;
mod classify;
mod completions;
mod fmt;
mod graph;
mod import;
mod merge;
mod parse;
mod prefixes;
mod report;
mod sample;
mod sets;
mod states;
mod table;
mod test;
mod trace;

use crate::outcome::Outcome;
use std::io::Write;

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        /// A command with its arguments.
        #[derive(Debug, clap::Subcommand)]
        pub enum Command {
            $($variant($module::Args),)*
        }

        impl Command {
            /// Runs it, with `out` for its results.
            pub fn run(&self, out: &mut dyn Write) -> Outcome {
                match self {
                    $(Self::$variant(args) => $module::run(args, out),)*
                }
            }
        }
    };
}

commands! {
    Check => check,
    Sets => sets,
    Classify => classify,
    States => states,
    Merge => merge,
    Table => table,
    Graph => graph,
    Report => report,
    Trace => trace,
    Parse => parse,
    Test => test,
    Prefixes => prefixes,
    Sample => sample,
    Fmt => fmt,
    Import => import,
    Completions => completions,
}
