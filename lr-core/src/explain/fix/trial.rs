//! Judges an edited grammar: whether a cause's conflicts are gone, and which valid input its parser rejects.

use super::edit::Edit;
use crate::explain::{cause::Cause, subject::Subject, tree::Move};
use crate::grammar::Grammar;
use crate::support::{Place, StateId, Symbol, TerminalId};
use crate::table::{Cell, Interpreter, Outcome, Table};
use std::collections::BTreeSet;

/// How many random sentences a fix is tried on.
const SAMPLES: u64 = 150;

/// What identifies a conflict across edits, which renumber states, terminals and productions.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    terminal: String,
    has_shift: bool,
    finished: BTreeSet<Place>,
}

fn key(grammar: &Grammar, cell: &Cell) -> Key {
    let finished = cell.rivals.reductions.iter().map(|&id| grammar.production(id).place).collect();
    Key { terminal: grammar.terminals[cell.terminal.index()].name.clone(), has_shift: cell.rivals.shift, finished }
}

/// A sentence that the table accepts if it may take any action of a conflict.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Sample {
    entry: usize,
    input: Vec<TerminalId>,
}

/// What held before any edit.
pub struct Trial<'a> {
    subject: &'a Subject<'a>,
    conflicts: BTreeSet<Key>,
    /// The shortest first.
    samples: Vec<Sample>,
}

impl<'a> Trial<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let Subject { grammar, built, sentences, .. } = subject;
        let sample = |seed: u64| -> Option<Sample> {
            let entry: usize = seed as usize % grammar.entries;
            let mut moves: Vec<Move> = sentences.random(entry, seed)?;
            let input: Vec<TerminalId> = Move::symbols(&moves).into_iter().filter_map(Symbol::terminal).collect();
            moves.push(Move::Shift(Symbol::Terminal(grammar.end())));
            let has_error: bool = input.iter().any(|id| grammar.terminals[id.index()].is_error);
            (!has_error && subject.allows(StateId::new(entry), &[&moves], None)).then_some(Sample { entry, input })
        };
        let mut samples: Vec<Sample> = (0..SAMPLES).filter_map(sample).collect();
        samples.sort_by(|left, right| (left.input.len(), left).cmp(&(right.input.len(), right)));
        samples.dedup();
        Self { subject, conflicts: built.table.conflicts.iter().map(|cell| key(grammar, cell)).collect(), samples }
    }

    /// Whether `edit`, which gave `edited` and its `table`, ends the conflicts of `cause` and brings no new one, nor a loop.
    pub fn works(&self, cause: &Cause<'_>, edit: &Edit, edited: &Grammar, table: &Table) -> bool {
        let ended: BTreeSet<Key> = cause.cells.iter().map(|cell| key(self.subject.grammar, cell)).collect();
        let is_old = |new: Key| -> bool {
            let covers = |old: &Key| -> bool {
                old.terminal == new.terminal
                    && old.has_shift >= new.has_shift
                    && old.finished.is_superset(&new.finished)
            };
            let from = Key { terminal: new.terminal.clone(), ..Key::default() };
            let alike = self.conflicts.range(from..).take_while(|old| old.terminal == new.terminal);
            // Removing a duplicate takes it out of a cell, which may keep a conflict that it would have had anyway.
            let is_remnant: bool = matches!(edit, Edit::Remove(_)) && ended.iter().any(covers);
            !ended.contains(&new) && (is_remnant || alike.filter(|old| !ended.contains(old)).any(covers))
        };
        table.conflicts.iter().all(|cell| is_old(key(edited, cell)))
            && (!table.conflicts.is_empty() || table.find_loop(edited).is_none())
    }

    /// The shortest sample that `table` rejects. The grammar that was `edited` must have kept its productions.
    pub fn lost(&self, edited: &Grammar, table: &Table) -> Option<Vec<Symbol>> {
        let lost: &Sample = self.samples.iter().find(|Sample { entry, input }| {
            let accepts = |grammar, table| Interpreter::new(grammar, table, *entry).run(input) == Outcome::Accepted;
            // While other conflicts are left, what Yacc's default loses to them is not this fix's doing.
            !accepts(edited, table)
                && (table.conflicts.is_empty() || accepts(self.subject.grammar, &self.subject.built.table))
        })?;
        Some(lost.input.iter().map(|&id| Symbol::Terminal(id)).collect())
    }
}
