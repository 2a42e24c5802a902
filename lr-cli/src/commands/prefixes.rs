//! `lr prefixes`: the viable prefixes, or the verdict on one string.

use crate::document::{Document, FileArgs};
use crate::grid::{Format, Grid};
use crate::options::{StartArgs, algorithms};
use crate::outcome::{Failure, Outcome, Verdict};
use crate::words::join;
use crate::{progress, tokens};
use lr_core::__private::syntax::textbook::split_input;
use lr_core::__private::{
    Algorithm, Automaton, Grammar, Items, MAX_REGEX_SYMBOLS, StateId, StateItem, Symbol, prefix_regex,
};
use serde_json::{Value, json};
use std::io::{self, Write};

/// Show the viable prefixes as a regular expression, or test one and show its valid items
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  lr prefixes arithmetic.bnf\n  lr prefixes arithmetic.bnf 'E + T *'")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// Terminals and nonterminals to test
    #[arg(value_name = "SYMBOLS", allow_hyphen_values = true)]
    prefix: Option<String>,
    /// Whose states and items to show for SYMBOLS; the viable prefixes are the same for all
    #[arg(short, long, value_parser = algorithms(), ignore_case = true, default_value = "lr0")]
    algorithm: Algorithm,
    #[command(flatten)]
    start: StartArgs,
    /// How to write the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document = Document::open(&args.file)?;
    let grammar: &Grammar = &document.grammar;
    let entry: usize = args.start.choose(grammar)?;
    let Some(text) = &args.prefix else { return write_expression(out, args.format, grammar, entry) };
    let symbols: Vec<Symbol> = split_input(grammar, text).map_err(|error| tokens::refuse(text, error))?;
    let automaton: Automaton = document.build_as(args.algorithm)?.automaton;
    let path: Vec<StateId> = automaton.path(entry, &symbols);
    let items: Vec<StateItem> =
        path.get(symbols.len()).map_or(Vec::new(), |&end| Items::new(grammar, &automaton).of(end));
    let walk = Walk { grammar, automaton, symbols, path, items };
    match args.format {
        Format::Json => writeln!(out, "{}", walk.to_json())?,
        format => walk.write(out, format)?,
    }
    Ok(Verdict::Done)
}

fn write_expression(out: &mut dyn Write, format: Format, grammar: &Grammar, entry: usize) -> Outcome {
    progress::doing("eliminating states");
    let Some(regex) = prefix_regex(grammar, entry) else {
        return Err(Failure::Message(format!(
            "the regular expression passes the limit of {MAX_REGEX_SYMBOLS} symbols; \
             `lr prefixes FILE SYMBOLS` tests one string, and `lr graph` draws the automaton that accepts them all"
        )));
    };
    if format == Format::Json {
        writeln!(out, "{}", json!({"regex": regex}))?;
    } else {
        format.heading(out, "Viable prefixes")?;
        format.paragraph(out, &regex)?;
    }
    Ok(Verdict::Done)
}

/// How far some symbols lead through the automaton.
struct Walk<'a> {
    grammar: &'a Grammar,
    automaton: Automaton,
    symbols: Vec<Symbol>,
    /// The start state, and the state after each symbol that has a transition.
    path: Vec<StateId>,
    /// The items that are valid for the symbols, if they are a viable prefix.
    items: Vec<StateItem>,
}

impl Walk<'_> {
    fn lookaheads(&self, item: &StateItem) -> Option<Vec<&str>> {
        item.lookaheads.as_ref().map(|set| self.grammar.tokens(set))
    }

    fn to_json(&self) -> Value {
        json!({
            "viable": self.path.len() > self.symbols.len(),
            "algorithm": self.automaton.algorithm.name(),
            "states": self.path.iter().map(|state| state.0).collect::<Value>(),
            "items": self.items.iter().map(|valid| self.grammar.item_text(valid.item)).collect::<Value>(),
            "lookaheads": self.items.iter().map(|valid| self.lookaheads(valid)).collect::<Value>(),
        })
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let spell = |symbols: &[Symbol]| -> String { self.grammar.symbols_text(symbols) };
        let all: String = spell(&self.symbols);
        let algorithm: Algorithm = self.automaton.algorithm;
        let viable: usize = self.path.len() - 1;
        let state: StateId = self.path[viable];
        if let Some(&stuck) = self.symbols.get(viable) {
            let moves: Vec<Symbol> = self.automaton.states[state.index()].transitions().map(|edge| edge.0).collect();
            let instead: String = if moves.is_empty() {
                "It has none at all.".into()
            } else {
                format!("It has them on: {}", spell(&moves))
            };
            let before: String = spell(&self.symbols[..viable]);
            let stuck: &str = self.grammar.name(stuck);
            format.paragraph(out, &format!("Not a viable prefix: {all}"))?;
            let reason: String =
                format!("{algorithm} state {}, after {before}, has no transition on {stuck}.", state.0);
            return format.paragraph(out, &format!("{reason} {instead}"));
        }
        let path: String = join(self.path.iter().map(|state| state.0), " ");
        format.paragraph(out, &format!("A viable prefix: {all}"))?;
        format.paragraph(out, &format!("Its path through the {algorithm} states: {path}"))?;
        let has_lookaheads: bool = self.items.iter().any(|valid| valid.lookaheads.is_some());
        let mut grid = Grid::new(if has_lookaheads { &["Valid items", "Lookaheads"] } else { &["Valid items"] });
        for valid in &self.items {
            let lookaheads: Option<String> = self.lookaheads(valid).map(|names| names.join(" "));
            grid.rows.push([self.grammar.item_text(valid.item)].into_iter().chain(lookaheads).collect());
        }
        grid.write(out, format)
    }
}
