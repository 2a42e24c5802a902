//! What only the `lr` command and the public API show.

pub mod trace;
