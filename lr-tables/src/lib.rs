//! What a grammar is once it is packed, and how to read it. Nothing here is promised: use `lr-core` or `lr-runtime`.
//!
//! A packed grammar is four strings of bytes. Each is viewed as a record that borrows from it: [`Tables`] for the parser,
//! [`LexerTables`], [`Vocabulary`] for names, and [`Shapes`] for trees. lr-core fills in a record and calls its `write`.
//! `read` gives the record back, in a constant or at run time.
//!
//! Every read is checked, so wrong bytes can give a wrong parse or a panic, and nothing worse.

#![no_std]
#![forbid(unsafe_code)]

mod array;
pub mod delimiters;
mod forks;
mod ids;
mod layout;
pub mod lexer;
mod numbers;
mod pairs;
mod parser;
mod record;
mod shapes;
mod starts;
#[cfg(feature = "count-steps")]
pub mod steps;
mod strings;
mod twins;
mod vocabulary;

pub use array::Array;
pub use forks::{Forks, Standing};
pub use ids::{Hook, Move, Rival, State, TerminalIdx};
pub use layout::{Layout, MAX_NEWLINES, Role};
pub use lexer::LexerTables;
pub use pairs::Pairing;
pub use parser::{PAGE, Reduction, Rows, Tables};
pub use record::LEAVES;
pub use shapes::{Form, Shapes, Step};
pub use starts::Starts;
pub use strings::Strings;
pub use twins::{Guard, Twins};
pub use vocabulary::Vocabulary;

/// Stops a parser whose tables and hooks disagree, which generated ones never do.
#[inline(always)]
pub fn corrupt() -> ! {
    /// Being generic, it is compiled with its caller. Linking this crate's own code would add all of its unwind tables.
    #[cold]
    #[inline(never)]
    fn stop<const UNUSED: bool>() -> ! {
        panic!("the parser's tables are corrupt")
    }
    stop::<true>()
}

/// Whether a set with a bit for each member has the one numbered `index`.
#[inline]
pub fn has_bit(bytes: &[u8], index: usize) -> bool {
    bytes.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
}

/// Marks one step of work, such as a read of a table. It does nothing without the feature `count-steps`.
///
/// Nor does it in a release build, since Cargo turns on the features of the tests for the examples beside them.
#[inline(always)]
pub fn step() {
    #[cfg(all(feature = "count-steps", debug_assertions))]
    steps::add_one();
}
