//! Seeded property tests of table construction and packing, on random grammars.

mod algorithms;
mod conflicts;
#[cfg(feature = "textbook")]
mod forks;
mod packing;
mod random;
