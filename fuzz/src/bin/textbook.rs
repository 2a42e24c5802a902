//! The reader of textbook notation. The length of the input picks `--symbols` and the algorithm.

#![no_main]

use lr_core::__private::conflict::Notation;
use lr_core::__private::syntax::textbook::{Reading, Symbols, read};
use lr_core::Algorithm;
use std::borrow::Cow;

const SYMBOLS: [Option<Symbols>; 4] = [None, None, Some(Symbols::Words), Some(Symbols::Letters)];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text: Cow<'_, str> = String::from_utf8_lossy(bytes);
    let Reading { grammar: mut bnf, diagnostics, notes, .. } = read(&text, SYMBOLS[bytes.len() % SYMBOLS.len()]);
    for note in notes {
        assert!(text.get(note.place.start..note.place.end).is_some(), "{note:?} is not at a stretch of the text");
    }
    if let Some((_, settings)) = &mut bnf {
        settings.algorithm = Algorithm::ALL[bytes.len() % Algorithm::ALL.len()];
    }
    lr_fuzz::follow(&text, Notation::Textbook, bnf, diagnostics);
});
