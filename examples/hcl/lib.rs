//! HCL as a typed tree, with two checks on that.

pub mod grammar;
pub mod repeats;
pub mod unused;
