//! The driver for parsers made by `lr_macros::grammar!`.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod lexer;

/// What generated code needs. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub mod lexer {
        pub use crate::lexer::*;
    }
}
