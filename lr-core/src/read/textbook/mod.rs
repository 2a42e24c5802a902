//! The reader of grammars as they are typed in a course, or pasted from slides, Markdown and LaTeX.
//!
//! Places are byte offsets. `scan` undoes the markup and leaves lines of atoms, `layout` finds the rules among them,
//! `alternatives` cuts up their bodies, `split` decides where each symbol ends, and `resolve` makes a grammar.
//! Where the text has two readings, a pass either refuses it or leaves a note of the one that it took.
//! `suspects` adds notes on terminals that look like notation, and `lookalikes` refuses the files of other tools.

mod alternatives;
mod atom;
mod input;
mod layout;
mod lookalikes;
mod margin;
mod resolve;
mod scan;
mod spelling;
mod split;
mod suspects;

pub use input::{split_input, split_sentence};

use crate::grammar::{Grammar, Settings};
use crate::read::foreign;
use crate::support::{Diagnostic, Place, has_errors};
use std::collections::HashSet;

/// Where one symbol ends and the next begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    /// At spaces.
    Words,
    /// After every character, except within a known name.
    Letters,
}

/// A guess that the reader made.
#[derive(Clone, Debug)]
pub struct Note {
    /// The first text that it concerns.
    pub place: Place,
    /// What was taken to be meant, and how to say otherwise.
    pub message: String,
    /// The way of splitting that would give the other reading.
    pub remedy: Option<Symbols>,
}

/// What came of reading a text. Both lists are in the order of the text.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The grammar and its settings, unless there is an error.
    pub grammar: Option<(Grammar, Settings)>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The guesses, each once.
    pub notes: Vec<Note>,
    /// The first bare sign of EBNF, if the text quotes terminals. It is read as a terminal, with a note.
    pub ebnf: Option<Place>,
}

/// What the passes have to say.
#[derive(Default)]
struct Log {
    diagnostics: Vec<Diagnostic>,
    notes: Vec<Note>,
    ebnf: Option<Place>,
}

impl Log {
    fn note(&mut self, place: Place, message: impl Into<String>) {
        self.notes.push(Note { place, message: message.into(), remedy: None });
    }

    fn note_split(&mut self, place: Place, message: String, remedy: Symbols) {
        self.notes.push(Note { place, message, remedy: Some(remedy) });
    }

    fn error(&mut self, place: Place, message: impl Into<String>, help: &str) {
        self.diagnostics.push(Diagnostic::error(place, message).help(help));
    }

    fn warn(&mut self, place: Place, message: impl Into<String>, help: &str) {
        self.diagnostics.push(Diagnostic::warning(place, message).help(help));
    }
}

/// Reads `text`, guessing how its symbols are separated unless `symbols` says.
pub fn read(text: &str, symbols: Option<Symbols>) -> Reading {
    let mut log: Log = Log::default();
    let file: layout::File = layout::find_rules(scan::scan(text), &mut log);
    let written: Vec<alternatives::Alternative> = alternatives::cut(file.rules, &mut log);
    let grammar: Option<(Grammar, Settings)> = if has_errors(&log.diagnostics) {
        None
    } else {
        resolve::resolve(written, &file.directives, symbols, &mut log)
    };
    let Log { mut diagnostics, mut notes, ebnf } = log;
    if let Some(tool) = lookalikes::recognise(text, !has_errors(&diagnostics)) {
        return Reading { grammar: None, diagnostics: vec![foreign::refusal(tool)], notes: Vec::new(), ebnf };
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.place.start);
    notes.sort_by_key(|note| note.place.start);
    let mut seen: HashSet<String> = HashSet::new();
    notes.retain(|note| seen.insert(note.message.clone()));
    Reading { grammar: if has_errors(&diagnostics) { None } else { grammar }, diagnostics, notes, ebnf }
}
