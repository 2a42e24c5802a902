//! Bounds the work of expansion, so that no grammar makes the macro hang.

use crate::support::{Diagnostic, Place};

/// How many symbols may be written in all while rules are expanded.
const MAX_EXPANSION: usize = 1_000_000;

/// The work done so far.
#[derive(Default)]
pub struct Budget {
    spent: usize,
    /// The first limit of any kind that was passed. Later ones follow from it, and are not reported.
    pub overrun: Option<Diagnostic>,
}

impl Budget {
    /// Counts the work of writing `symbols`, and says whether it may be done.
    pub fn spend(&mut self, symbols: usize, place: Place) -> bool {
        self.spent += symbols + 1;
        if self.spent > MAX_EXPANSION && self.overrun.is_none() {
            let message: String = format!("expanding this passes the limit of {MAX_EXPANSION} symbols");
            let help: &str = "use fewer `#[inline]` rules inside one another, and let no rule's arguments grow";
            self.overrun = Some(Diagnostic::error(place, message).help(help));
        }
        self.spent <= MAX_EXPANSION
    }
}
