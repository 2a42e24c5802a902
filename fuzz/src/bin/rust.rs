//! The reader of `grammar!`, and all else that the macro asks of lr-core.

#![no_main]

use lr_core::__private::{Diagnostic, Source, compile, has_errors};
use lr_fuzz::MOST_PRODUCTIONS;
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(tokens) = String::from_utf8_lossy(bytes).parse() {
        check(tokens);
    }
    lr_fuzz::forget_spans();
});

fn check(tokens: TokenStream) {
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let source = Source::read(tokens, &mut diagnostics);
    if let Some(lexer) = &source.lexer {
        lexer.pack();
        lexer.flow();
    }
    if source.lowered.grammar.as_ref().is_none_or(|grammar| grammar.productions.len() <= MOST_PRODUCTIONS) {
        let is_compiled: bool = compile(&source, &|_| 1, &mut diagnostics).is_some();
        assert!(is_compiled || has_errors(&diagnostics), "there is neither a table nor an error");
    }
    for place in lr_fuzz::places(&diagnostics) {
        assert!(place.start <= place.end && place.start <= source.spans.len(), "{place:?} is not among the tokens");
    }
}
