//! `lr sets`: nullable, FIRST and FOLLOW.

use crate::document::{Document, FileArgs};
use crate::grid::{Format, Grid};
use crate::outcome::{Outcome, Verdict};
use crate::words::set_text;
use lr_core::__private::{BitSet, Grammar, Sets};
use serde_json::{Value, json};
use std::io::Write;

/// Show which nonterminals are nullable, and their FIRST and FOLLOW sets
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr sets expr.bnf --format latex")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// How to write the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let grammar: &Grammar = &Document::open(&args.file)?.grammar;
    let sets = Sets::new(grammar);
    match args.format {
        Format::Json => writeln!(out, "{:#}", to_json(grammar, &sets))?,
        format => to_grid(grammar, &sets).write(out, format)?,
    }
    Ok(Verdict::Done)
}

fn to_grid(grammar: &Grammar, sets: &Sets) -> Grid {
    let mut grid = Grid::new(&["Nonterminal", "Nullable", "FIRST", "FOLLOW"]);
    for (index, nonterminal) in grammar.written_rules().iter().enumerate() {
        let is_nullable: bool = sets.nullable[index];
        grid.rows.push(vec![
            nonterminal.name.clone(),
            if is_nullable { "yes" } else { "no" }.into(),
            set_text(grammar.tokens(&sets.first[index]).into_iter().chain(is_nullable.then_some("ε"))),
            set_text(grammar.tokens(&sets.follow[index])),
        ]);
    }
    grid
}

fn to_json(grammar: &Grammar, sets: &Sets) -> Value {
    let names = || grammar.written_rules().iter().map(|nonterminal| nonterminal.name.as_str());
    let by_name = |sets: &[BitSet]| -> Value { names().zip(sets.iter().map(|set| grammar.tokens(set))).collect() };
    let nullable: Vec<&str> = names().zip(&sets.nullable).filter_map(|(name, is)| is.then_some(name)).collect();
    json!({"nullable": nullable, "first": by_name(&sets.first), "follow": by_name(&sets.follow)})
}
