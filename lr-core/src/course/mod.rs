//! What a course on parsing computes beyond a parser's table. Only the `lr` command and the public API show it.

pub mod cells;
pub mod classify;
pub mod items;
pub mod ll1;
pub mod merge;
pub mod nfa;
pub mod parting;
pub mod prefixes;
pub mod readings;
pub mod sample;
pub mod spell;
pub mod trace;
