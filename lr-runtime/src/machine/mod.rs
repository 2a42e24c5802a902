//! The parser on its states alone. It runs no action, so it can be tried, forked and gone back on.
//!
//! A [`Base`] is a view of the real parser's stack, and says whether a terminal can come next with no allocator. A `Graph`
//! holds any number of stacks that stand on that. A `Reading` is some of those with a lexer's cursor, and `Readings` moves
//! several through the input together. A `Fork` does so until one is left, and gives the real parser its choices.

mod base;
#[cfg(feature = "alloc")]
mod fork;
mod forking;
#[cfg(feature = "alloc")]
mod graph;
#[cfg(feature = "alloc")]
mod readings;
mod shortcuts;

pub use base::{Base, Halt, run};
pub use forking::{Forking, NoForks, Progress};
pub use shortcuts::Shortcuts;
#[cfg(feature = "alloc")]
pub use {
    fork::Fork,
    graph::{Graph, Stacks, Token, mix},
    readings::{Reading, Readings},
};
