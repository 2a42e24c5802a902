//! `lr check`: sizes, warnings and conflicts.

use crate::document::Document;
use crate::options::TableArgs;
use crate::outcome::{Outcome, Verdict, unless_closed};
use crate::render::plural;
use crate::words::conflict_kind;
use annotate_snippets::Level;
use lr_core::__private::conflict::Conflict;
use lr_core::__private::{Built, Compiled, Conflicts, Counts, Grammar, Options, Stage, has_errors};
use serde_json::{Value, json};
use std::cell::RefCell;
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
    compiled: Compiled,
    /// Whether the conflicts are those that the file expects.
    is_expected: bool,
    /// How many productions the file has, which leaves out the added start productions.
    rules: usize,
    /// The milliseconds of each phase, and then their total.
    times: Vec<(&'static str, f64)>,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let start = Instant::now();
    let ends: RefCell<Vec<(Stage, Instant)>> = RefCell::default();
    let document: Document = args.table.open()?;
    let (built, compiled) = document.compile(Options {
        conflicts: if args.no_explain { Conflicts::Settle } else { Conflicts::Explain },
        on_stage: &|stage| ends.borrow_mut().push((stage, Instant::now())),
        ..Options::until(if args.stats { Stage::Pack } else { Stage::Explain })
    })?;
    document.places().report(&compiled.diagnostics);
    let is_expected: bool = built.is_expected(document.settings.expect);
    let passes: bool = is_expected && !has_errors(&compiled.diagnostics);
    let rules: usize = document.grammar.productions.len() - document.grammar.entries;
    let checked = Checked { document, built, compiled, is_expected, rules, times: times(start, ends.take()) };
    unless_closed(match args.format {
        Format::Text => checked.write(out),
        Format::Json => writeln!(out, "{:#}", checked.to_json(args)),
    })?;
    Ok(if passes { Verdict::Done } else { Verdict::Negative })
}

/// The time of each phase from text to packed tables, which leaves out explaining.
fn times(mut last: Instant, ends: Vec<(Stage, Instant)>) -> Vec<(&'static str, f64)> {
    let mut times: Vec<(&str, f64)> = Vec::new();
    for (stage, end) in ends {
        let milliseconds: f64 = (end - std::mem::replace(&mut last, end)).as_secs_f64() * 1e3;
        match stage {
            Stage::Read => times.push(("read", milliseconds)),
            Stage::States => times.push(("states", milliseconds)),
            Stage::Table => times.push(("table", milliseconds)),
            Stage::Check => times.push(("check", milliseconds)),
            Stage::Explain => {}
            Stage::Pack => times.push(("pack", milliseconds)),
        }
    }
    times.push(("total", times.iter().map(|(_, time)| time).sum()));
    times
}

impl Checked {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { document, built, compiled, .. } = self;
        for conflict in &compiled.conflicts {
            let level: Level<'_> = if self.is_expected { Level::NOTE } else { Level::ERROR };
            writeln!(out, "{}\n", document.places().render_as(level, &conflict.diagnostic))?;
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
            count => format!(", {}", plural(count, "fork")),
        };
        writeln!(out, "{}: {}, {sizes}, {conflicts}{forks}", document.input.path, built.automaton.algorithm)?;
        if let Some(packed) = &compiled.packed {
            for (phase, milliseconds) in &self.times {
                writeln!(out, "{phase:<8}{milliseconds:>10.2} ms")?;
            }
            writeln!(out, "{:<8}{:>10} bytes", "packed", packed.bytes())?;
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
            let conflicts = self.compiled.conflicts.iter();
            result["conflicts"] = conflicts.map(|conflict| conflict_json(&self.document.grammar, conflict)).collect();
        }
        if let Some(packed) = &self.compiled.packed {
            let times: Value = self.times.iter().copied().collect();
            result["stats"] = json!({"milliseconds": times, "packed_bytes": packed.bytes()});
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
