//! Seeded property tests of table construction and packing, on random grammars.

mod algorithms;
mod conflicts;
mod packing;
mod random;
