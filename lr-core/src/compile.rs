//! Runs the whole pipeline on a `grammar!`.

use crate::automaton::Algorithm;
use crate::check::{Built, Counts, Expect, Settings};
use crate::diagnostic::{Diagnostic, Place, has_errors};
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
    /// What its attributes say about its table.
    pub settings: Settings,
}

impl Source {
    /// Reads `input`, and reports every mistake that shows without a table.
    pub fn read(input: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (ast, spans): (Ast, Vec<Span>) = rust::read(input, diagnostics);
        let lowered: Lowered = lower(&ast, diagnostics);
        let lexer: Option<Lexer> = lowered.lexer.as_ref().and_then(|spec| lexer::build(spec, diagnostics));
        Self { settings: settings(&ast, diagnostics), ast, spans, lowered, lexer }
    }

    /// Builds the table, and reports its conflicts.
    pub fn table(&self, diagnostics: &mut Vec<Diagnostic>) -> Option<Table> {
        let grammar: &Grammar = self.lowered.grammar.as_ref().filter(|_| !self.ast.incomplete)?;
        let built: Built =
            Built::new(grammar, self.settings.algorithm).map_err(|refusal| diagnostics.push(*refusal)).ok()?;
        diagnostics.extend(built.objections(grammar, self.settings.expect));
        // A mistake in an alternative's attributes may be the cause of its conflict.
        let mistakes: Vec<Place> =
            diagnostics.iter().filter(|found| found.is_error()).map(|found| found.place).collect();
        let alternatives = self.ast.rules.iter().flat_map(|rule| &rule.alternatives);
        let faulty: Vec<Place> = alternatives
            .filter(|written| mistakes.iter().any(|&at| written.attributes.to(at) == written.attributes))
            .map(|written| written.place)
            .collect();
        diagnostics.extend(
            built
                .conflicts(grammar, self.settings.expect)
                .into_iter()
                .filter(|conflict| !faulty.contains(&conflict.place)),
        );
        if !has_errors(diagnostics) {
            diagnostics.extend(built.unused(grammar));
        }
        Some(built.table)
    }
}

fn settings(ast: &Ast, diagnostics: &mut Vec<Diagnostic>) -> Settings {
    let named: Option<Algorithm> = ast.algorithm.as_ref().and_then(|name| {
        Algorithm::from_name(&name.text).or_else(|| {
            let problem: Diagnostic = Diagnostic::error(name.place, format!("there is no algorithm `{}`", name.text));
            diagnostics.push(problem.help("choose `lr0`, `slr`, `lalr`, `ielr` or `lr1`"));
            None
        })
    });
    let expect = |(shift_reduce, reduce_reduce, place)| Expect {
        counts: Counts { shift_reduce, reduce_reduce },
        per_core: true,
        place,
    };
    Settings { algorithm: named.unwrap_or(Algorithm::Ielr), expect: ast.conflicts.map(expect) }
}
