//! What a course on parsing computes beyond a parser's table. Only the `lr` command and the public API show it.

pub mod cells;
pub mod classify;
pub mod cover;
pub mod goals;
pub mod items;
pub mod ll1;
pub mod merge;
pub mod nfa;
pub mod parting;
pub mod prefixes;
pub mod readings;
pub mod sample;
#[cfg(feature = "load")]
pub mod spell;
pub mod trace;
