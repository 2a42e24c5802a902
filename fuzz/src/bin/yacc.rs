//! The reader of Yacc files.

#![no_main]

use lr_core::__private::conflict::Notation;
use lr_core::__private::{Diagnostic, syntax::yacc};
use std::borrow::Cow;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text: Cow<'_, str> = String::from_utf8_lossy(bytes);
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let bnf = yacc::read(&text, &mut diagnostics);
    lr_fuzz::follow(&text, Notation::Yacc, bnf, diagnostics);
});
