//! The reader of LALRPOP files, and the import.

#![no_main]

use lr_cli::input::Input;
use lr_cli::invocations;
use lr_cli::lalrpop::{self, Package, Versions};
use lr_core::__private::Source;
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(Input::verbatim("g.lalrpop".into(), String::from_utf8_lossy(bytes).replace('\r', "\n")));
    lr_fuzz::forget_spans();
});

fn check(mut input: Input) {
    // This is how every other command reads it, and is quick. Only a small grammar goes on to its table.
    let Ok(body) = lalrpop::body(&mut input) else { return };
    let grammar = Source::read(body, &mut Vec::new()).lowered.grammar;
    if grammar.is_some_and(|grammar| grammar.productions.len() > lr_fuzz::MOST_PRODUCTIONS) {
        return;
    }
    for versions in [Versions::default(), Versions::new("0.19".parse().ok(), Vec::new())] {
        if let Ok(output) = lalrpop::import(&input, &Package { versions, ..Package::default() }, true) {
            let found: Result<TokenStream, _> = invocations::find(&Input::verbatim("g.rs".into(), output), None);
            assert!(found.is_ok(), "the output is not Rust tokens with one `grammar!`");
        }
    }
}
