//! Explains the conflicts of a table: one error for each cause, with an example and the fixes that are known to work.
//!
//! [`cause`] groups the cells, [`search`] looks for an example, [`fix`] tries edits, and [`message`] and [`help`] word the result.
//! All work is counted in steps, so the output is the same on every machine.

mod cause;
mod corners;
mod edge;
mod example;
mod fix;
mod help;
mod message;
mod pair;
mod search;
mod sentence;
mod tree;

pub use fix::Notation;

use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::support::{Diagnostic, Place, ProductionId, StateId, Symbol, TerminalId};
use crate::table::{Built, Cell};
use cause::Cause;
use example::Example;
use fix::{Edit, Fix, Fixer};
use message::Writer;
use search::{Found, Searcher, Start};
use sentence::Sentences;
use tree::Tree;

/// The steps that all searches share, and the most that one cause may take of them.
const BUDGET: usize = 600_000;
const MOST_PER_CAUSE: usize = 60_000;

/// What explanations need to know of the grammar's file.
pub struct Style<'a> {
    /// How fixes are written.
    pub notation: Notation,
    /// The line on which a place starts.
    pub line: &'a dyn Fn(Place) -> usize,
    /// The grammar's own lexer, to give examples as text.
    pub lexer: Option<&'a Lexer>,
    /// Whether the rival alternative gets a label, for a renderer that shows its source.
    pub labels_rivals: bool,
}

/// One cause of conflicts.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// Whether its first cell has a shift.
    pub has_shift: bool,
    /// Its cells, that of the example first.
    pub cells: Vec<(StateId, TerminalId)>,
    /// Every production that takes part, rising.
    pub productions: Vec<ProductionId>,
    /// Symbols that lead to the first cell's state.
    pub prefix: Vec<Symbol>,
    /// A nonterminal, and a sequence that it derives in two ways.
    pub ambiguity: Option<(Symbol, Vec<Symbol>)>,
    /// The fixes that were tried and work, as text.
    pub fixes: Vec<String>,
    /// All of it for a reader.
    pub diagnostic: Diagnostic,
}

/// The first `most` causes in source order, and how many more there are.
pub fn explain(grammar: &Grammar, built: &Built, style: &Style<'_>, most: usize) -> (Vec<Conflict>, usize) {
    if built.table.conflicts.is_empty() {
        return (Vec::new(), 0);
    }
    let mut causes: Vec<Cause<'_>> = cause::causes(grammar, built);
    let more: usize = causes.drain(most.min(causes.len())..).count();
    let sentences: Sentences<'_> = Sentences::new(grammar);
    let mut explainer: Explainer<'_> = Explainer {
        searcher: Searcher::new(grammar, built),
        fixer: Fixer::new(grammar, built, style.notation, &sentences),
        writer: Writer { grammar, built, style, sentences: &sentences },
        budget: BUDGET,
        has_offered_levels: false,
    };
    let mut conflicts: Vec<Conflict> =
        causes.iter().enumerate().map(|(done, cause)| explainer.explain(cause, causes.len() - done)).collect();
    conflicts.sort_by_key(|conflict| conflict.diagnostic.place.start);
    (merge_rewrites(conflicts), more)
}

/// Joins the ambiguities of one alternative that have no fix: its lists can clash in several ways, all of which go when it
/// is rewritten. The longest example is kept, since it shows the most.
fn merge_rewrites(conflicts: Vec<Conflict>) -> Vec<Conflict> {
    let length = |conflict: &Conflict| -> Option<usize> {
        conflict.ambiguity.as_ref().filter(|_| conflict.fixes.is_empty()).map(|(_, symbols)| symbols.len())
    };
    let mut merged: Vec<Conflict> = Vec::new();
    for mut next in conflicts {
        let is_alike = |last: &&mut Conflict| -> bool {
            last.diagnostic.place == next.diagnostic.place && length(last).is_some() && length(&next).is_some()
        };
        let Some(last) = merged.last_mut().filter(is_alike) else {
            merged.push(next);
            continue;
        };
        if length(&next) > length(last) {
            std::mem::swap(last, &mut next);
        }
        last.cells.extend(next.cells);
        last.productions.extend(next.productions);
        last.productions.sort();
        last.productions.dedup();
    }
    merged
}

