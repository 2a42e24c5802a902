//! A grammar that was built at run time. It runs on the same code as a compiled one, and has no actions.

use crate::error::Stop;
use crate::lex::{Match, Patterns};
use crate::machine::Fork;
use crate::parse::{Hooks, Job, Language, Text, When, reduce_plain};
use crate::span::Span;
use crate::stack::StackMut;
use crate::terminal::Names;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_tables::{Hook, LexerTables, Move, Shapes, State, Tables, TerminalIdx, Vocabulary};

/// Stands in for the grammar's `#[scan]` functions: it is given the number of one, the opening, and the rest of the input.
pub type Scan<'a> = &'a dyn Fn(usize, &[u8], &[u8]) -> Option<usize>;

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

    /// The terminals that a parse of `input` from `start` takes before its first syntax error.
    pub fn terminals(&'g self, start: State, input: &'g [u8]) -> Vec<TerminalIdx> {
        let hooks = Listing { loaded: self, terminals: Vec::new(), has_failed: false };
        Job::<_, 0> { start, max_depth: usize::MAX, hooks }.recover_text(input).2.terminals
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

/// Hooks that list the terminals, until recovery first changes anything.
struct Listing<'g> {
    loaded: &'g Loaded<'g>,
    terminals: Vec<TerminalIdx>,
    has_failed: bool,
}

impl<'g> Hooks<'g> for Listing<'g> {
    type Language = &'g Loaded<'g>;
    type Token = Text<'g, [u8]>;
    type Value = ();
    type Error = Infallible;
    type SpanSlot = ();

    fn language(&self) -> &'g Loaded<'g> {
        self.loaded
    }

    fn shift(&mut self, terminal: TerminalIdx, _: Self::Token) -> Result<(), Infallible> {
        if !self.has_failed {
            self.terminals.push(terminal);
        }
        Ok(())
    }

    fn reduce(
        &mut self,
        _: When,
        hook: Hook,
        state: State,
        stack: &mut StackMut<'_, (), ()>,
    ) -> Result<Move, Stop<Infallible>> {
        reduce_plain(&self.loaded.tables, hook, state, stack, || ())
    }

    fn missing(&mut self, _: TerminalIdx) {
        self.has_failed = true;
    }

    fn lose(&mut self, _: Option<TerminalIdx>, _: Span) {
        self.has_failed = true;
    }

    fn abandon(&mut self, _: usize) {
        self.has_failed = true;
    }
}
