//! Runs the whole pipeline on a `grammar!`.

use crate::automaton::Automaton;
use crate::conflict;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lexer::{self, Lexer};
use crate::lower::{Lowered, lower};
use crate::syntax::rust::{self, Ast};
use crate::table::Table;
use proc_macro2::{Span, TokenStream};

/// A `grammar!`, read and lowered, with its lexer.
#[derive(Debug)]
pub struct Source {
    /// As it was written.
    pub ast: Ast,
    /// The span of each unit that places count.
    pub spans: Vec<Span>,
    /// As BNF.
    pub lowered: Lowered,
    /// The built-in lexer, if the grammar reads text and its tokens are sound.
    pub lexer: Option<Lexer>,
}

impl Source {
    /// Reads `input`, and reports every mistake that shows without a table.
    pub fn read(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (ast, spans): (Ast, Vec<Span>) = rust::read(input, diagnostics);
        let lowered: Lowered = lower(&ast, diagnostics);
        let lexer: Option<Lexer> = lowered.lexer.as_ref().and_then(|spec| lexer::build(spec, diagnostics));
        Self { ast, spans, lowered, lexer }
    }

    /// Builds the table, and reports its conflicts.
    pub fn table(&self, diagnostics: &mut Vec<Diagnostic>) -> Option<Table> {
        let grammar: &Grammar = self.lowered.grammar.as_ref().filter(|_| !self.ast.incomplete)?;
        let automaton: Automaton = Automaton::new(grammar).map_err(|refusal| diagnostics.push(*refusal)).ok()?;
        let table: Table = Table::new(grammar, &automaton);
        diagnostics.extend(conflict::explain(grammar, &automaton, &table));
        Some(table)
    }
}
