//! Writes a grammar as a `grammar!` with the same table.
//!
//! [`plan`] decides what the text must say, [`names`] spells it and [`mod@write`] lays it out. The text is then read back
//! as the macro would read it, and [`compare`] holds its table against the original.

mod compare;
mod names;
mod plan;
mod write;

use crate::document::Document;
use crate::outcome::Failure;
use crate::render;
use lr_core::__private::lower::MAX_SYMBOLS;
use lr_core::__private::{Algorithm, Built, Counts, Diagnostic, Expect, Grammar, Place, Production, Source, Table};
use names::Names;
use plan::Plan;

/// The most terminals that lr-runtime handles without its feature `alloc`.
const TERMINALS_WITHOUT_ALLOC: usize = 640;

/// The Rust text for `document`. Notes go to standard error.
pub fn import(document: &Document) -> Result<String, Failure> {
    if let Some(place) = document.ebnf {
        let error = Diagnostic::error(place, "this looks like EBNF, whose notation is not read");
        return Err(
            document.refuse(error.help("write an option, a repetition or a group as a rule, or quote a terminal"))
        );
    }
    let algorithm: Algorithm = document.settings.algorithm;
    let mut built: Built = document.build()?;
    let is_default: bool = algorithm == Algorithm::Ielr
        || algorithm != Algorithm::Lr1
            && Built::new(&document.grammar, Algorithm::Ielr).is_ok_and(|ielr| compare::is_equal(&built, &ielr));
    let mut grammar: Grammar = document.grammar.clone();
    if document.settings.is_glr && !built.table.conflicts.is_empty() {
        grammar.forks_all = Some(Place::default());
        built.table = Table::new(&grammar, &built.automaton);
    }
    let grammar: &Grammar = &grammar;
    if let Some(obstacle) = obstacle(grammar, &built) {
        return Err(document.refuse(obstacle));
    }
    let names = Names::new(document);
    let mut plan = Plan::new(grammar, &built, (!is_default).then_some(algorithm));

    let (copy, rebuilt): (Grammar, Built) = read_back(&write::body(grammar, &names, &plan))?;
    if let Some(difference) = compare::difference((grammar, &built), (&copy, &rebuilt), &names, &plan) {
        return Err(document.refuse(difference));
    }
    plan.trim(&copy, &rebuilt);

    if !built.table.conflicts.is_empty() && !built.is_expected(document.settings.expect) {
        let counts: Counts = built.counts(false);
        render::note(&format!(
            "the file does not expect its {counts} conflicts; they are settled as Yacc settles them, and `lr check` explains them"
        ));
    }
    if document.settings.is_glr && ["%dprec", "%merge"].iter().any(|word| document.input.text.contains(word)) {
        render::note(
            "`%dprec` and `%merge` are left out: `#[fork(shift)]` or `#[fork(reduce)]` names the reading that wins",
        );
    }
    if copy.terminals.len() > TERMINALS_WITHOUT_ALLOC {
        render::note(&format!(
            "with more than {TERMINALS_WITHOUT_ALLOC} tokens, the parser needs lr-runtime's default feature `alloc`"
        ));
    }
    Ok(write::file(grammar, &names, &plan))
}

/// What the macro would refuse, however the grammar were written.
fn obstacle(grammar: &Grammar, built: &Built) -> Option<Diagnostic> {
    let long: Option<&Production> = grammar.productions.iter().find(|production| production.rhs.len() > MAX_SYMBOLS);
    if let Some(Production { place, rhs, .. }) = long {
        let message: String = format!("this has {} symbols, and `grammar!` has a limit of {MAX_SYMBOLS}", rhs.len());
        return Some(Diagnostic::error(*place, message).help("move some of them to a rule of their own"));
    }
    let expect = Expect { counts: built.counts(true), per_core: true, place: Place::default() };
    built.objections(grammar, Some(expect))
}

/// The grammar and table that the macro makes of `body`.
fn read_back(body: &str) -> Result<(Grammar, Built), Failure> {
    let refuse =
        |cause: &str| -> Failure { Failure::Message(format!("`grammar!` would refuse this grammar: {cause}")) };
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let source =
        Source::read(body.parse().map_err(|_| refuse("one of its names is not an identifier"))?, &mut diagnostics);
    if let Some(error) = diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        return Err(refuse(&error.message));
    }
    let grammar: Grammar = source.lowered.grammar.ok_or_else(|| refuse("it is empty"))?;
    let built = Built::new(&grammar, source.settings.algorithm).map_err(|too_large| refuse(&too_large.message))?;
    Ok((grammar, built))
}
