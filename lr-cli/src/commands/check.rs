//! `lr check`: sizes, warnings and conflicts.

use crate::conflicts;
use crate::document::{Document, Notation};
use crate::options::{AlgorithmArgs, FileArgs};
use crate::outcome::{Outcome, Verdict, unless_closed};
use crate::render::plural;
use annotate_snippets::Level;
use lr_core::__private::{Automaton, Built, Counts, Diagnostic, Effect, Expect, Grammar, Table, pack};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::time::Instant;

/// Show a grammar's sizes and warnings, and explain its conflicts
#[derive(Debug, clap::Args)]
#[command(after_help = "Exits with 1 if the conflicts are not those that the file expects.\n\n\
    Example:\n  lr check -a ielr parser.y")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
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

/// What `--stats` shows.
#[derive(Default)]
struct Stats {
    /// Each phase with its milliseconds.
    phases: Vec<(&'static str, f64)>,
    packed_bytes: usize,
}

impl Stats {
    fn time<T>(&mut self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let start: Instant = Instant::now();
        let result: T = work();
        self.phases.push((phase, start.elapsed().as_secs_f64() * 1e3));
        result
    }

    /// The phases, and then their total.
    fn rows(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.phases.iter().copied().chain([("total", self.phases.iter().map(|(_, time)| time).sum())])
    }
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let mut stats: Stats = Stats::default();
    let document: Document = stats.time("read", || Document::open(&args.file))?;
    let (grammar, expect): (&Grammar, Option<Expect>) = (&document.grammar, document.settings.expect);
    let automaton: Automaton = stats
        .time("states", || Automaton::new(grammar, args.algorithm.choose(&document)))
        .map_err(|refusal| document.refuse(*refusal))?;
    let built: Built = Built { table: stats.time("table", || Table::new(grammar, &automaton)), automaton };
    let objection: Option<Diagnostic> = stats.time("check", || built.objections(grammar, expect));
    let passes: bool = built.is_expected(expect) && objection.is_none();
    if args.stats {
        stats.packed_bytes = stats.time("pack", || pack(grammar, &built.table, &effects(&document)).bytes());
    }
    document.places().report(objection.as_slice());
    // Yacc files give precedence to tokens wholesale, and Bison does not warn of it unless asked.
    if passes && document.notation == Notation::Rust {
        document.places().report(&built.unused(grammar));
    }
    let stats: Option<&Stats> = args.stats.then_some(&stats);
    unless_closed(match args.format {
        Format::Text => write_text(out, args, &document, &built, stats),
        Format::Json => writeln!(out, "{:#}", to_json(args, &document, &built, stats)),
    })?;
    Ok(if passes { Verdict::Done } else { Verdict::Negative })
}

fn effects(document: &Document) -> Vec<Effect> {
    match &document.source {
        Some(source) => source.lowered.effects(&document.grammar),
        None => vec![Effect::Nothing; document.grammar.productions.len()],
    }
}

/// How many productions the file has, which leaves out the added start productions.
fn rules(grammar: &Grammar) -> usize {
    grammar.productions.len() - grammar.entries
}

fn write_text(
    out: &mut dyn Write,
    args: &Args,
    document: &Document,
    built: &Built,
    stats: Option<&Stats>,
) -> io::Result<()> {
    let (grammar, counts): (&Grammar, Counts) = (&document.grammar, built.counts(false));
    let is_expected: bool = built.is_expected(document.settings.expect);
    if !args.no_explain {
        for conflict in conflicts::explain(document, built) {
            let level: Level<'_> = if is_expected { Level::NOTE } else { Level::ERROR };
            writeln!(out, "{}\n", document.places().render_as(level, &conflict.diagnostic))?;
        }
    }
    let conflicts: String = match (built.table.conflicts.is_empty(), is_expected) {
        (true, _) => "no conflicts".into(),
        (false, true) => format!("{counts} conflicts, as expected"),
        (false, false) => format!("{counts} conflicts"),
    };
    let (rules, states): (String, String) = (plural(rules(grammar), "rule"), plural(built.states(), "state"));
    writeln!(out, "{}: {}, {rules}, {states}, {conflicts}", document.input.path, built.automaton.algorithm)?;
    if let Some(stats) = stats {
        for (phase, milliseconds) in stats.rows() {
            writeln!(out, "{phase:<8}{milliseconds:>10.2} ms")?;
        }
        writeln!(out, "{:<8}{:>10} bytes", "packed", stats.packed_bytes)?;
    }
    Ok(())
}

fn to_json(args: &Args, document: &Document, built: &Built, stats: Option<&Stats>) -> Value {
    let counts: Counts = built.counts(false);
    let mut result: Value = json!({
        "algorithm": built.automaton.algorithm.name(),
        "rules": rules(&document.grammar),
        "states": built.states(),
        "shift_reduce": counts.shift_reduce,
        "reduce_reduce": counts.reduce_reduce,
        "expected": built.is_expected(document.settings.expect),
    });
    if !args.no_explain {
        result["conflicts"] = conflicts::explain(document, built)
            .iter()
            .map(|conflict| conflicts::to_json(&document.grammar, conflict))
            .collect();
    }
    if let Some(stats) = stats {
        result["stats"] = json!({"milliseconds": stats.rows().collect::<Value>(), "packed_bytes": stats.packed_bytes});
    }
    result
}
