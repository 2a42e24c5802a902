//! The reader of Yacc files.

#![no_main]

use lr_core::__private::conflict::Notation;
use lr_core::__private::{Compiled, Input, Options, Stage, compile};
use std::borrow::Cow;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text: Cow<'_, str> = String::from_utf8_lossy(bytes);
    let Compiled { bnf, diagnostics, .. } = compile(Input::Yacc(&text), &Options::until(Stage::Read));
    lr_fuzz::follow(&text, Notation::Yacc, bnf, diagnostics);
});
