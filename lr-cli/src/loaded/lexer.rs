//! The lexer of the loaded grammar.

use super::{Loaded, leak, tables};
use lr_core::__private::lexer::{self, Lexer, Spec};
use lr_core::__private::syntax::rust::Tokens;
use lr_core::__private::{Diagnostic, Place};
use lr_runtime::__private::lexer::{Layout, LexerTables, Lexicon};
use std::cell::Cell;

thread_local! {
    static CONSTANTS: Cell<Option<&'static LexerConstants>> = const { Cell::new(None) };
    static FIRST_SCAN: Cell<Option<Scan>> = const { Cell::new(None) };
}

/// What the macro would write for a lexer.
#[derive(Debug)]
pub struct LexerConstants {
    tables: LexerTables,
    layout: Layout,
    joins: Vec<u8>,
    skipping_modes: Vec<u8>,
}

impl LexerConstants {
    /// `lexer` was built from the block `written`.
    pub fn leak(lexer: &Lexer, written: &Tokens) -> &'static Self {
        let spec: &Spec = lexer.spec();
        let tables: LexerTables = tables::of_lexer(leak(lexer.pack()));
        let lexer::Layout { newline, soft_newline, implied, indent, .. } = spec.layout.clone().unwrap_or_default();
        let layout =
            Layout { roles: spec.roles().leak(), newline, soft_newline, implied, indent: indent.map(Into::into) };
        leak(Self { tables, layout, joins: spec.joins(), skipping_modes: written.skipping_modes() })
    }

    /// Makes these the constants of [`Loaded`], for a new input.
    pub fn load(&'static self) {
        CONSTANTS.set(Some(self));
        FIRST_SCAN.set(None);
    }
}

fn constants() -> &'static LexerConstants {
    CONSTANTS.get().expect("a lexer is loaded before it reads")
}

/// A call of a `#[scan]` function, which is Rust and so cannot be run.
#[derive(Clone, Copy)]
pub struct Scan {
    which: usize,
    /// How far before the end of input its opening starts and ends.
    from_end: [usize; 2],
}

impl Scan {
    /// The error for the first such call since the lexer of `spec` was loaded, on an input of this `length`.
    pub fn error(spec: &Spec, length: usize) -> Option<Diagnostic> {
        let Self { which, from_end: [start, end] } = FIRST_SCAN.get()?;
        let name: &str = &spec.rules.iter().find(|rule| rule.scan == Some(which))?.name;
        let message: String = format!("`{name}` has a `#[scan]` function, which only compiled code can run");
        Some(Diagnostic::error(Place::new(length - start, length - end), message))
    }
}

impl<F> Lexicon for Loaded<F> {
    type Input = [u8];
    const LAYOUT: Layout = Layout::ANY;

    fn tables() -> &'static LexerTables {
        &constants().tables
    }

    fn layout() -> Layout {
        constants().layout
    }

    fn joins() -> &'static [u8] {
        &constants().joins
    }

    fn skipping_modes() -> &'static [u8] {
        &constants().skipping_modes
    }

    fn scan(which: usize, opening: &[u8], rest: &[u8]) -> Option<usize> {
        FIRST_SCAN.set(FIRST_SCAN.get().or(Some(Scan { which, from_end: [opening.len() + rest.len(), rest.len()] })));
        None
    }
}
