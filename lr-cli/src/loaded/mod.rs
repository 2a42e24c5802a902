//! Runs lr-runtime on tables that were built a moment ago, so that text gives what it would in a compiled parser.
//!
//! The runtime knows a grammar as a type, and borrows its tables for ever. A command has one grammar, so its tables are
//! never freed, and [`Loaded`] finds them in a variable of the thread.

mod lexer;
mod parser;
mod tables;

pub use lexer::{LexerConstants, Scan};
pub use parser::TreeParser;

use lr_runtime::__private::NoForks;

/// The grammar whose constants were last loaded. `F` says whether it has forks.
pub struct Loaded<F = NoForks>(F);

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
