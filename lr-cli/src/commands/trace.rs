//! `lr trace`: the parser's moves on one input, and the tree.

use crate::document::Document;
use crate::grid::Format;
use crate::input::Input;
use crate::moves::Moves;
use crate::options::{StartArgs, TableArgs};
use crate::outcome::{Failure, Outcome, Verdict, unless_closed};
use crate::render::{note, plural};
use crate::tokenizer::Token;
use crate::{progress, tokens, tree};
use lr_core::__private::trace::{Ending, Fate, Follow, MAX_MOVES, Parting, Run, Trace};
use lr_core::__private::{Built, Grammar, TerminalId};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Show the parser's moves on an input, and then its tree
#[derive(Debug, clap::Args)]
#[command(after_help = "Exits with 1 if no run accepts the input, or a fork finds it ambiguous.\n\n\
    Examples:\n  lr trace -a slr arithmetic.bnf 'id * id + id'\n  lr trace src/calc.rs '2 * (3 + 4)'")]
pub struct Args {
    #[command(flatten)]
    table: TableArgs,
    /// Text for the grammar's own lexer if it has one, and else the names of terminals
    #[arg(allow_hyphen_values = true, required_unless_present = "from")]
    input: Option<String>,
    /// Read the input from this file; `-` is standard input
    #[arg(long, value_name = "PATH", conflicts_with = "input")]
    from: Option<PathBuf>,
    #[command(flatten)]
    start: StartArgs,
    /// Follow every action of a conflict or fork, each in a run of its own
    #[arg(long)]
    all: bool,
    /// Take the input as the names of tokens, even if the grammar has a lexer
    #[arg(long)]
    tokens: bool,
    /// How to write the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    if args.from.as_ref().is_some_and(|path| path == Path::new("-") && args.table.file.file == *path) {
        return Err(Failure::Message("the grammar and the input cannot both be standard input".into()));
    }
    let document: Document = args.table.open()?;
    let entry: usize = args.start.choose(&document.grammar)?;
    let built: Built = document.build()?;
    progress::doing("tracing");
    let tokenizer = tokens::tokenizer(&document, &built, entry, args.tokens);
    let text: String = match &args.from {
        // A lexer gets the bytes that a compiled parser would.
        Some(path) if tokenizer.is_some() => Input::read_verbatim(path)?.text,
        Some(path) => Input::read(path)?.text,
        None => args.input.clone().unwrap_or_default(),
    };
    let tokens: Vec<Token> = tokens::read(&document, tokenizer, &text)?;
    let input: Vec<TerminalId> = tokens.iter().map(|token| token.terminal).collect();
    let follow: Follow = if args.all { Follow::All } else { Follow::Yacc };
    let trace = Trace::new(&document.grammar, &built.table, entry, &input, follow);
    let moves = Moves { grammar: &document.grammar, built: &built, tokens: &tokens, follow };
    unless_closed(match args.format {
        Format::Json => writeln!(out, "{}", to_json(&moves, &trace)),
        format => write(out, format, &moves, &trace),
    })?;
    unless_closed(out.flush())?;
    notes(&moves, &trace);
    Ok(if trace.accepts() { Verdict::Done } else { Verdict::Negative })
}

fn write(out: &mut dyn Write, format: Format, moves: &Moves<'_>, trace: &Trace) -> io::Result<()> {
    let count: usize = trace.runs.len();
    for (index, run) in trace.runs.iter().enumerate() {
        let which: String = if count > 1 { format!(", run {} of {count}", index + 1) } else { String::new() };
        format.heading(out, &format!("Moves of the {} parser{which}", moves.built.automaton.algorithm))?;
        moves.grid(run).write(out, format)?;
        if !run.partings.is_empty() {
            moves.readings(run).write(out, format)?;
        }
        format.paragraph(out, &moves.verdict(run))?;
        if let Some(root) = run.root() {
            tree::write(out, format, moves.grammar, run, root, moves.tokens)?;
        }
    }
    if moves.follow == Follow::All {
        let accepted: usize = trace.runs.iter().filter(|run| run.ending == Ending::Accepted).count();
        let cut: &str = if trace.is_cut_short() { " The search was cut short." } else { "" };
        format.paragraph(out, &format!("{}, {accepted} accepted.{cut}", plural(count, "run")))?;
    }
    Ok(())
}

fn notes(moves: &Moves<'_>, trace: &Trace) {
    let ends = |ending: Ending| -> usize { trace.runs.iter().filter(|run| run.ending == ending).count() };
    if moves.follow == Follow::Yacc && trace.runs[0].moves.iter().any(|step| step.conflict && !moves.is_fork(step)) {
        note("conflicts were settled as Yacc does: shift, or else the first rule; `--all` follows every action");
    }
    if ends(Ending::Looped) > 0 {
        note(&format!("cut short {} that could reduce for ever", plural(ends(Ending::Looped), "run")));
    }
    if trace.has_more {
        note(&format!("cut short at the bound, after {}; there are more", plural(trace.runs.len(), "run")));
    } else if ends(Ending::TooLong) > 0 {
        note(&format!("cut short at the bound of {MAX_MOVES} moves"));
    }
}

fn to_json(moves: &Moves<'_>, trace: &Trace) -> Value {
    let grammar: &Grammar = moves.grammar;
    let actions = |run: &Run| -> Vec<String> {
        run.moves.iter().map(|step| step.action.map_or_else(|| "err".into(), |action| action.to_string())).collect()
    };
    let ending = |run: &Run| match (run.ending, run.moves.last()) {
        (Ending::Accepted, _) => json!({"kind": "accepted"}),
        (Ending::Rejected, Some(last)) => {
            json!({"kind": "rejected", "position": last.position, "expected": moves.expected(run)})
        }
        (Ending::Looped, _) => json!({"kind": "looped"}),
        _ => json!({"kind": "too long"}),
    };
    let fork = |Parting { line, rivals }: &Parting| -> Value {
        let readings = rivals.iter().map(|&(action, fate)| match fate {
            Fate::Wins => json!({"action": action.to_string(), "outcome": "wins"}),
            Fate::Fails(position) => json!({"action": action.to_string(), "outcome": "fails", "position": position}),
            Fate::Loses => json!({"action": action.to_string(), "outcome": "loses"}),
            Fate::Ties => json!({"action": action.to_string(), "outcome": "ambiguous"}),
        });
        json!({"move": line, "readings": readings.collect::<Value>()})
    };
    let mut result: Value = json!({
        "algorithm": moves.built.automaton.algorithm.name(),
        "tokens": moves.tokens.iter().map(|token| grammar.token(token.terminal)).collect::<Value>(),
        "layout": (0..moves.tokens.len()).filter(|&index| moves.tokens[index].is_layout).collect::<Value>(),
        "runs": trace.runs.iter().map(actions).collect::<Value>(),
        "endings": trace.runs.iter().map(ending).collect::<Value>(),
        "cut_short": trace.is_cut_short(),
    });
    if !moves.built.table.forks.is_empty() {
        result["forks"] = trace.runs[0].partings.iter().map(fork).collect();
    }
    result
}
