//! A `#[scan]` function is Rust, so `lr` cannot run one. It finds no end, and the first call is kept for the message.

use lr_core::__private::lexer::Spec;
use lr_core::__private::{Diagnostic, Place};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The number of a scanner, and how far before the end of input its opening starts and ends.
type Call = (usize, [usize; 2]);

/// The call that was made first. Clones share it.
#[derive(Clone, Default)]
pub struct Scans(Arc<Mutex<Option<Call>>>);

impl Scans {
    /// Stands in for all the scanners, and is given the number of one.
    pub fn scanner(&self) -> impl Fn(usize, &[u8], &[u8]) -> Option<usize> + Send + Sync + use<> {
        let scans: Self = self.clone();
        move |which, opening, rest| {
            scans.first().get_or_insert((which, [opening.len() + rest.len(), rest.len()]));
            None
        }
    }

    /// The error for the first call since this was last asked, by the lexer of `spec` on an input of this `length`.
    pub fn take_error(&self, spec: &Spec, length: usize) -> Option<Diagnostic> {
        let (which, [start, end]) = self.first().take()?;
        let name: &str = &spec.rules.iter().find(|rule| rule.scan == Some(which))?.name;
        let message: String = format!("`{name}` has a `#[scan]` function, which only compiled code can run");
        Some(Diagnostic::error(Place::new(length - start, length - end), message))
    }

    fn first(&self) -> MutexGuard<'_, Option<Call>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
