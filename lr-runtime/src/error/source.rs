//! The `source` of an action's error, whose type need not be an `Error`.
//!
//! Only generated code knows that type, so it passes a function that finds the source, and each error keeps that.

use core::error::Error;

/// Finds the source of an `E`.
pub struct SourceOf<E>(pub fn(&E) -> Option<&(dyn Error + 'static)>);

impl<E> SourceOf<E> {
    /// It finds none.
    pub const NONE: Self = Self(|_| None);
}

impl<E> Clone for SourceOf<E> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

/// An action's error. `Asked(error).find_source()` is the method below if `E` is an `Error`, and else that of [`NoSource`].
pub struct Asked<'a, E>(pub &'a E);

impl<'a, E: Error> Asked<'a, E> {
    /// The source of the error.
    pub fn find_source(self) -> Option<&'a (dyn Error + 'static)> {
        self.0.source()
    }
}

/// What is no `Error` has no source.
pub trait NoSource: Sized {
    /// Nothing.
    fn find_source(self) -> Option<&'static (dyn Error + 'static)> {
        None
    }
}

impl<E> NoSource for Asked<'_, E> {}
