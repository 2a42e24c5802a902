//! Judges an edited grammar: whether a cause's conflicts are gone.

use super::edit::Edit;
use crate::explain::{cause::Cause, subject::Subject};
use crate::grammar::Grammar;
use crate::support::{Map, Place, Set, sorted};
use crate::table::{Cell, Table, self_deriving};

/// What identifies a conflict across edits, which renumber states, terminals and productions.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    terminal: String,
    has_shift: bool,
    finished: Vec<Place>,
}

fn key(grammar: &Grammar, cell: &Cell) -> Key {
    let finished = sorted(cell.rivals.reductions.iter().map(|&id| grammar.production(id).place));
    Key { terminal: grammar.terminals[cell.terminal.index()].name.clone(), has_shift: cell.rivals.shift, finished }
}

/// What held before any edit.
pub struct Trial<'a> {
    subject: &'a Subject<'a>,
    /// By the name of their terminal.
    conflicts: Map<String, Set<Key>>,
}

impl<'a> Trial<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        let Subject { grammar, built, .. } = subject;
        let mut conflicts: Map<String, Set<Key>> = Map::default();
        for cell in &built.table.conflicts {
            let key: Key = key(grammar, cell);
            conflicts.entry(key.terminal.clone()).or_default().insert(key);
        }
        Self { subject, conflicts }
    }

    /// Whether `edit`, which gave `edited` and its `table`, ends the conflicts of `cause` and brings no new one, nor a loop.
    pub fn works(&self, cause: &Cause<'_>, edit: &Edit, edited: &Grammar, table: &Table) -> bool {
        let ended: Set<Key> = cause.cells.iter().map(|cell| key(self.subject.grammar, cell)).collect();
        let is_old = |new: Key| -> bool {
            let covers = |old: &Key| -> bool {
                old.terminal == new.terminal
                    && old.has_shift >= new.has_shift
                    && new.finished.iter().all(|place| old.finished.binary_search(place).is_ok())
            };
            let alike = self.conflicts.get(&new.terminal).into_iter().flatten();
            // Removing a duplicate takes it out of a cell, which may keep a conflict that it would have had anyway.
            let is_remnant: bool = matches!(edit, Edit::Remove(_)) && ended.iter().any(covers);
            !ended.contains(&new) && (is_remnant || alike.filter(|old| !ended.contains(*old)).any(covers))
        };
        table.conflicts.iter().all(|cell| is_old(key(edited, cell)))
            && (!table.conflicts.is_empty() || table.find_loop(edited).is_none())
            && (table.forks.is_empty() || self_deriving(edited).is_none())
    }
}
