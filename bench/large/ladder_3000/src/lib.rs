//! Our parser for `ladder`, padded to 3,000 productions with statements that no input uses.

include!(concat!(env!("OUT_DIR"), "/parser.rs"));
