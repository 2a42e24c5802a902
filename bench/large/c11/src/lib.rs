//! Our parser for the corpus's C11 grammar. Without the corpus, `PREPARE` is `None`.

include!(concat!(env!("OUT_DIR"), "/parser.rs"));
