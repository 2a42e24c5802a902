//! The reader of `grammar!`, and all else that the macro asks of lr-core.

#![no_main]

use lr_core::__private::{Compiled, Conflicts, Input, Options, Source, Stage, compile, has_errors};
use lr_fuzz::MOST_PRODUCTIONS;
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(tokens) = String::from_utf8_lossy(bytes).parse() {
        check(tokens);
    }
    lr_fuzz::forget_spans();
});

fn check(tokens: TokenStream) {
    let source: Source = Source::read(tokens.clone(), &mut Vec::new());
    if let Some(lexer) = &source.lexer {
        lexer.pack();
        lexer.flow();
    }
    let is_large: bool = source.lowered.grammar.is_some_and(|grammar| grammar.productions.len() > MOST_PRODUCTIONS);
    let until: Stage = if is_large { Stage::Read } else { Stage::Pack };
    let options = Options { conflicts: Conflicts::Refuse, ..Options::until(until) };
    let Compiled { packed, diagnostics, .. } = compile(Input::Rust(tokens), &options);
    assert!(is_large || packed.is_some() || has_errors(&diagnostics), "there is neither a table nor an error");
    for place in lr_fuzz::places(&diagnostics) {
        assert!(place.start <= place.end && place.start <= source.spans.len(), "{place:?} is not among the tokens");
    }
}
