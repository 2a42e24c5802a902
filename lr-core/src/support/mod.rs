//! What every pass uses: typed indices, collections and diagnostics.

mod bits;
#[cfg(feature = "textbook")]
mod choices;
mod collections;
mod diagnostic;
mod digraph;
mod encode;
mod files;
mod ids;

pub use bits::BitSet;
#[cfg(feature = "textbook")]
pub use choices::Choices;
pub use collections::{Map, Set, sorted};
pub use diagnostic::{Diagnostic, MOST_SUGGESTIONS, Place, has_errors};
pub use digraph::{components, propagate};
pub use encode::{Joined, Numbers, little_endian, written};
pub use files::Files;
pub use ids::{NonterminalId, ProductionId, StateId, Symbol, TerminalId};
