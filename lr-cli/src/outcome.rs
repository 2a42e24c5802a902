//! How a command ends, which decides the exit code.

use std::io;

/// What every command returns.
pub type Outcome = Result<Verdict, Failure>;

/// The answer of a command that did its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Exit 0.
    Done,
    /// Exit 1: the answer is no.
    Negative,
}

/// Why a command could not do its work. All exit 2, except that a closed pipe exits 0.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// An error that has no place in the file, and has yet to be shown.
    #[error("{0}")]
    Message(String),
    /// The errors are on standard error already.
    #[error("the errors have been shown")]
    Reported,
    /// Standard output refused a write. Errors from other files must become a `Message` that names the file.
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

/// Passes over a closed pipe, for a command whose verdict stands whether or not anyone reads on.
pub fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}
