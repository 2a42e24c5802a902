//! `lr states`: the item sets and GOTO.

mod listing;
mod subsets;

use crate::document::Document;
use crate::grid::Format;
use crate::options::{StateArgs, TableArgs};
use crate::outcome::{Outcome, Verdict};
use lr_core::__private::{Algorithm, Built, StateId};
use std::io::Write;

/// Show the item sets, with their lookaheads and GOTO
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr states expr.bnf -a lr1 --state 0,4")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// Derive the LR(0) states, whatever the algorithm, by the subset construction on the NFA of items
    #[arg(long)]
    subsets: bool,
    #[command(flatten)]
    states: StateArgs,
    /// How to write the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document: Document = args.table.open()?;
    // There are as many subsets as LR(0) states, so this also refuses a construction that is too large.
    let built: Built = if args.subsets { document.build_as(Algorithm::Lr0)? } else { document.build()? };
    let states: Vec<StateId> = args.states.choose(built.automaton.states.len())?;
    if args.subsets {
        subsets::write(out, args.format, &document.grammar, &states)?;
    } else {
        listing::write(out, args.format, &document.grammar, &built, &states)?;
    }
    Ok(Verdict::Done)
}
