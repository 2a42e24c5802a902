//! Diagnostics, with their places as lines.

use crate::support::{Diagnostic, Place};
use std::fmt;
use std::ops::Range;

/// Why a grammar could not be read, a table built, or an input traced. Of several mistakes, it is the first.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", self.line().map_or(String::new(), |line| format!("line {line}: ")))]
pub struct Error {
    message: String,
    line: Option<usize>,
    span: Option<Range<usize>>,
}

impl Error {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), line: None, span: None }
    }

    pub(super) fn at(lines: &Lines, diagnostic: &Diagnostic) -> Self {
        let Place { start, end } = diagnostic.place;
        Self { message: describe(diagnostic), line: Some(lines.of(start)), span: Some(start..end) }
    }

    /// The line, from 1, of the grammar or input that was being read. `None` if no one place is to blame.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The bytes of that text which are to blame.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }
}

/// A guess that a reader made, or a part of the grammar that is probably not as its author meant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Warning {
    message: String,
    line: usize,
}

impl Warning {
    pub(super) fn at(lines: &Lines, diagnostic: &Diagnostic) -> Self {
        Self { message: describe(diagnostic), line: lines.of(diagnostic.place.start) }
    }

    /// The line of the grammar, from 1.
    pub fn line(&self) -> usize {
        self.line
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

/// The cause, and the first piece of advice.
pub(super) fn describe(Diagnostic { message, helps, .. }: &Diagnostic) -> String {
    helps.first().map_or_else(|| message.clone(), |help| format!("{message}; {help}"))
}

/// The offsets of a text's line ends.
pub(super) struct Lines(Vec<usize>);

impl Lines {
    pub(super) fn new(text: &str) -> Self {
        Self(text.match_indices(['\n', '\r']).map(|(at, _)| at).filter(|&at| !text[at..].starts_with("\r\n")).collect())
    }

    fn of(&self, offset: usize) -> usize {
        self.0.partition_point(|&end| end < offset) + 1
    }
}
