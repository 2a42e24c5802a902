//! Our parser for the corpus's PostgreSQL grammar. Without the corpus, `PREPARE` is `None`.
// Some of its precedences settle no conflict, and the macro warns of that as a deprecation.
#![allow(deprecated)]

include!(concat!(env!("OUT_DIR"), "/parser.rs"));
