//! The reader of Yacc files.

#![no_main]

use lr_core::__private::conflict::Notation;
use lr_core::__private::syntax::yacc;
use lr_core::__private::{Diagnostic, Grammar, Settings};
use std::borrow::Cow;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text: Cow<'_, str> = String::from_utf8_lossy(bytes);
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let read: Option<(Grammar, Settings)> = yacc::read(&text, &mut diagnostics);
    lr_fuzz::follow(&text, Notation::Yacc, read, diagnostics);
});
