//! A language server for HCL. `hcl.rs` is all that knows the language, and `server/` can be copied as it is.

#[path = "../hcl/grammar.rs"]
pub mod grammar;
mod hcl;
#[path = "../hcl/repeats.rs"]
mod repeats;
mod server;

pub use hcl::HclFile;
pub use server::{Highlight, Language, Symbol, serve};
