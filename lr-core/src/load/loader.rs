//! From the text of a `grammar!` to a [`Language`].

use super::diagnostics::Diagnostics;
use super::files::Files;
use super::language::Language;
use crate::compile::Definition;
use crate::source::Source;
use crate::support::{Diagnostic, Map, Place, Set};
use std::sync::Arc;
use std::{fmt, panic, thread};

/// The stack on which a grammar is read, in bytes. The limits on nesting keep well within it.
const STACK: usize = 16 << 20;

/// A `#[scan]` function.
type Scanner = Arc<dyn Fn(&[u8], &[u8]) -> Option<usize> + Send + Sync>;

/// Builds a [`Language`] from more than [`Language::new`] takes: parts in other files, `#[cfg]` options, or scanners.
///
/// ```
/// let language = lr_core::Loader::new()
///     .file("digits.rs", r#"grammar! { pub part Digits; tokens { Number = r"[0-9]+" } }"#)
///     .file("lib.rs", r#"grammar! { grammar Sum; use digits::Digits; pub sum { Number, #[cfg(plus)] sum "+" Number } }"#)
///     .cfg("plus", None)
///     .load()?;
/// assert!(language.tree("1+2").errors().is_empty());
/// # Ok::<(), lr_core::Diagnostics>(())
/// ```
#[derive(Clone, Default)]
#[must_use = "a loader does nothing until `load` is called"]
pub struct Loader {
    /// The name and the text of each file.
    texts: Vec<(String, String)>,
    grammar: Option<String>,
    options: Vec<(String, Option<String>)>,
    scanners: Map<String, Scanner>,
}

impl Language {
    /// Builds the parser of `source`: a Rust file that has a `grammar!`, or just what is between the braces of one.
    ///
    /// # Errors
    /// What the macro would report, other than mistakes in the grammar's Rust code. A grammar with `tokens for` is refused.
    pub fn new(source: &str) -> Result<Self, Diagnostics> {
        Loader::new().file("", source).load()
    }
}

impl Loader {
    /// One with no files and no options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a source such as [`Language::new`] takes, which diagnostics call `name`. A `use` finds its part in any of
    /// these, by the last name of its path.
    pub fn file(mut self, name: &str, source: &str) -> Self {
        // The compiler does the same to a file before the macro sees it.
        self.texts.push((name.into(), source.strip_prefix('\u{feff}').unwrap_or(source).replace("\r\n", "\n")));
        self
    }

    /// Chooses the grammar with this `name`, where the files have several.
    pub fn grammar(self, name: &str) -> Self {
        Self { grammar: Some(name.into()), ..self }
    }

    /// Sets an option for `#[cfg]`, such as `("unix", None)` or `("feature", Some("x"))`. No other is set.
    pub fn cfg(mut self, name: &str, value: Option<&str>) -> Self {
        self.options.push((name.into(), value.map(String::from)));
        self
    }

    /// Gives the `#[scan]` function of the token with this `name`. Like that, it takes the opening and the rest of the
    /// input, and says how many bytes of the rest belong to the token.
    pub fn scanner(mut self, name: &str, scan: impl Fn(&[u8], &[u8]) -> Option<usize> + Send + Sync + 'static) -> Self {
        self.scanners.insert(name.into(), Arc::new(scan));
        self
    }

    /// Builds the parser.
    ///
    /// # Errors
    /// As for [`Language::new`]; or a part or a scanner is missing.
    pub fn load(&self) -> Result<Language, Diagnostics> {
        // proc-macro2 keeps every text that it has read until its thread ends. Where there are no threads, that must do.
        thread::scope(|scope| match thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || self.build()) {
            Ok(building) => building.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
            Err(_) => self.build(),
        })
    }

    fn build(&self) -> Result<Language, Diagnostics> {
        let is_set = |name: &str, value: Option<&str>| -> bool {
            self.options.iter().any(|(set, to)| set == name && to.as_deref() == value)
        };
        let mut found: Vec<Diagnostic> = Vec::new();
        let mut files = Files::new(&self.texts)?;
        let source = Source::new(files.read(self.grammar.as_deref(), &is_set, &mut found)?, &mut found);
        let language: Option<Language> = self.compile(&source, &mut found);
        let found = files.locate(found, &source.spans);
        match language {
            Some(language) => Ok(Language { warnings: found.into(), ..language }),
            None => Err(Diagnostics(found)),
        }
    }

    fn compile(&self, source: &Source, found: &mut Vec<Diagnostic>) -> Option<Language> {
        let scanners: Map<usize, Scanner> = self.numbered_scanners(source, found);
        let definition = Definition::of(source)?;
        let line = |place: Place| Files::line(place, &source.spans);
        let built = definition.build(&line, found)?;
        let scan = move |which: usize, opening: &[u8], rest: &[u8]| scanners.get(&which)?(opening, rest);
        Language::of(definition, built, Box::new(scan)).map_err(|error| found.push(*error)).ok()
    }

    /// The scanners by their numbers in `source`. Each that is missing is an error.
    fn numbered_scanners(&self, source: &Source, found: &mut Vec<Diagnostic>) -> Map<usize, Scanner> {
        let mut scanners: Map<usize, Scanner> = Map::default();
        let mut missing: Set<&str> = Set::default();
        for rule in source.lowered.lexer.iter().flat_map(|spec| &spec.rules) {
            let (Some(which), name) = (rule.scan, &rule.name) else { continue };
            if let Some(scanner) = self.scanners.get(name) {
                scanners.insert(which, scanner.clone());
            } else if missing.insert(name) {
                let problem =
                    Diagnostic::error(rule.place, format!("`{name}` has a `#[scan]` function, which is Rust"));
                found.push(problem.help(format!("give it with `Loader::scanner({name:?}, …)`, or use `#[until]`")));
            }
        }
        scanners
    }
}

impl fmt::Debug for Loader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files: Vec<&String> = self.texts.iter().map(|(name, _)| name).collect();
        f.debug_struct("Loader").field("files", &files).field("grammar", &self.grammar).finish_non_exhaustive()
    }
}
