//! The reader of Yacc files, and the tables of what it reads beside Bison's.

#![cfg(feature = "yacc")]

mod bison;
mod corpus;
mod dialects;
mod forms;
mod mistakes;
#[allow(dead_code, reason = "the table tests use the rest")]
#[path = "../tables/random.rs"]
mod random;

use lr_core::__private::syntax::yacc;
use lr_core::__private::*;

/// Reads a text that has no error.
#[track_caller]
fn read(text: &str) -> (Grammar, Settings) {
    let mut diagnostics = Vec::new();
    yacc::read(text, &mut diagnostics).unwrap_or_else(|| panic!("{diagnostics:#?}\n{text}"))
}

/// States, shift/reduce conflicts and reduce/reduce conflicts.
fn counts(grammar: &Grammar, algorithm: Algorithm) -> [usize; 3] {
    let built = Built::new(grammar, algorithm).unwrap();
    let Counts { shift_reduce, reduce_reduce } = built.counts(false);
    [built.states(), shift_reduce, reduce_reduce]
}
