//! Runs the whole pipeline on a `grammar!`.

use crate::explain::{Conflict, Notation, Style, explain};
use crate::grammar::{Algorithm, Counts, Expect, Grammar, Settings};
use crate::lexer::{self, Lexer};
use crate::lower::{Lowered, lower};
use crate::read::rust::{self, Alternative, Ast};
use crate::support::{Diagnostic, Place, has_errors};
use crate::table::{Built, Table};
use proc_macro2::{Span, TokenStream};

/// How many causes of conflicts one build explains.
const MOST_CAUSES: usize = 20;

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

    /// Builds the table, and reports its conflicts. `line` gives the line of a place.
    pub fn table(&self, line: &dyn Fn(Place) -> usize, diagnostics: &mut Vec<Diagnostic>) -> Option<Table> {
        let grammar: &Grammar = self.lowered.grammar.as_ref().filter(|_| !self.ast.incomplete)?;
        let built: Built =
            Built::new(grammar, self.settings.algorithm).map_err(|refusal| diagnostics.push(*refusal)).ok()?;
        diagnostics.extend(built.objections(grammar, self.settings.expect));
        if built.exceeds(self.settings.expect) {
            self.report_conflicts(grammar, &built, line, diagnostics);
        }
        if !has_errors(diagnostics) {
            diagnostics.extend(built.unused(grammar));
        }
        Some(built.table)
    }

    fn report_conflicts(
        &self,
        grammar: &Grammar,
        built: &Built,
        line: &dyn Fn(Place) -> usize,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        // A mistake in an alternative's attributes may be the cause of its conflict.
        let has_mistake = |written: &&Alternative| -> bool {
            diagnostics.iter().any(|found| found.is_error() && written.attributes.to(found.place) == written.attributes)
        };
        let faulty: Vec<Place> = self
            .ast
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .filter(has_mistake)
            .map(|written| written.place)
            .collect();
        let style: Style<'_> =
            Style { notation: Notation::Rust, line, lexer: self.lexer.as_ref(), labels_rivals: false };
        let (conflicts, more): (Vec<Conflict>, usize) = explain(grammar, built, &style, MOST_CAUSES);
        let last: Place = conflicts.last().map(|conflict| conflict.diagnostic.place).unwrap_or_default();
        diagnostics.extend(
            conflicts.into_iter().map(|conflict| conflict.diagnostic).filter(|error| !faulty.contains(&error.place)),
        );
        if more > 0 {
            let rest: Diagnostic = Diagnostic::error(
                last,
                format!("after this one, the conflicts have {more} more cause{}", if more == 1 { "" } else { "s" }),
            );
            diagnostics.push(rest.help("`lr check` on this file explains them all"));
        }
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
