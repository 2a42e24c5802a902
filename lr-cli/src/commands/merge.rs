//! `lr merge`: the LR(1) states that make each LALR(1) state, and the conflicts that come of merging them.

use crate::document::{Document, FileArgs};
use crate::grid::{Format, Grid};
use crate::outcome::{Outcome, Verdict};
use crate::render::{self, plural};
use crate::words::{action_words, join};
use lr_core::__private::{Algorithm, Built, Grammar, Items, Merge, MergedConflict, StateId};
use serde_json::Value;
use std::io::{self, Write};
use std::mem::take;

/// The most LR(1) states for which the lookaheads of each are shown.
const MOST_DETAILED: usize = 200;

/// Show which LR(1) states make each LALR(1) state, and the conflicts that merging causes
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  lr merge expr.bnf")]
pub struct Args {
    #[command(flatten)]
    file: FileArgs,
    /// Merge the IELR(1) states, which for a large grammar are far fewer than the canonical ones
    #[arg(long)]
    ielr: bool,
    /// How to write the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document = Document::open(&args.file)?;
    let grammar: &Grammar = &document.grammar;
    let lalr: Built = document.build_as(Algorithm::Lalr)?;
    let split = |algorithm: Algorithm| Merge::new(grammar, &lalr, algorithm);
    let merge: Merge = match split(if args.ielr { Algorithm::Ielr } else { Algorithm::Lr1 }) {
        Ok(merge) => merge,
        Err(refusal) if args.ielr => return Err(document.refuse(*refusal)),
        // The JSON has no place to say whose states it numbers.
        Err(refusal) if args.format == Format::Json => {
            return Err(document.refuse(refusal.help("`lr merge --ielr` merges those states")));
        }
        Err(refusal) => {
            render::note(&format!("{}, so the IELR(1) states are merged instead", refusal.message));
            split(Algorithm::Ielr).map_err(|refusal| document.refuse(*refusal))?
        }
    };
    if args.format == Format::Json {
        let members = merge.members.iter().map(|ids| ids.iter().map(|id| id.0).collect::<Value>());
        writeln!(out, "{}", members.collect::<Value>())?;
        return Ok(Verdict::Done);
    }
    for write in [members, lookaheads, conflicts] {
        write(out, args.format, grammar, &lalr, &merge)?;
    }
    Ok(Verdict::Done)
}

fn members(out: &mut dyn Write, format: Format, grammar: &Grammar, lalr: &Built, merge: &Merge) -> io::Result<()> {
    let Merge { split, members } = merge;
    let before: String = format!("{} states", split.algorithm);
    format.heading(out, &format!("{} {before} make {} LALR(1) states", split.states.len(), members.len()))?;
    let mut grid = Grid::new(&["LALR(1) state", &before, "Kernel"]);
    for (index, (state, members)) in lalr.automaton.states.iter().zip(members).enumerate() {
        let mut lead: [String; 2] = [index.to_string(), numbers(members)];
        for &item in &state.kernel {
            grid.rows.push(take(&mut lead).into_iter().chain([grammar.item_text(item)]).collect());
        }
    }
    grid.write(out, format)
}

/// For each state that several make, the lookaheads of its kernel before and after.
fn lookaheads(out: &mut dyn Write, format: Format, grammar: &Grammar, lalr: &Built, merge: &Merge) -> io::Result<()> {
    if merge.split.states.len() > MOST_DETAILED {
        return Ok(());
    }
    let before = Items::new(grammar, &merge.split);
    let after = Items::new(grammar, &lalr.automaton);
    for (index, members) in merge.members.iter().enumerate().filter(|(_, members)| members.len() > 1) {
        format.heading(out, &format!("LALR(1) state {index}"))?;
        let mut grid = Grid::new(&["State", "Kernel", "Lookaheads"]);
        let parts = members.iter().map(|&id| (format!("{} {}", merge.split.algorithm, id.0), before.of(id)));
        for (mut name, items) in parts.chain([("merged".into(), after.of(StateId::new(index)))]) {
            for item in items.iter().filter(|item| item.is_kernel) {
                let lookaheads: String = join(item.lookaheads.iter().flat_map(|set| grammar.tokens(set)), " ");
                grid.rows.push(vec![take(&mut name), grammar.item_text(item.item), lookaheads]);
            }
        }
        grid.write(out, format)?;
    }
    Ok(())
}

fn conflicts(out: &mut dyn Write, format: Format, grammar: &Grammar, lalr: &Built, merge: &Merge) -> io::Result<()> {
    let algorithm: Algorithm = merge.split.algorithm;
    let (inherited, caused): (Vec<MergedConflict>, Vec<MergedConflict>) =
        merge.conflicts(grammar, lalr).into_iter().partition(|conflict| conflict.is_inherited);
    let mut grid = Grid::new(&["State", "On", "Action", &format!("From {algorithm} states")]);
    for MergedConflict { state, terminal, sources, .. } in &caused {
        for (action, members) in sources {
            let words: String = format!("{action}: {}", action_words(grammar, *action));
            grid.rows.push(vec![state.0.to_string(), grammar.token(*terminal).into(), words, numbers(members)]);
        }
    }
    format.heading(out, "Conflicts")?;
    if caused.is_empty() {
        format.paragraph(out, "Merging causes no conflict.")?;
    } else {
        let cells: String = plural(caused.len(), "cell");
        format.paragraph(out, &format!("Merging causes a reduce/reduce conflict in {cells}."))?;
        grid.write(out, format)?;
    }
    if !inherited.is_empty() {
        let cells: String = plural(inherited.len(), "cell");
        format.paragraph(out, &format!("The {algorithm} states already have the conflicts of {cells}."))?;
    }
    Ok(())
}

fn numbers(states: &[StateId]) -> String {
    join(states.iter().map(|state| state.0), ", ")
}
