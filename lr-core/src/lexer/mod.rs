//! The lexer of a grammar that reads text.

mod spec;

pub use spec::{Matcher, Rule, Spec, Switch};
