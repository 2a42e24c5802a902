//! What every pass uses: typed indices, bit sets and diagnostics.

mod bits;
mod diagnostic;
mod digraph;
mod ids;
mod interner;

pub use bits::BitSet;
pub use diagnostic::{Diagnostic, MOST_SUGGESTIONS, Place, has_errors};
pub use digraph::{components, propagate};
pub use ids::{NonterminalId, ProductionId, StateId, Symbol, TerminalId};
pub use interner::{CheapHash, Interner};
