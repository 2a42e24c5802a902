//! LR(1) table construction: grammars in, tables and diagnostics out.
#![cfg_attr(feature = "textbook", doc = include_str!("api/front.md"))]
#![forbid(unsafe_code)]

#[cfg(feature = "textbook")]
mod api;
mod automaton;
mod compile;
#[cfg(feature = "textbook")]
mod course;
mod explain;
mod grammar;
mod lexer;
mod lower;
mod pack;
mod read;
mod support;
mod table;

#[cfg(feature = "textbook")]
pub use {
    api::{Action, Conflict, Error, Grammar, Item, Production, Step, Table, Trace, Warning},
    grammar::Algorithm,
};

/// What the sibling crates need. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use crate::automaton::*;
    pub use crate::compile::*;
    pub use crate::grammar::*;
    pub use crate::pack::*;
    pub use crate::support::*;
    pub use crate::table::*;

    pub mod conflict {
        pub use crate::explain::*;
    }
    pub mod lexer {
        pub use crate::lexer::*;
    }
    pub mod lower {
        pub use crate::lower::*;
    }
    pub mod syntax {
        pub use crate::read::*;
    }
    #[cfg(feature = "textbook")]
    pub use crate::course::{
        cells::CellActions,
        classify::{Classes, LlConflict, LrConflict},
        items::{Items, StateItem},
        ll1::Predictions,
        merge::{Merge, MergedConflict},
        nfa::{Nfa, Subset},
        prefixes::{MAX_REGEX_SYMBOLS, prefix_regex},
        sample::{MAX_SAMPLE_TOKENS, SPARE_TOKENS, Sentences},
        tokens::{Speller, Token, Tokenizer},
    };
    #[cfg(feature = "textbook")]
    pub mod trace {
        pub use crate::course::trace::*;
    }
}
