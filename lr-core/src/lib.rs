//! LR(1) table construction: grammars in, tables and diagnostics out.

#![forbid(unsafe_code)]

mod diagnostic;
mod lexer;

/// What the sibling crates need. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use crate::diagnostic::*;

    pub mod lexer {
        pub use crate::lexer::*;
    }
}
