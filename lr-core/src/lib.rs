//! LR(1) table construction: grammars in, tables and diagnostics out.
#![cfg_attr(feature = "textbook", doc = include_str!("api/front.md"))]
#![forbid(unsafe_code)]

mod analysis;
#[cfg(feature = "textbook")]
mod api;
mod automaton;
mod bits;
mod check;
mod compile;
mod conflict;
mod diagnostic;
mod grammar;
mod ids;
mod interner;
mod interpret;
mod lexer;
mod lower;
mod pack;
mod syntax;
mod table;
#[cfg(feature = "textbook")]
mod trace;

#[cfg(feature = "textbook")]
pub use {
    api::{Action, Conflict, Error, Grammar, Item, Production, Step, Table, Trace, Warning},
    automaton::Algorithm,
};

/// What the sibling crates need. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use crate::analysis::*;
    pub use crate::automaton::*;
    pub use crate::bits::*;
    pub use crate::check::*;
    pub use crate::compile::*;
    pub use crate::diagnostic::*;
    pub use crate::grammar::*;
    pub use crate::ids::*;
    pub use crate::interpret::*;
    pub use crate::pack::*;
    pub use crate::table::*;

    pub mod conflict {
        pub use crate::conflict::*;
    }
    pub mod lexer {
        pub use crate::lexer::*;
    }
    pub mod lower {
        pub use crate::lower::*;
    }
    pub mod syntax {
        pub use crate::syntax::*;
    }
    #[cfg(feature = "textbook")]
    pub mod trace {
        pub use crate::trace::*;
    }
}
