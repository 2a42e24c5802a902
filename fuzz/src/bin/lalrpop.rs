//! The reader of LALRPOP files, and the import.

#![no_main]

use lr_cli::input::Input;
use lr_cli::{document, lalrpop};
use lr_core::__private::{Input as Text, Options, Stage, compile};
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(Input::verbatim("g.lalrpop".into(), String::from_utf8_lossy(bytes).replace('\r', "\n")));
    lr_fuzz::forget_spans();
});

fn check(mut input: Input) {
    // This is how every other command reads it, and is quick. Only a small grammar goes on to its table.
    let Ok(body) = lalrpop::body(&mut input) else { return };
    let size = |(grammar, _): (lr_core::__private::Grammar, _)| -> usize { grammar.productions.len() };
    if compile(Text::Rust(body), &Options::until(Stage::Read)).bnf.map_or(0, size) > lr_fuzz::MOST_PRODUCTIONS {
        return;
    }
    for version in [None, Some(19)] {
        if let Ok(output) = lalrpop::import(&input, version, true) {
            let found: Result<TokenStream, _> = document::rust::find(&Input::verbatim("g.rs".into(), output), None);
            assert!(found.is_ok(), "the output is not Rust tokens with one `grammar!`");
        }
    }
}
