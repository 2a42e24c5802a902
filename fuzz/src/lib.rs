//! What the targets for the readers share: all that is done with a grammar once it is read.

use lr_core::__private::conflict::{self, Conflict, Notation, Style};
use lr_core::__private::{Built, Diagnostic, Effect, Grammar, Place, Production, Settings, has_errors, pack};

/// Tables are built up to this many productions. Larger grammars only slow the search.
pub const MOST_PRODUCTIONS: usize = 60;

/// The places of all of `diagnostics`, with those of their labels.
pub fn places(diagnostics: &[Diagnostic]) -> impl Iterator<Item = Place> {
    diagnostics.iter().flat_map(|found| found.labels.iter().map(|(place, _)| *place).chain([found.place]))
}

/// Frees the texts that proc-macro2 keeps for the places of tokens. No token may be used afterwards.
pub fn forget_spans() {
    proc_macro2::extra::invalidate_current_thread_spans();
}

/// Checks what a reader made of `text`, and takes a small grammar on through its table, conflicts and packing.
pub fn follow(text: &str, notation: Notation, read: Option<(Grammar, Settings)>, mut diagnostics: Vec<Diagnostic>) {
    assert_eq!(read.is_none(), has_errors(&diagnostics), "a reader gives either a grammar or an error");
    if let Some((grammar, settings)) = read.filter(|(grammar, _)| grammar.productions.len() <= MOST_PRODUCTIONS) {
        let line = |place: Place| -> usize { text[..place.start].matches('\n').count() + 1 };
        let style: Style<'_> = Style { notation, line: &line, files: None, lexer: None, labels_rivals: true };
        build(&grammar, settings, &style, &mut diagnostics);
    }
    for place in places(&diagnostics) {
        assert!(text.get(place.start..place.end).is_some(), "{place:?} is not a stretch of the text");
    }
}

fn build(grammar: &Grammar, settings: Settings, style: &Style<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let built: Built = match Built::new(grammar, settings.algorithm) {
        Ok(built) => built,
        Err(refusal) => return diagnostics.push(*refusal),
    };
    diagnostics.extend(built.objections(grammar, settings.expect));
    diagnostics.extend(built.unused(grammar));

    let conflicts: Vec<Conflict> = conflict::explain(grammar, &built, style, usize::MAX).0;
    let explained: usize = conflicts.iter().map(|conflict| conflict.cells.len()).sum();
    assert_eq!(explained, built.table.conflicts.len(), "each conflict has one cause");
    diagnostics.extend(conflicts.into_iter().map(|conflict| conflict.diagnostic));

    if built.table.find_loop(grammar).is_none() {
        let effect = |production: &Production| -> Effect {
            if production.rhs.len() == 1 { Effect::Pass } else { Effect::Code(0) }
        };
        pack(grammar, &built, &grammar.productions.iter().map(effect).collect::<Vec<Effect>>());
    }
}
