//! The adapters that the parsers which `lr import` writes need, to take and give what LALRPOP's do.

mod into_triple;
mod last_end;
#[cfg(feature = "alloc")]
mod locations;
mod triples;

pub use into_triple::IntoTriple;
pub use last_end::last_end;
#[cfg(feature = "alloc")]
pub use locations::Locations;
pub use triples::triples;
