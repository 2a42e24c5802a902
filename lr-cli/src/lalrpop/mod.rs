//! Reads a LALRPOP file, and writes it as a `grammar!` that gives the same values and errors.
//!
//! [`Plan::new`] runs the passes, each of which changes the tree of [`ast`] or learns something of it. [`mod@write`]
//! lays the result out, and [`adapter`] adds LALRPOP's interface. Other commands read the text that this gives.

mod actions;
mod adapter;
mod ast;
mod copies;
mod dead_ends;
mod destructors;
mod effects;
mod exceptions;
mod external;
mod features;
mod guards;
mod instances;
mod lexer;
mod names;
mod package;
mod page;
mod patterns;
mod payloads;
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
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;
use write::Allowed;

pub use package::Package;
pub use version::Versions;

/// A grammar that names more features than this is read back only with all of them and with none.
const MOST_FEATURES: usize = 3;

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
    let mut plan: Plan<'_> = reporting(input, |found| Plan::new(input, package, Case::Rust, found))?;
    plan.has_parsers = parsers;
    let draft: Page<'_> = reporting(input, |found| Some(write::grammar(&plan, &Allowed::new(), found)))?;
    let (allowed, mut found): (Allowed, Vec<Diagnostic>) = read_back(input, draft, &plan.features)?;
    // An error is shown with the names of the file, unless only the new names have it.
    if !found.is_empty()
        && let Some(plan) = Plan::new(input, package, Case::Written, &mut Vec::new())
        && let (_, retold) = read_back(input, write::grammar(&plan, &Allowed::new(), &mut Vec::new()), &plan.features)?
        && has_errors(&retold) == has_errors(&found)
    {
        found = retold;
    }
    reporting(input, |shown| {
        shown.extend(found);
        Some(write::grammar(&plan, &allowed, &mut Vec::new()).text + &adapter::interface(&plan))
    })
}

/// Runs `step` and shows what it finds.
fn reporting<T>(input: &Input, step: impl FnOnce(&mut Vec<Diagnostic>) -> Option<T>) -> Result<T, Failure> {
    let mut found: Vec<Diagnostic> = Vec::new();
    let result: Option<T> = step(&mut found);
    Places { input, spans: None }.report(&found);
    result.filter(|_| !has_errors(&found)).ok_or(Failure::Reported)
}

/// Reads `draft` as the macro would, under sets of its `features`, and gives the errors at their places in the file.
/// LALRPOP has no warnings, so those are to be allowed.
///
/// A crate may build with only some sets, which is enough. The errors of the first other set then become warnings.
fn read_back(
    input: &Input,
    draft: Page<'_>,
    features: &BTreeSet<String>,
) -> Result<(Allowed, Vec<Diagnostic>), Failure> {
    let all: Vec<&str> = features.iter().map(String::as_str).collect();
    let subset =
        |bits: usize| -> Vec<&str> { (0..all.len()).filter(|at| bits >> at & 1 == 1).map(|at| all[at]).collect() };
    let sets: Vec<Vec<&str>> = if all.len() > MOST_FEATURES {
        vec![Vec::new(), all.clone()]
    } else {
        (0..1 << all.len()).map(subset).collect()
    };
    let mut input = Input::verbatim(input.path.clone(), input.text.clone());
    input.origins = draft.origins;
    let body: TokenStream = tokens(&input, &draft.text)?;
    let mut allowed = Allowed::new();
    let mut failed: Vec<(&[&str], Vec<Diagnostic>)> = Vec::new();
    let mut split: Option<Diagnostic> = None;
    for set in &sets {
        let mut found: Vec<Diagnostic> = Vec::new();
        let is_set = |_: &str, feature: Option<&str>| -> bool { feature.is_some_and(|it| set.contains(&it)) };
        let source = Source::read_with_options(body.clone(), &is_set, &mut found);
        let source = Source { notation: Notation::Lalrpop, ..source };
        let places = Places { input: &input, spans: Some(&source.spans) };
        if !has_errors(&found) {
            compile(&source, &|place| places.line(place), &mut found);
        }
        let in_file = |place: Place| -> Place { Place::new(places.range(place).start, places.range(place).end) };
        for warning in found.extract_if(.., |diagnostic| !diagnostic.is_error()) {
            let lint: &str = if warning.is_pitfall { "deprecated" } else { "unused" };
            allowed.entry(in_file(Place::new(warning.place.start, warning.place.start + 1))).or_default().insert(lint);
        }
        for Diagnostic { place, labels, .. } in &mut found {
            labels.iter_mut().map(|(place, _)| place).chain([place]).for_each(|place| *place = in_file(*place));
        }
        if found.is_empty() && split.is_none() {
            split = source.lowered.grammar.as_ref().and_then(effects::split);
            split.iter_mut().for_each(|warning| warning.place = in_file(warning.place));
        }
        failed.extend((!found.is_empty()).then_some((&set[..], found)));
    }
    let has_passed: bool = failed.len() < sets.len();
    let Some((set, mut found)) = failed.into_iter().next() else { return Ok((allowed, Vec::from_iter(split))) };
    if has_passed {
        let note: String = format!("the output does not build with the features {set:?} alone");
        found = found.into_iter().map(|error| Diagnostic::warning(error.place, error.message).note(&note)).collect();
        found.extend(split);
    }
    Ok((allowed, found))
}
