//! A regular expression for all viable prefixes.

mod eliminate;
mod regex;

pub use eliminate::{MAX_REGEX_SYMBOLS, prefix_regex};
