//! `lr merge`: the LR(1) states that make each LALR(1) state, and the conflicts that come of merging them.

use crate::document::Document;
use crate::grid::{Format, Grid};
use crate::items::{CellActions, Items, action_words, actions_text, item_text, terminal_names, unsettled_actions};
use crate::options::FileArgs;
use crate::outcome::{Outcome, Verdict};
use crate::render::{self, plural};
use lr_core::__private::{Action, Algorithm, Automaton, Built, Grammar, StateId, Symbol, TerminalId, contested};
use serde_json::Value;
use std::io::{self, Write};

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

struct Merge<'a> {
    grammar: &'a Grammar,
    lalr: Built,
    split: Automaton,
    /// For each LALR(1) state, the states of `split` with its items.
    members: Vec<Vec<StateId>>,
}

pub fn run(args: &Args, out: &mut dyn Write) -> Outcome {
    let document: Document = Document::open(&args.file)?;
    let grammar: &Grammar = &document.grammar;
    let lalr: Built = document.build(Algorithm::Lalr)?;
    let split: Automaton = match Automaton::new(grammar, if args.ielr { Algorithm::Ielr } else { Algorithm::Lr1 }) {
        Ok(split) => split,
        Err(refusal) if args.ielr => return Err(document.refuse(*refusal)),
        // The JSON has no place to say whose states it numbers.
        Err(refusal) if args.format == Format::Json => {
            return Err(document.refuse(refusal.help("`lr merge --ielr` merges those states")));
        }
        Err(refusal) => {
            render::note(&format!("{}, so the IELR(1) states are merged instead", refusal.message));
            document.build(Algorithm::Ielr)?.automaton
        }
    };
    let mut members: Vec<Vec<StateId>> = vec![Vec::new(); lalr.automaton.states.len()];
    split.states.iter().enumerate().for_each(|(index, state)| members[state.core.index()].push(StateId::new(index)));
    if args.format == Format::Json {
        writeln!(out, "{}", members.iter().map(|ids| ids.iter().map(|id| id.0).collect::<Value>()).collect::<Value>())?;
    } else {
        let merge: Merge<'_> = Merge { grammar, lalr, split, members };
        merge.write_members(out, args.format)?;
        if merge.split.states.len() <= MOST_DETAILED {
            merge.write_lookaheads(out, args.format)?;
        }
        merge.write_conflicts(out, args.format)?;
    }
    Ok(Verdict::Done)
}

impl Merge<'_> {
    fn write_members(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let (algorithm, count): (Algorithm, usize) = (self.split.algorithm, self.split.states.len());
        format.heading(out, &format!("{count} {algorithm} states make {} LALR(1) states", self.members.len()))?;
        let mut grid: Grid = Grid::new(&["LALR(1) state", &format!("{algorithm} states"), "Kernel"]);
        for (index, (state, members)) in self.lalr.automaton.states.iter().zip(&self.members).enumerate() {
            let mut lead: [String; 2] = [index.to_string(), numbers(members)];
            for &item in &state.kernel {
                grid.rows.push(std::mem::take(&mut lead).into_iter().chain([item_text(self.grammar, item)]).collect());
            }
        }
        grid.write(out, format)
    }

    /// For each state that several make, the lookaheads of its kernel before and after.
    fn write_lookaheads(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let (before, after): (Items<'_>, Items<'_>) =
            (Items::new(self.grammar, &self.split), Items::new(self.grammar, &self.lalr.automaton));
        for (index, members) in self.members.iter().enumerate().filter(|(_, members)| members.len() > 1) {
            format.heading(out, &format!("LALR(1) state {index}"))?;
            let mut grid: Grid = Grid::new(&["State", "Kernel", "Lookaheads"]);
            let parts = members.iter().map(|&id| (format!("{} {}", self.split.algorithm, id.0), before.of(id)));
            for (mut name, items) in parts.chain([("merged".into(), after.of(StateId::new(index)))]) {
                for item in items.iter().filter(|item| item.is_kernel) {
                    let names: Vec<&str> =
                        item.lookaheads.iter().flat_map(|set| terminal_names(self.grammar, set)).collect();
                    grid.rows.push(vec![
                        std::mem::take(&mut name),
                        item_text(self.grammar, item.item),
                        names.join(" "),
                    ]);
                }
            }
            grid.write(out, format)?;
        }
        Ok(())
    }

    fn write_conflicts(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let mut grid: Grid = Grid::new(&["State", "On", "Action", &format!("From {} states", self.split.algorithm)]);
        let (mut caused, mut inherited): (usize, usize) = (0, 0);
        for (index, state) in self.lalr.automaton.states.iter().enumerate() {
            for (terminal, _) in contested(self.grammar, state) {
                let cell: CellActions = CellActions::new(self.grammar, &self.lalr, StateId::new(index), terminal);
                if cell.is_conflict() {
                    let rows: Vec<Vec<String>> = self.blame(index, terminal, &cell.actions);
                    *if rows.is_empty() { &mut inherited } else { &mut caused } += 1;
                    grid.rows.extend(rows);
                }
            }
        }
        format.heading(out, "Conflicts")?;
        if caused == 0 {
            format.paragraph(out, "Merging causes no conflict.")?;
        } else {
            format
                .paragraph(out, &format!("Merging causes a reduce/reduce conflict in {}.", plural(caused, "cell")))?;
            grid.write(out, format)?;
        }
        if inherited > 0 {
            let (algorithm, cells): (Algorithm, String) = (self.split.algorithm, plural(inherited, "cell"));
            format.paragraph(out, &format!("The {algorithm} states already have the conflicts of {cells}."))?;
        }
        Ok(())
    }

    /// Where each of a cell's actions comes from, unless one state had them all before merging.
    fn blame(&self, state: usize, terminal: TerminalId, actions: &[Action]) -> Vec<Vec<String>> {
        let has = |member: StateId, action: &Action| -> bool {
            !matches!(action, Action::Reduce(_))
                || unsettled_actions(self.grammar, &self.split.states[member.index()], terminal).contains(action)
        };
        let members: &[StateId] = &self.members[state];
        if members.iter().any(|&member| actions.iter().all(|action| has(member, action))) {
            return Vec::new();
        }
        let row = |action: &Action| -> Vec<String> {
            let sources: Vec<StateId> = members.iter().copied().filter(|&member| has(member, action)).collect();
            let words: String = format!("{}: {}", actions_text(&[*action]), action_words(self.grammar, *action));
            vec![state.to_string(), self.grammar.name(Symbol::Terminal(terminal)).into(), words, numbers(&sources)]
        };
        actions.iter().map(row).collect()
    }
}

fn numbers(states: &[StateId]) -> String {
    states.iter().map(|state| state.0.to_string()).collect::<Vec<String>>().join(", ")
}
