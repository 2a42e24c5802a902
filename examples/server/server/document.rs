//! An open document: its text, its tree, and its diagnostics.

use super::language::Language;
use super::lines::Lines;
use lr_runtime::{Error, Span};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, TextDocumentContentChangeEvent, Url,
};

pub struct Document<L> {
    pub lines: Lines,
    pub file: L,
}

impl<L: Language> Document<L> {
    pub fn new(text: String) -> Result<Self, &'static str> {
        let lines = Lines::new(text)?;
        Ok(Self { file: L::parse(lines.text()), lines })
    }

    /// Makes each of `changes` in turn, and parses the result.
    pub fn change(&mut self, changes: Vec<TextDocumentContentChangeEvent>) -> Result<(), &'static str> {
        let mut changed: Option<Lines> = None;
        for TextDocumentContentChangeEvent { range, text: new, .. } in changes {
            let lines: &Lines = changed.as_ref().unwrap_or(&self.lines);
            let old: &str = lines.text();
            let (start, end) =
                range.map_or((0, old.len()), |range| (lines.offset(range.start), lines.offset(range.end)));
            changed = Some(Lines::new([&old[..start], &new, &old[end.max(start)..]].concat())?);
        }
        if let Some(lines) = changed {
            *self = Self { file: L::parse(lines.text()), lines };
        }
        Ok(())
    }

    /// Its syntax errors, and then its other problems. It is at `uri`.
    pub fn diagnostics(&self, uri: &Url) -> Vec<Diagnostic> {
        let problem = |(span, message): (Span, String)| Diagnostic {
            severity: Some(DiagnosticSeverity::ERROR),
            ..Diagnostic::new_simple(self.lines.range(span), message)
        };
        let opening = |span: Span| {
            let location = Location::new(uri.clone(), self.lines.range(span));
            vec![DiagnosticRelatedInformation { location, message: "this is not closed".into() }]
        };
        let syntax_error = |error: &Error| Diagnostic {
            related_information: error.opened_at().map(opening),
            ..problem((error.span(), error.to_string()))
        };
        self.file
            .tree()
            .errors()
            .iter()
            .map(syntax_error)
            .chain(self.file.problems().into_iter().map(problem))
            .collect()
    }
}
