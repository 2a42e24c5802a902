//! What every pass uses: typed indices, bit sets and diagnostics.

mod bits;
mod diagnostic;
mod digraph;
mod ids;
mod interner;
mod sort;

pub use bits::BitSet;
pub use diagnostic::{Diagnostic, MOST_SUGGESTIONS, Place, has_errors};
pub use digraph::{components, propagate};
pub use ids::{NonterminalId, ProductionId, StateId, Symbol, TerminalId};
pub use interner::{Interner, Map, Set};
pub use sort::Order;
