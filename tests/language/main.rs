//! The `grammar!` language and the parsers that it makes, used as a user's crate uses them.

mod actions;
mod algorithms;
mod conditions;
mod counts;
mod delimiters;
mod errors;
mod first_error;
mod flags;
mod forms;
mod fragments;
mod guards;
mod header;
mod hygiene;
mod lexer_code;
mod lexing;
mod lints;
#[path = "../markdown.rs"]
mod markdown;
mod modes;
mod parameters;
mod parts;
mod patterns;
mod positions;
mod precedence;
mod prefix;
mod refused;
mod rules;
mod soundness;
mod stack;
mod streams;
mod text_tokens;
mod user_tokens;
mod warnings;
mod written_out;

use lr_runtime::Error;
use std::fmt::Debug;

/// A value as `Debug` shows it, or an error as `Kind at start..end`.
fn outcome<T: Debug, E>(result: Result<T, Error<E>>) -> String {
    match result {
        Ok(value) => format!("{value:?}"),
        Err(error) => format!("{:?} at {}..{}", error.kind(), error.span().start, error.span().end),
    }
}

/// Parses each input and compares its [`outcome`] with the text beside it.
#[track_caller]
fn check<'a, T: Debug, E>(parse: impl Fn(&'a str) -> Result<T, Error<E>>, cases: &[(&'a str, &str)]) {
    for &(input, expected) in cases {
        assert_eq!(outcome(parse(input)), expected, "on {input:?}");
    }
}
