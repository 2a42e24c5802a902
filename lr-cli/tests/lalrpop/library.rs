//! A parser builds in a crate that has no `std`.
#![no_std]

pub mod bare_metal { include!(concat!(env!("OUT_DIR"), "/bare_metal.rs")); }
