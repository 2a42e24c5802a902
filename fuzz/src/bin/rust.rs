//! The reader of `grammar!`, and all else that the macro asks of lr-core.

#![no_main]

use lr_core::__private::{Diagnostic, Source, has_errors, pack};
use lr_fuzz::MOST_PRODUCTIONS;
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(tokens) = String::from_utf8_lossy(bytes).parse() {
        compile(tokens);
    }
});

fn compile(tokens: TokenStream) {
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let source: Source = Source::read(tokens, &mut diagnostics);
    if let Some(lexer) = &source.lexer {
        lexer.pack();
        lexer.flow();
    }
    match &source.lowered.grammar {
        Some(grammar) if grammar.productions.len() > MOST_PRODUCTIONS => {}
        Some(grammar) => match source.table(&|place| place.start, &mut diagnostics) {
            _ if has_errors(&diagnostics) => {}
            Some(table) => drop(pack(grammar, &table, &source.lowered.effects(grammar))),
            None => panic!("there is neither a table nor an error"),
        },
        None => assert!(has_errors(&diagnostics), "there is neither a grammar nor an error"),
    }
    for place in lr_fuzz::places(&diagnostics) {
        assert!(place.start <= place.end && place.start <= source.spans.len(), "{place:?} is not among the tokens");
    }
}
