//! What a parse that goes on after errors returns.

use crate::error::Error;
use alloc::vec::Vec;
use core::convert::Infallible;

/// What [`Parser::recover`](crate::Parser::recover) returns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "it may hold errors"]
pub struct Recovered<T, E = Infallible> {
    /// The value of the input as it was repaired; `None` if the parse could not be finished.
    pub value: Option<T>,
    /// Every error, in the order met. Empty if the input is valid.
    pub errors: Vec<Error<E>>,
}

impl<T, E> Recovered<T, E> {
    /// The value if the input is valid.
    ///
    /// # Errors
    /// Otherwise every error, of which there is at least one.
    pub fn into_result(self) -> Result<T, Vec<Error<E>>> {
        match self.value {
            Some(value) if self.errors.is_empty() => Ok(value),
            _ => Err(self.errors),
        }
    }
}
