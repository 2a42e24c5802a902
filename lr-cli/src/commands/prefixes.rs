//! `lr prefixes`: the viable prefixes, or the verdict on one string.

use crate::document::Document;
use crate::grid::{Format, Grid};
use crate::items::{Items, StateItem, item_text, terminal_names};
use crate::options::{FileArgs, StartArgs, algorithms};
use crate::outcome::{Failure, Outcome, Verdict};
use crate::prefixes::{MAX_SYMBOLS, expression};
use crate::{progress, tokens};
use lr_core::__private::{Algorithm, Automaton, Grammar, StateId, Symbol};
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
    let document: Document = Document::open(&args.file)?;
    let grammar: &Grammar = &document.grammar;
    let entry: usize = args.start.choose(grammar)?;
    let Some(text) = &args.prefix else { return write_expression(out, args.format, grammar, entry) };
    let symbols: Vec<Symbol> = tokens::symbols(grammar, text)?;
    let automaton: Automaton = document.build(args.algorithm)?.automaton;
    let walk: Walk<'_> = Walk::new(grammar, &automaton, entry, &symbols);
    match args.format {
        Format::Json => writeln!(out, "{}", walk.to_json())?,
        format => walk.write(out, format)?,
    }
    Ok(Verdict::Done)
}

fn write_expression(out: &mut dyn Write, format: Format, grammar: &Grammar, entry: usize) -> Outcome {
    progress::doing("eliminating states");
    let Some(regex) = expression(grammar, entry) else {
        return Err(Failure::Message(format!(
            "the regular expression passes the limit of {MAX_SYMBOLS} symbols; \
             `lr prefixes FILE SYMBOLS` tests one string, and `lr graph` draws the automaton that accepts them all"
        )));
    };
    if format == Format::Json {
        writeln!(out, "{}", json!({"regex": regex.text(grammar)}))?;
    } else {
        format.heading(out, "Viable prefixes")?;
        format.paragraph(out, &regex.text(grammar))?;
    }
    Ok(Verdict::Done)
}

/// How far some symbols lead through the automaton.
struct Walk<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    symbols: &'a [Symbol],
    /// The start state, and the state after each symbol that has a transition.
    path: Vec<StateId>,
}

impl<'a> Walk<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton, entry: usize, symbols: &'a [Symbol]) -> Self {
        let mut rest = symbols.iter();
        let next = |state: &StateId| automaton.states[state.index()].target(*rest.next()?);
        Self { grammar, automaton, symbols, path: std::iter::successors(Some(StateId::new(entry)), next).collect() }
    }

    /// How many of the symbols are a viable prefix.
    fn length(&self) -> usize {
        self.path.len() - 1
    }

    fn is_viable(&self) -> bool {
        self.length() == self.symbols.len()
    }

    fn valid_items(&self) -> Vec<StateItem> {
        if self.is_viable() {
            Items::new(self.grammar, self.automaton).of(self.path[self.length()])
        } else {
            Vec::new()
        }
    }

    fn lookaheads(&self, item: &StateItem) -> Option<Vec<&str>> {
        item.lookaheads.as_ref().map(|set| terminal_names(self.grammar, set))
    }

    fn to_json(&self) -> Value {
        let items: Vec<StateItem> = self.valid_items();
        json!({
            "viable": self.is_viable(),
            "algorithm": self.automaton.algorithm.name(),
            "states": self.path.iter().map(|state| state.0).collect::<Value>(),
            "items": items.iter().map(|valid| item_text(self.grammar, valid.item)).collect::<Value>(),
            "lookaheads": items.iter().map(|valid| self.lookaheads(valid)).collect::<Value>(),
        })
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let spell = |symbols: &[Symbol]| if symbols.is_empty() { "ε".into() } else { self.grammar.spell(symbols) };
        let (all, algorithm): (String, Algorithm) = (spell(self.symbols), self.automaton.algorithm);
        let state: StateId = self.path[self.length()];
        if let Some(&stuck) = self.symbols.get(self.length()) {
            let moves: Vec<Symbol> = self.automaton.states[state.index()].transitions().map(|edge| edge.0).collect();
            let instead: String = if moves.is_empty() {
                "It has none at all.".into()
            } else {
                format!("It has them on: {}", spell(&moves))
            };
            let (before, stuck): (String, &str) = (spell(&self.symbols[..self.length()]), self.grammar.name(stuck));
            format.paragraph(out, &format!("Not a viable prefix: {all}"))?;
            let reason: String =
                format!("{algorithm} state {}, after {before}, has no transition on {stuck}.", state.0);
            return format.paragraph(out, &format!("{reason} {instead}"));
        }
        let path: Vec<String> = self.path.iter().map(|state| state.0.to_string()).collect();
        format.paragraph(out, &format!("A viable prefix: {all}"))?;
        format.paragraph(out, &format!("Its path through the {algorithm} states: {}", path.join(" ")))?;
        let items: Vec<StateItem> = self.valid_items();
        let has_lookaheads: bool = items.iter().any(|valid| valid.lookaheads.is_some());
        let mut grid: Grid = Grid::new(if has_lookaheads { &["Valid items", "Lookaheads"] } else { &["Valid items"] });
        for valid in &items {
            let lookaheads: Option<String> = self.lookaheads(valid).map(|names| names.join(" "));
            grid.rows.push([item_text(self.grammar, valid.item)].into_iter().chain(lookaheads).collect());
        }
        grid.write(out, format)
    }
}
