//! Seeded property tests of table construction and packing, on random grammars.

mod packing;
mod random;
