//! The readers: one for each notation that a grammar can be written in.

pub mod rust;
#[cfg(feature = "yacc")]
pub mod yacc;
