//! What every pass uses: typed indices, collections and diagnostics.
//!
//! Every user waits for the macro to compile, and each use of a standard map, set or sort compiles hundreds of functions.
//! [`Set`], [`Map`], [`Sorted`] and [`Order`] take a few, and share the rest.

mod bits;
mod diagnostic;
mod digraph;
mod ids;
mod index;
mod interner;
mod map;
mod set;
mod sort;
mod sorted;

pub use bits::BitSet;
pub use diagnostic::{Diagnostic, MOST_SUGGESTIONS, Place, has_errors};
pub use digraph::{components, propagate};
pub use ids::{NonterminalId, ProductionId, StateId, Symbol, TerminalId};
pub use interner::Interner;
pub use map::Map;
pub use set::Set;
pub use sort::{Order, sort_items};
pub use sorted::Sorted;
