//! The promised interface: the passes behind names and plain numbers, so that they stay free to change.

mod error;
mod grammar;
mod table;
mod trace;

pub use error::{Error, Warning};
pub use grammar::{Grammar, Production};
pub use table::{Action, Conflict, Item, Table};
pub use trace::{Step, Trace};
