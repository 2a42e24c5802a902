//! What every pass uses: typed indices, bit sets and diagnostics.

mod bits;
mod diagnostic;
mod ids;
mod interner;

pub use bits::{BitSet, components, propagate};
pub use diagnostic::{Diagnostic, MOST_SUGGESTIONS, Place, Severity, has_errors};
pub use ids::{NonterminalId, ProductionId, StateId, Symbol, TerminalId};
pub use interner::Interner;
