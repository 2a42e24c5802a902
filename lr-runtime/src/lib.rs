//! The driver for parsers made by `lr_macros::grammar!`.
//!
//! An entry function of a grammar returns a [`Parser`], and a parse that fails returns an [`Error`].
//!
//! ```
//! lr_macros::grammar! {
//!     grammar List;
//!     tokens { skip " ", Word = r"[a-z]+" }
//!     pub words: Vec<&'input str> { "[" sep<Word, ","> "]" }
//! }
//!
//! assert_eq!(List::words().parse("[to, be]"), Ok(vec!["to", "be"]));
//!
//! let error: lr_runtime::Error = List::words().parse("[to be]").unwrap_err();
//! assert_eq!(error.to_string(), "expected `]` or `,`, found Word");
//! assert_eq!(error.span(), lr_runtime::Span { start: 4, end: 6 });
//!
//! assert_eq!(List::words().recover("[to be]").value, Some(vec!["to", "be"]));
//! ```
//!
//! The crate is `no_std`. A parse that fits the parser's inline stack allocates nothing, and with
//! `default-features = false` there need be no allocator at all.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod action;
mod complete;
mod driver;
mod error;
mod failure;
#[cfg(feature = "alloc")]
mod fork;
mod forking;
mod grammar;
mod into_triple;
mod lexer;
#[cfg(feature = "alloc")]
mod locations;
mod machine;
mod opaque;
mod parser;
mod push;
#[cfg(feature = "alloc")]
mod recover;
mod shapes;
mod source;
mod span;
mod stack;
mod stepper;
mod tables;
mod terminal;
#[cfg(feature = "alloc")]
mod tree;
#[cfg(feature = "alloc")]
mod trial;
mod version;

pub use error::{Error, ErrorKind, Expected};
#[cfg(feature = "alloc")]
pub use error::{ErrorInfo, Repair};
pub use into_triple::IntoTriple;
#[cfg(feature = "alloc")]
pub use locations::Locations;
pub use parser::Parser;
pub use push::Push;
#[cfg(feature = "alloc")]
pub use recover::Recovered;
pub use source::{last_end, triples};
pub use span::Span;
pub use terminal::Terminal;
#[cfg(feature = "alloc")]
pub use tree::{NameId, Node, NodeKind, Tree, Visit};

/// What generated code needs. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use crate::action::{Checked, call, copy_for_error_info, present};
    #[cfg(feature = "alloc")]
    pub use crate::error::{ErrorInfo, unwrap_tokens};
    pub use crate::forking::{Forking, NoForks, WithForks};
    #[cfg(feature = "alloc")]
    pub use crate::grammar::pushed;
    pub use crate::grammar::{Grammar, Reduce, Stop, When, locate, mismatch, reduce_plain};
    pub use crate::parser::parser;
    pub use crate::shapes::{Shaped, Shapes, Strings};
    pub use crate::source::{Converting, Text, Token, UnitOnly};
    pub use crate::span::{Located, Span};
    pub use crate::stack::{Cursor, Done, Entries, Full, Setting, Stack};
    pub use crate::tables::{Array, Forks, Rows, Tables, corrupt};
    pub use crate::terminal::Vocabulary;
    pub use crate::version::require_version;
    #[cfg(feature = "alloc")]
    pub use alloc::vec::Vec;
    pub use core::convert::Infallible;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{str, u8, usize};
    pub use core::result::Result::{self, Err, Ok};

    pub mod lexer {
        pub use crate::lexer::{
            INVALID, Layout, Lexeme, LexerTables, Lexicon, Lines, MISALIGNED, Match, Memory, Piece, TOO_DEEP,
            UNTERMINATED, could_continue, expect, look, next, resume, skip, skip_by_words,
        };
    }
}
