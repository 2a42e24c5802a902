//! The driver for parsers made by `lr_macros::grammar!`.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
