//! The readers: one for each notation that a grammar can be written in.

#[cfg(any(feature = "textbook", feature = "yacc"))]
mod foreign;
pub mod rust;
#[cfg(feature = "textbook")]
pub mod textbook;
#[cfg(any(feature = "textbook", feature = "yacc"))]
mod useless;
#[cfg(feature = "yacc")]
pub mod yacc;
