//! A document as an [`lr_core::Language`], and files as its input.

use crate::document::Document;
use crate::input::{self, Input};
use crate::options::StartArgs;
use crate::outcome::Failure;
use crate::progress;
use crate::render::Places;
use crate::scans::Scans;
use lr_core::__private::lexer::Spec;
use lr_core::__private::{Built, Diagnostic};
use lr_core::{Language, Tree};
use std::path::Path;

/// The parser of a `grammar!` that reads text.
pub struct Loaded<'a> {
    /// It starts from the entry point that was asked for.
    pub language: Language,
    spec: &'a Spec,
    scans: Scans,
}

impl<'a> Loaded<'a> {
    /// The parser that the macro would make of `document`, if it would make one.
    pub fn new(document: &'a Document, start: &StartArgs) -> Result<Self, Failure> {
        spec(document)?;
        progress::doing("building the parser");
        let mut diagnostics: Vec<Diagnostic> = Vec::new();
        let line = |place| document.places().line(place);
        let built: Option<Built> = document.definition().build(&line, &mut diagnostics);
        document.places().report(&diagnostics);
        Self::with_table(document, built.ok_or(Failure::Reported)?, start.choose(&document.grammar)?)
    }

    /// The parser that has the table `built`, which is not endless, from entry point number `entry`.
    pub fn with_table(document: &'a Document, built: Built, entry: usize) -> Result<Self, Failure> {
        let (spec, scans) = (spec(document)?, Scans::default());
        let first = Language::of(document.definition(), built, Box::new(scans.scanner()));
        let first: Language = first.map_err(|error| document.refuse(*error))?;
        let language: Option<Language> = first.entries().nth(entry).and_then(|name| first.entry(name));
        Ok(Self { language: language.unwrap_or(first), spec, scans })
    }

    /// The name and the bytes of the input at `path`, of which `limit` MiB will do.
    pub fn read(&self, path: &Path, limit: usize) -> Result<(String, Vec<u8>), Failure> {
        let (name, bytes): (String, Vec<u8>) = input::read_bytes(path, limit)?;
        if !self.language.reads_bytes() {
            input::utf8(&name, &bytes)?;
        }
        Ok((name, bytes))
    }

    /// The tree of the input with this `name`, unless that needs a scanner.
    pub fn tree<'input>(&self, name: &str, bytes: &'input [u8]) -> Result<Tree<'_, 'input, [u8]>, Failure> {
        let tree: Tree<'_, 'input, [u8]> = self.language.tree_of_bytes(bytes);
        let Some(error) = self.scans.take_error(self.spec, bytes.len()) else { return Ok(tree) };
        // A byte that is not UTF-8 is shown as one that is, so that offsets stay as they are.
        let parts = bytes.utf8_chunks().map(|part| part.valid().to_owned() + &"?".repeat(part.invalid().len()));
        Places { input: &Input::verbatim(name.into(), parts.collect()), spans: None }.report(&[error]);
        Err(Failure::Reported)
    }
}

/// What the lexer of `document` matches, if it has one.
fn spec(document: &Document) -> Result<&Spec, Failure> {
    document.source.as_ref().and_then(|source| Some(source.lexer.as_ref()?.spec())).ok_or_else(|| {
        let path: &str = &document.input.path;
        Failure::Message(format!("the grammar in {path} does not read text; `lr trace` takes the names of tokens"))
    })
}
