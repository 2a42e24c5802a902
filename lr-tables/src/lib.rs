//! From plain BNF to packed LR tables. Nothing here is promised: use `lr-core`.
//!
//! It is a crate of its own so that Cargo compiles it beside what the readers and the lexer of `lr-core` depend on.
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "only lr-core uses these modules")]

pub mod automaton;
pub mod grammar;
pub mod pack;
pub mod support;
pub mod table;
