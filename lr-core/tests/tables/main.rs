//! Seeded property tests of table construction and packing, on random grammars.

mod algorithms;
mod packing;
mod random;
