//! `lr check`: sizes, warnings and conflicts.

use crate::document::Document;
use crate::options::TableArgs;
use crate::outcome::{Outcome, Verdict, unless_closed};
use crate::render::{plural, renderer};
use crate::words::conflict_kind;
use annotate_snippets::Level;
use lr_core::__private::conflict::Conflict;
use lr_core::__private::{Automaton, Built, Counts, Definition, Diagnostic, Grammar, Place, Table, has_errors};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::time::Instant;

/// Show a grammar's sizes and warnings, and explain its conflicts
#[derive(Debug, clap::Args)]
#[command(after_help = "Exits with 1 if the conflicts are not those that the file expects.\n\n\
    Example:\n  lr check -a ielr parser.y")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// Count the conflicts without explaining them
    #[arg(long)]
    no_explain: bool,
    /// Explain each fork as the conflict that it would be without its mark
    #[arg(long, conflicts_with = "no_explain")]
    forks: bool,
    /// Add the time of each phase, and the size of the packed table
    #[arg(long)]
    stats: bool,
    /// How to write the result
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

/// All that the command has to show.
struct Checked {
    document: Document,
    built: Built,
    conflicts: Vec<Conflict>,
    /// The causes of its forks, under `--forks`.
    forks: Vec<Conflict>,
    /// The size of the packed table, under `--stats`.
    packed_bytes: Option<usize>,
    /// Whether the conflicts are those that the file expects.
    is_expected: bool,
    /// How many productions the file has, which leaves out the added start productions.
    rules: usize,
    /// The milliseconds of each phase, and then their total.
    times: Vec<(&'static str, f64)>,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let mut times: Vec<(&str, f64)> = Vec::new();
    let document: Document = timed("read", &mut times, || args.table.open())?;
    let definition: Definition<'_> = document.definition();
    let automaton = timed("states", &mut times, || Automaton::new(&document.grammar, document.settings.algorithm));
    let line = |place: Place| -> usize { document.places().line(place) };
    let automaton: Automaton = match automaton {
        Ok(automaton) => automaton,
        Err(mut too_large) => {
            if let Some(merged) = (!args.no_explain).then(|| definition.stand_in(&mut too_large)).flatten() {
                let conflicts = definition.explain(&merged, &line, &mut Vec::new()).into_iter();
                document.places().report(&conflicts.map(|conflict| conflict.diagnostic).collect::<Vec<Diagnostic>>());
            }
            return Err(document.refuse(*too_large));
        }
    };
    let built = Built { table: timed("table", &mut times, || Table::new(&document.grammar, &automaton)), automaton };
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    timed("check", &mut times, || definition.check(&built, &mut diagnostics));
    let conflicts: Vec<Conflict> =
        if args.no_explain { Vec::new() } else { definition.explain(&built, &line, &mut diagnostics) };
    let forks: Vec<Conflict> = if args.forks { definition.explain_forks(&built, &line) } else { Vec::new() };
    let packed_bytes: Option<usize> =
        args.stats.then(|| timed("pack", &mut times, || definition.pack(&built)).table.bytes.len());
    times.push(("total", times.iter().map(|(_, time)| time).sum()));
    document.places().report(&diagnostics);
    let is_expected: bool = built.is_expected(document.settings.expect);
    let passes: bool = is_expected && !has_errors(&diagnostics);
    let rules: usize = document.grammar.productions.len() - document.grammar.entries;
    let checked = Checked { document, built, conflicts, forks, packed_bytes, is_expected, rules, times };
    unless_closed(match args.format {
        Format::Text => checked.write(out),
        Format::Json => writeln!(out, "{:#}", checked.to_json(args)),
    })?;
    Ok(if passes { Verdict::Done } else { Verdict::Negative })
}

/// Runs a phase, and adds its name and its milliseconds to `times`.
fn timed<T>(name: &'static str, times: &mut Vec<(&'static str, f64)>, phase: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result: T = phase();
    times.push((name, start.elapsed().as_secs_f64() * 1e3));
    result
}

impl Checked {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { document, built, .. } = self;
        for conflict in &self.conflicts {
            let level: Level<'_> = if self.is_expected { Level::NOTE } else { Level::ERROR };
            writeln!(out, "{}\n", document.places().render(&renderer(&io::stdout()), level, &conflict.diagnostic))?;
        }
        for Conflict { diagnostic, cells, .. } in &self.forks {
            let fork: Diagnostic =
                diagnostic.clone().note(format!("this is the cause of {}", plural(cells.len(), "fork")));
            writeln!(out, "{}\n", document.places().render(&renderer(&io::stdout()), Level::NOTE, &fork))?;
        }
        let counts: Counts = built.counts(false);
        let conflicts: String = match (built.table.conflicts.is_empty(), self.is_expected) {
            (true, _) => "no conflicts".into(),
            (false, true) => format!("{counts} conflicts, as expected"),
            (false, false) => format!("{counts} conflicts"),
        };
        let sizes: String = format!("{}, {}", plural(self.rules, "rule"), plural(built.states(), "state"));
        let forks: String = match built.table.forks.len() {
            0 => String::new(),
            count if self.forks.is_empty() => format!(", {}", plural(count, "fork")),
            count => format!(", {} with {}", plural(count, "fork"), plural(self.forks.len(), "cause")),
        };
        writeln!(out, "{}: {}, {sizes}, {conflicts}{forks}", document.input.path, built.automaton.algorithm)?;
        if let Some(bytes) = self.packed_bytes {
            for (phase, milliseconds) in &self.times {
                writeln!(out, "{phase:<8}{milliseconds:>10.2} ms")?;
            }
            writeln!(out, "{:<8}{bytes:>10} bytes", "packed")?;
        }
        Ok(())
    }

    fn to_json(&self, args: &Args) -> Value {
        let counts: Counts = self.built.counts(false);
        let mut result: Value = json!({
            "algorithm": self.built.automaton.algorithm.name(),
            "rules": self.rules,
            "states": self.built.states(),
            "shift_reduce": counts.shift_reduce,
            "reduce_reduce": counts.reduce_reduce,
            "expected": self.is_expected,
        });
        if !self.built.table.forks.is_empty() {
            result["forks"] = self.built.table.forks.len().into();
        }
        if !args.no_explain {
            let conflicts = self.conflicts.iter();
            result["conflicts"] = conflicts.map(|conflict| conflict_json(&self.document.grammar, conflict)).collect();
        }
        if args.forks {
            result["fork_causes"] = self.forks.iter().map(|fork| conflict_json(&self.document.grammar, fork)).collect();
        }
        if let Some(bytes) = self.packed_bytes {
            let times: Value = self.times.iter().copied().collect();
            result["stats"] = json!({"milliseconds": times, "packed_bytes": bytes});
        }
        result
    }
}

fn conflict_json(grammar: &Grammar, conflict: &Conflict) -> Value {
    let cells = conflict.cells.iter().map(|&(state, id)| json!({"state": state.0, "token": grammar.token(id)}));
    let ambiguity = conflict.ambiguity.as_ref();
    json!({
        "kind": conflict_kind(conflict.has_shift),
        "message": conflict.diagnostic.message,
        "cells": cells.collect::<Value>(),
        "rules": conflict.productions.iter().map(|id| id.0).collect::<Value>(),
        "prefix": grammar.names(&conflict.prefix),
        "ambiguity": ambiguity.map(|(root, it)| json!({"nonterminal": grammar.name(*root), "symbols": grammar.names(it)})),
        "fixes": conflict.fixes.iter().map(|message| json!({"message": message})).collect::<Value>(),
    })
}
