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
//! The crate is `no_std`. A parse that fits the parser's inline stack and meets no fork allocates nothing, and with
//! `default-features = false` there need be no allocator at all.

#![no_std]
// What only recovery and forks call is left to the linker, so that it needs no `cfg` of its own.
#![cfg_attr(not(feature = "alloc"), allow(dead_code, unused_imports))]

#[cfg(feature = "alloc")]
extern crate alloc;

mod action;
mod error;
mod grammar;
mod heap;
mod hint;
mod lalrpop;
mod lex;
#[cfg(feature = "alloc")]
mod loaded;
mod machine;
mod parse;
mod parser;
mod push;
#[cfg(feature = "alloc")]
mod recover;
mod span;
mod stack;
mod stream;
#[cfg(feature = "alloc")]
mod syntax;
mod terminal;
#[cfg(feature = "alloc")]
mod tree;
mod version;

pub use error::{Error, ErrorKind, Expected, Lines};
pub use lalrpop::{IntoTriple, last_end, triples};
pub use parser::Parser;
pub use push::Push;
pub use span::Span;
pub use stream::Stream;
pub use terminal::Terminal;
#[cfg(feature = "alloc")]
pub use {
    error::{ErrorInfo, LocatedError, Repair},
    lalrpop::Locations,
    recover::Recovered,
    syntax::{OwnedSyntax, Syntax},
    tree::{NameId, Node, NodeKind, OwnedTree, Tree, Visit},
};

/// What generated code and the sibling crates need. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use crate::action::{Checked, call, copy_for_error_info, locate, mismatch, present};
    pub use crate::error::{Asked, NoSource, SourceOf, Stop, checked, line_ends};
    pub use crate::grammar::{Compiled, Grammar, Lexicon, Packed, resume};
    pub use crate::lex::{Cursor, Fault, Lexer, Match, Memory, Origin, Patterns, Peeked, Skips};
    pub use crate::lex::{INVALID, TOO_DEEP, UNTERMINATED, expect, follow, skip, skip_by_words};
    pub use crate::machine::NoForks;
    pub use crate::parse::{
        Converting, Feeder, Held, Hooks, Job, Language, Reduce, Text, Token, UnitOnly, When, reduce_plain, token_source,
    };
    pub use crate::parser::{MAX_DEPTH, parser};
    pub use crate::span::{Located, Span};
    pub use crate::stack::{Done, Entries, Full, Setting, Stack, StackMut};
    pub use crate::stream::{Pieces, StreamHooks, Streaming};
    pub use crate::terminal::Names;
    pub use crate::version::require_version;
    pub use core::convert::Infallible;
    pub use core::marker::PhantomData;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{str, u8, usize};
    pub use core::result::Result::{self, Err, Ok};
    pub use lr_tables::{Hook, LexerTables, Move, Shapes, State, Tables, TerminalIdx, Vocabulary, corrupt};
    #[cfg(feature = "alloc")]
    pub use {
        crate::action::pushed,
        crate::error::{ErrorInfo, unwrap_tokens},
        crate::loaded::Loaded,
        crate::machine::Fork,
        crate::syntax::{Count, Field, Root, Type, Variant, child, debug, required, rule_number},
        crate::tree::Bound,
        alloc::vec::Vec,
    };

    /// Without an allocator it is no `Forking`, and the compiler says why.
    #[cfg(not(feature = "alloc"))]
    #[derive(Default)]
    pub struct Fork;
}
