//! Explains the conflicts of a table: one error for each cause, with an example and the fixes that are known to work.
//!
//! There are four passes: [`cause`] groups the cells, [`example`] looks for parses that show each cause, [`fix`] tries
//! edits, and [`message`] words the results. All work is counted in steps, so the output is the same on every machine.

mod cause;
mod example;
mod fix;
mod forks;
mod message;
mod sentence;
mod subject;
mod tokens;
mod tree;

pub use {forks::ambiguities, tokens::rival_tokens};

use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::support::{Diagnostic, Files, Place, ProductionId, StateId, Symbol, TerminalId};
use crate::table::{Built, Table};
use {cause::Cause, example::Evidence, example::Searcher, fix::Fix, subject::Subject};

/// How a grammar is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// A `grammar!` in a Rust file.
    Rust,
    /// A LALRPOP file, which has been rewritten as a `grammar!`.
    Lalrpop,
    /// A Yacc or Bison file.
    Yacc,
    /// `S -> a S | b`.
    Textbook,
}

/// What explanations need to know of the grammar's file.
pub struct Style<'a> {
    /// How fixes are written.
    pub notation: Notation,
    /// The line on which a place starts.
    pub line: &'a dyn Fn(Place) -> usize,
    /// The files of the places, if it has parts.
    pub files: Option<&'a Files>,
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
    (explained(grammar, built, style, &causes, true), more)
}

/// Each cause of the forks in `built`, as the conflict that it would be with no `#[fork]`.
pub fn forks_as_conflicts(grammar: &Grammar, built: &Built, style: &Style<'_>) -> Vec<Conflict> {
    let mut unmarked = Grammar { forks_all: None, ..grammar.clone() };
    unmarked.productions.iter_mut().for_each(|production| production.forks.clear());
    let bare = Built { table: Table::new(&unmarked, &built.automaton), automaton: built.automaton.clone() };
    let forks = bare.table.conflicts.iter().filter(|cell| !cell.rivals.marks(grammar, cell.terminal).is_empty());
    let causes: Vec<Cause<'_>> = cause::group(&unmarked, &bare, forks.map(|cell| (cell, None)));
    if causes.is_empty() { Vec::new() } else { explained(&unmarked, &bare, style, &causes, false) }
}

/// Finds the examples and fixes of `causes`, and words them. `#[fork]` is among the fixes only if it `may_fork`.
fn explained(
    grammar: &Grammar,
    built: &Built,
    style: &Style<'_>,
    causes: &[Cause<'_>],
    may_fork: bool,
) -> Vec<Conflict> {
    let subject = Subject::new(grammar, built);
    let mut searcher = Searcher::new(&subject);
    let evidence: Vec<Evidence> = example::evidence(&subject, &mut searcher, causes);
    let fixes: Vec<Vec<Fix>> = fix::fixes(&subject, &searcher.edges, style.notation, may_fork, causes, &evidence);
    message::conflicts(&subject, style, causes, &evidence, &fixes)
}
