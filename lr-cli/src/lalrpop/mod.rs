//! Reads a LALRPOP file, and writes it as a `grammar!` that gives the same values and errors.
//!
//! [`Plan::new`] runs the passes, each of which changes the tree of [`ast`] or learns something of it. [`mod@write`]
//! lays the result out, and [`adapter`] adds LALRPOP's interface. Other commands read the text that this gives.

mod actions;
mod adapter;
mod ast;
mod exceptions;
mod external;
mod instances;
mod lexer;
mod names;
mod package;
mod page;
mod patterns;
mod plan;
mod positions;
mod preferred;
mod read;
mod resolve;
mod returns;
mod rust;
mod scan;
mod tiers;
mod types;
mod uses;
mod values;
mod version;
mod vocabulary;
mod write;

use crate::input::Input;
use crate::invocations::{Invocation, invocations};
use crate::outcome::Failure;
use crate::render::Places;
use lr_core::__private::conflict::Notation;
use lr_core::__private::{Diagnostic, Place, Source, compile, has_errors};
use names::Case;
use page::Page;
use plan::Plan;
use proc_macro2::TokenStream;
use std::ops::Range;
use std::path::Path;
use write::Allowed;

pub use package::Package;
pub use version::Versions;

/// The extension decides, or else a line that starts LALRPOP's header, which has no name after `grammar`.
pub fn is_lalrpop(input: &Input) -> bool {
    let is_header = |line: &str| line.strip_prefix("grammar").is_some_and(|rest| rest.starts_with([';', '<', '(']));
    match Path::new(&input.path).extension() {
        Some(extension) => extension.eq_ignore_ascii_case("lalrpop"),
        None => input.text.lines().any(is_header) && !input.text.contains("\n%%"),
    }
}

/// The body of a `grammar!` with the names of the file. Afterwards `input` knows where its tokens come from.
pub fn body(input: &mut Input) -> Result<TokenStream, Failure> {
    let package = Package::around(&input.path);
    let plan: Plan<'_> = reporting(input, |found| Plan::new(input, &package, Case::Written, found))?;
    let Page { text, origins, .. } = reporting(input, |found| Some(write::grammar(&plan, &Allowed::new(), found)))?;
    input.origins = origins;
    tokens(input, &text)
}

/// The body of the `grammar!` in `draft`, whose origins `input` has. A flaw in it is shown at its place in the file.
fn tokens(input: &Input, draft: &str) -> Result<TokenStream, Failure> {
    reporting(input, |found| {
        let last: Result<Option<Invocation>, Box<Diagnostic>> = invocations(draft).map(|mut all| all.pop());
        let flaw: Option<Diagnostic> = last.as_ref().map_or_else(|flaw| Some(*flaw.clone()), |it| it.as_ref()?.flaw());
        found.extend(flaw.map(|flaw| {
            let Range { start, end } = input.origin(flaw.place.start..flaw.place.end);
            Diagnostic::error(Place::new(start, end), flaw.message)
        }));
        Some(last.ok()??.body.stream())
    })
}

/// The Rust that takes the place of what LALRPOP generates, with or without its `parsers`.
pub fn import(input: &Input, package: &Package, parsers: bool) -> Result<String, Failure> {
    let plan: Plan<'_> = reporting(input, |found| Plan::new(input, package, Case::Rust, found))?;
    let draft: Page<'_> = reporting(input, |found| Some(write::grammar(&plan, &Allowed::new(), found)))?;
    // An error is shown with the names of the file, unless only the new names have it.
    let retell = || -> Result<(), Failure> {
        let Some(plan) = Plan::new(input, package, Case::Written, &mut Vec::new()) else { return Ok(()) };
        read_back(input, write::grammar(&plan, &Allowed::new(), &mut Vec::new()), &|| Ok(())).map(drop)
    };
    let allowed: Allowed = read_back(input, draft, &retell)?;
    let grammar: String = write::grammar(&plan, &allowed, &mut Vec::new()).text;
    let errors: String = adapter::errors(&plan, parsers);
    Ok(grammar + &if parsers { adapter::parsers(&plan) } else { String::new() } + &errors)
}

/// Runs `step` and shows what it finds.
fn reporting<T>(input: &Input, step: impl FnOnce(&mut Vec<Diagnostic>) -> Option<T>) -> Result<T, Failure> {
    let mut found: Vec<Diagnostic> = Vec::new();
    let result: Option<T> = step(&mut found);
    Places { input, spans: None }.report(&found);
    result.filter(|_| !has_errors(&found)).ok_or(Failure::Reported)
}

/// Reads `draft` as the macro would, and shows any error in the file. LALRPOP has no warnings, so those are to be allowed.
///
/// With `#[cfg]` it is read with no feature and with all. A crate may build with only one of those, which is enough.
/// Before an error is shown, `retell` may show it in other words and fail.
fn read_back(input: &Input, draft: Page<'_>, retell: &dyn Fn() -> Result<(), Failure>) -> Result<Allowed, Failure> {
    let features: &[bool] = if draft.text.contains("#[cfg(") { &[true, false] } else { &[false] };
    let mut input = Input::verbatim(input.path.clone(), input.text.clone());
    input.origins = draft.origins;
    let body: TokenStream = tokens(&input, &draft.text)?;
    let mut allowed = Allowed::new();
    let mut has_passed: bool = false;
    for &is_set in features {
        let mut diagnostics: Vec<Diagnostic> = Vec::new();
        let source = Source::read_with_options(body.clone(), &|_, _| is_set, &mut diagnostics);
        let source = Source { notation: Notation::Lalrpop, ..source };
        let places = Places { input: &input, spans: Some(&source.spans) };
        if !has_errors(&diagnostics) {
            compile(&source, &|place| places.line(place), &mut diagnostics);
        }
        for warning in diagnostics.extract_if(.., |diagnostic| !diagnostic.is_error()) {
            let Range { start, end } = places.range(Place::new(warning.place.start, warning.place.start + 1));
            let lint: &str = if warning.is_pitfall { "deprecated" } else { "unused" };
            allowed.entry(Place::new(start, end)).or_default().insert(lint);
        }
        has_passed |= diagnostics.is_empty();
        if !has_passed && !is_set {
            retell()?;
            places.report(&diagnostics);
            return Err(Failure::Reported);
        }
    }
    Ok(allowed)
}