struct Explainer<'a> {
    searcher: Searcher<'a>,
    fixer: Fixer<'a>,
    writer: Writer<'a>,
    budget: usize,
    has_offered_levels: bool,
}

impl Explainer<'_> {
    /// `cause` is one of `waiting` that share what is left of the budgets.
    fn explain(&mut self, cause: &Cause<'_>, waiting: usize) -> Conflict {
        let grammar: &Grammar = self.writer.grammar;
        let share: usize = (self.budget / waiting).min(MOST_PER_CAUSE);
        let mut left: usize = share;
        let (found, contexts): (Found, Vec<Option<Vec<Symbol>>>) = match cause.cure {
            None => (self.searcher.search(&cause.starts, true, &mut left), Vec::new()),
            Some(_) => (Found::default(), [0, 1].map(|side| self.context(&cause.starts[0], side, &mut left)).into()),
        };
        self.budget -= share - left;

        let (example, start): (Option<&Example>, &Start) =
            (found.ambiguity.as_ref().or(found.divergence.as_ref()), &cause.starts[0]);
        let first: (StateId, TerminalId) = example
            .map_or((StateId(start.states[0]), start.terminal), |example| (example.state, example.start.terminal));
        let prefix: Vec<Symbol> =
            example.map_or_else(|| self.searcher.edges.prefix(first.0), |example| self.prefix(example));
        let mut cells: Vec<&Cell> = cause.cells.clone();
        cells.sort_by_key(|cell| (cell.state, cell.terminal) != first);

        let is_ambiguous: bool = found.ambiguity.is_some() || cause.duplicates(grammar).is_some();
        let mut diagnostic: Diagnostic = self.writer.diagnostic(cause, &found, &prefix, &contexts);
        let tried: Vec<Fix> = self.fixer.fixes(cause, is_ambiguous, waiting);
        let fixes: Vec<String> =
            tried.iter().map(|fix| self.writer.help(fix, is_ambiguous, diagnostic.place)).collect();
        if tried.iter().all(|fix| fix.loses_input(is_ambiguous)) {
            diagnostic
                .helps
                .push(self.writer.general_help(is_ambiguous, example.map_or(start, |example| &example.start)));
        }
        diagnostic.helps.extend(fixes.iter().cloned());
        if tried.iter().any(|fix| matches!(fix.edit, Edit::Levels(_)))
            && std::mem::replace(&mut self.has_offered_levels, true)
        {
            diagnostic
                .helps
                .push("another error offers levels too: paste one set, and the next check adds to it".into());
        }
        let ambiguity = found.ambiguity.map(|example| example.trees(grammar)).map(|[left, right]| {
            let core: &Tree = Tree::core(&left, &right)[0];
            (core.root(grammar), core.leaves())
        });
        Conflict {
            has_shift: cells[0].rivals.shift,
            cells: cells.iter().map(|cell| (cell.state, cell.terminal)).collect(),
            productions: cause.productions.iter().copied().collect(),
            prefix,
            ambiguity,
            fixes,
            diagnostic,
        }
    }

    fn prefix(&self, example: &Example) -> Vec<Symbol> {
        [self.searcher.edges.prefix(example.origin), example.prefix.clone()].concat()
    }

    /// A prefix after which the terminal of `start` really can mean its item number `side`.
    fn context(&mut self, start: &Start, side: usize, budget: &mut usize) -> Option<Vec<Symbol>> {
        let alone: Start = Start { items: [start.items[side]; 2], ..start.clone() };
        let example: Example = self.searcher.search(&[alone], false, budget).divergence?;
        Some(self.prefix(&example))
    }
}
