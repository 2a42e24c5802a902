//! What is wrong with a loaded grammar, with its places as files, lines and columns.

use std::fmt::{self, Write};
use std::ops::Deref;

/// Where something is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Position {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

/// An error or a warning about the grammar of a [`Language`](crate::Language).
///
/// It displays as its position and its message, and then a line or more for each other place, note and piece of advice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub(super) is_error: bool,
    pub(super) message: String,
    pub(super) position: Position,
    /// What follows the message.
    pub(super) details: Vec<String>,
}

impl Diagnostic {
    /// Whether it keeps a parser from being built.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// One line that names the cause.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The name that [`Loader::file`](crate::Loader::file) gave its file. It is empty for the source of `Language::new`.
    pub fn file(&self) -> &str {
        &self.position.file
    }

    /// Its line, from 1.
    pub fn line(&self) -> usize {
        self.position.line
    }

    /// Its column, from 1. Columns count characters.
    pub fn column(&self) -> usize {
        self.position.column
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, column } = self;
        write!(f, "{file}{}{line}:{column}", if file.is_empty() { "" } else { ":" })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level: &str = if self.is_error { "error" } else { "warning" };
        let lines: Vec<String> =
            [&[format!("{}: {level}: {}", self.position, self.message)], &self.details[..]].concat();
        // A message quotes the grammar, whose control characters must not reach a terminal.
        lines.join("\n").chars().try_for_each(|character| match character {
            '\n' => f.write_str("\n  "),
            _ if character.is_control() => write!(f, "{}", character.escape_default()),
            _ => f.write_char(character),
        })
    }
}

/// Why there is no [`Language`](crate::Language): at least one error, with any warnings, in source order.
///
/// `Debug` prints what `Display` does, so it reads well from `unwrap`, or when `main` returns it.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostics(pub(super) Vec<Diagnostic>);

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(Diagnostic::to_string).collect::<Vec<String>>().join("\n"))
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostics {}
