//! A grammar that was built at run time. It runs on the same code as a compiled one, and has no actions.

use crate::lex::{Match, Patterns};
use crate::machine::Fork;
use crate::parse::Language;
use crate::terminal::Names;
use lr_tables::{LexerTables, Shapes, Tables, Vocabulary};

/// Stands in for the grammar's `#[scan]` functions: it is given the number of one, the opening, and the rest of the input.
pub type Scan<'a> = &'a (dyn Fn(usize, &[u8], &[u8]) -> Option<usize> + Sync);

/// A view of the bytes that lr-core packed. A reference to it is a [`Language`] and its [`Patterns`].
pub struct Loaded<'g> {
    /// Its parse table.
    pub tables: Tables<'g>,
    /// Its lexer. Unless that reads bytes, an input must be UTF-8.
    pub lexer: LexerTables<'g>,
    /// Its names.
    pub names: Vocabulary<'g>,
    /// What its reductions add to a tree.
    pub shapes: Shapes<'g>,
    /// Its scanners.
    pub scan: Scan<'g>,
}

impl<'g> Loaded<'g> {
    /// Views the bytes of a table, a lexer, a vocabulary and shapes.
    pub fn read([tables, lexer, names, shapes]: [&'g [u8]; 4], scan: Scan<'g>) -> Self {
        let (tables, lexer) = (Tables::read(tables), LexerTables::read(lexer));
        Self { tables, lexer, names: Vocabulary::read(names), shapes: Shapes::read(shapes), scan }
    }
}

impl<'g> Language<'g> for &'g Loaded<'g> {
    type Forking = Fork;

    fn tables(self) -> &'g Tables<'g> {
        &self.tables
    }

    fn names(self) -> Names<'g> {
        &self.names
    }

    fn shapes(self) -> &'g Shapes<'g> {
        &self.shapes
    }
}

impl Patterns for &Loaded<'_> {
    type Input = [u8];
    const MAY_HAVE_LAYOUT: bool = true;

    fn lexer<'a>(self) -> &'a LexerTables<'a>
    where
        Self: 'a,
    {
        &self.lexer
    }

    fn scan(self, which: usize, opening: &[u8], rest: &[u8]) -> Option<usize> {
        (self.scan)(which, opening, rest)
    }

    fn run_code(self, _: &[u8], _: usize, _: usize) -> Option<Match> {
        None
    }
}
