//! `lr graph`: the automaton or the item NFA as a picture.

use crate::document::Document;
use crate::graph::{self, Graph};
use crate::options::TableArgs;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::render;
use lr_core::__private::{Algorithm, Built, Items};
use std::io::Write;

/// The most edges that are drawn unasked. It is also the most that Mermaid takes by default.
const MOST_EDGES: usize = 500;

/// The longest chart that Mermaid takes by default, in UTF-16 units.
const MERMAID_LENGTH: usize = 50_000;

/// Draw the automaton, or the item NFA whose subsets are its states
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  lr graph --format svg arithmetic.bnf > automaton.svg\n  \
    lr graph --state 42 parser.y | dot -Tpdf > state.pdf")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// Draw the NFA whose states are the items
    #[arg(long, conflicts_with_all = ["state", "lookaheads"])]
    nfa: bool,
    /// Draw only this state and its neighbours
    #[arg(long, value_name = "N")]
    state: Option<usize>,
    /// Show the lookaheads of items [default: only for lr1]
    #[arg(long)]
    lookaheads: bool,
    /// Draw the whole graph even if it has more than 500 edges
    #[arg(long, conflicts_with = "state")]
    all: bool,
    /// How to write the picture; svg needs no other tool
    #[arg(long, value_enum, default_value_t = Format::Dot)]
    format: Format,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Dot,
    Mermaid,
    Svg,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document: Document = args.table.open()?;
    let graph: Graph = if args.nfa { Graph::nfa(&document.grammar) } else { automaton(args, &document)? };
    let (nodes, edges): (usize, usize) = graph.size();
    if edges > MOST_EDGES && !args.all && args.state.is_none() {
        let part: &str = if args.nfa { "" } else { "`--state N` draws one state with its neighbours, and " };
        return Err(Failure::Message(format!(
            "{nodes} states with {edges} edges are too many to read in one picture; {part}`--all` draws them anyway"
        )));
    }
    let text: String = match args.format {
        Format::Dot => graph::dot(&graph),
        Format::Mermaid => graph::mermaid(&graph),
        Format::Svg => graph::svg(&graph),
    };
    if args.format == Format::Mermaid {
        warn_of_mermaid_limits(text.encode_utf16().count(), edges);
    }
    out.write_all(text.as_bytes())?;
    Ok(Verdict::Done)
}

fn warn_of_mermaid_limits(length: usize, edges: usize) {
    let limits: [(usize, usize, &str, &str); 2] =
        [(length, MERMAID_LENGTH, "50,000 characters", "maxTextSize"), (edges, MOST_EDGES, "500 edges", "maxEdges")];
    for (size, _, limit, setting) in limits.into_iter().filter(|(size, most, ..)| size > most) {
        render::warning(&format!(
            "Mermaid draws at most {limit} unless its `{setting}` is raised, and this chart has {size}; \
             `--format svg` has no limit"
        ));
    }
}

fn automaton(args: &Args, document: &Document) -> Result<Graph, Failure> {
    let algorithm: Algorithm = document.settings.algorithm;
    let built: Built = document.build()?;
    let last: usize = built.automaton.states.len() - 1;
    if let Some(state) = args.state.filter(|&state| state > last) {
        return Err(Failure::Message(format!("there is no state {state}: the {algorithm} states are 0 to {last}")));
    }
    let items: Option<Items<'_>> =
        (args.lookaheads || algorithm == Algorithm::Lr1).then(|| Items::new(&document.grammar, &built.automaton));
    Ok(Graph::automaton(&document.grammar, &built, items.as_ref(), args.state))
}
