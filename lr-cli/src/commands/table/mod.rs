//! `lr table`: the numbered rules, and ACTION and GOTO or the predictive table.

mod lr;
mod predictive;

use crate::document::Document;
use crate::grid::Format;
use crate::options::{StateArgs, TableArgs};
use crate::outcome::{Outcome, Verdict};
use indexmap::IndexMap;
use lr_core::__private::{Algorithm, Built, Grammar, StateId, Symbol, TerminalId};
use serde_json::{Value, json};
use std::collections::HashSet;
use std::io::Write;

/// The most symbols that get a column each, unless a grid is asked for.
const MOST_COLUMNS: usize = 60;

/// Show the numbered rules, and the ACTION and GOTO table
#[derive(Debug, clap::Args)]
#[command(after_help = "A conflict shows all its actions, as in s5/r2. A cell that precedence settled has a *.\n\n\
    Example:\n  lr table expr.bnf -a slr --format markdown")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// Show the predictive table of an LL(1) parser instead
    #[arg(long, conflicts_with_all = ["algorithm", "state"])]
    ll1: bool,
    #[command(flatten)]
    states: StateArgs,
    /// How to arrange the cells [default: grid for up to 60 symbols, else list]
    #[arg(long, value_enum)]
    layout: Option<Layout>,
    /// How to write the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Layout {
    /// A column for each symbol
    Grid,
    /// A line for each entry, with the symbols that have it
    List,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document: Document = args.table.open()?;
    let grammar: &Grammar = &document.grammar;
    let symbols: usize = grammar.terminals.len() + grammar.written_rules().len();
    let layout: Layout = args.layout.unwrap_or(if symbols <= MOST_COLUMNS { Layout::Grid } else { Layout::List });
    if args.ll1 {
        predictive::write(out, args.format, layout, grammar)?;
    } else {
        let built: Built = document.build()?;
        let states: Vec<StateId> = args.states.choose(built.table.rows.len())?;
        // LR(0) reduces on every terminal, even one that no rule has.
        let terminals: Vec<TerminalId> = terminals(grammar, built.automaton.algorithm == Algorithm::Lr0);
        lr::View { grammar, built: &built, states, terminals }.write(out, args.format, layout)?;
    }
    Ok(Verdict::Done)
}

/// The terminals that get a column. Those that no rule has, such as a name for `%prec`, get one only if `all`.
fn terminals(grammar: &Grammar, all: bool) -> Vec<TerminalId> {
    let used: HashSet<&Symbol> = grammar.productions.iter().flat_map(|production| &production.rhs).collect();
    let is_shown = |&id: &TerminalId| all || id == grammar.end() || used.contains(&Symbol::Terminal(id));
    (0..grammar.terminals.len()).map(TerminalId::new).filter(is_shown).collect()
}

/// The rows of a list for one row of a table. Each of `cells` is a symbol and its entry, and equal entries share a row.
fn list_rows<'a>(name: &str, cells: impl Iterator<Item = (&'a str, String)>) -> Vec<Vec<String>> {
    let mut symbols: IndexMap<String, Vec<&str>> = IndexMap::new();
    for (symbol, entry) in cells.filter(|(_, entry)| !entry.is_empty()) {
        symbols.entry(entry).or_default().push(symbol);
    }
    symbols.into_iter().map(|(entry, symbols)| vec![name.into(), entry, symbols.join(" ")]).collect()
}

/// The productions as JSON, in the order of their numbers.
fn productions(grammar: &Grammar) -> impl Iterator<Item = Value> {
    let productions = grammar.productions.iter();
    productions.map(|it| json!({"lhs": grammar.name(Symbol::Nonterminal(it.lhs)), "rhs": grammar.names(&it.rhs)}))
}
