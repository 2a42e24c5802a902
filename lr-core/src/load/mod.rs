//! A grammar that is read at run time: the macro's pipeline, with lr-runtime on the bytes that it packs.

pub mod coverage;
mod diagnostics;
pub mod events;
mod files;
pub mod invocations;
mod language;
mod loader;
mod sampler;

pub use diagnostics::{Diagnostic, Diagnostics};
pub use language::{Language, Node, Tree};
pub use loader::Loader;
pub use sampler::Sampler;
