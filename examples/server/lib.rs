//! A language server for HCL. `hcl.rs` is all that knows the language, and `server/` can be copied as it is.

mod hcl;
mod server;

pub use hcl::HclFile;
pub use server::{Highlight, Language, Symbol, serve};
