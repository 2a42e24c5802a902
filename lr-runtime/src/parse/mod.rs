//! The real parser: a stack of values, a source of tokens, and the hooks that make the one from the other.
//!
//! It has two loops. `driver` is the fast one, which runs from the start of an input to its end. `stepper` is handed one
//! terminal at a time. Neither needs an allocator.

mod driver;
mod dry;
mod feeder;
mod hooks;
mod job;
mod nesting;
mod scout;
mod source;
mod stepper;
mod unclosed;

pub use driver::{Driver, Exit, Seen, Watch};
pub use dry::Dry;
pub use feeder::Feeder;
pub use hooks::{Failed, Forks, Hooks, Language, Reduce, When, reduce_plain};
pub use job::Input;
pub use job::Job;
pub use nesting::{Doubt, Nesting, Open, indentation};
pub use scout::{Scout, Scouted};
pub use source::{Converting, Held, IntoToken, Source, Text, Token, UnitOnly, token_source};
pub use stepper::Stepper;
pub use unclosed::{blame, runaway_string};
