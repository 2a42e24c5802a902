//! A `#[scan]` function is Rust, so `lr` cannot run one. It finds no end, and the first call is kept for the message.

use lr_core::__private::lexer::Spec;
use lr_core::__private::{Diagnostic, Place};
use std::cell::Cell;

/// The number of the scanner that was called first, and how far before the end of input its opening starts and ends.
#[derive(Default)]
pub struct Scans(Cell<Option<(usize, [usize; 2])>>);

impl Scans {
    /// Stands in for the scanner numbered `which`.
    pub fn scan(&self, which: usize, opening: &[u8], rest: &[u8]) -> Option<usize> {
        self.0.set(self.0.get().or(Some((which, [opening.len() + rest.len(), rest.len()]))));
        None
    }

    /// The error for the first call since this was last asked, by the lexer of `spec` on an input of this `length`.
    pub fn take_error(&self, spec: &Spec, length: usize) -> Option<Diagnostic> {
        let (which, [start, end]) = self.0.take()?;
        let name: &str = &spec.rules.iter().find(|rule| rule.scan == Some(which))?.name;
        let message: String = format!("`{name}` has a `#[scan]` function, which only compiled code can run");
        Some(Diagnostic::error(Place::new(length - start, length - end), message))
    }
}
