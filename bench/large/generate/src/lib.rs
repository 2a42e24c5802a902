//! Writes the large grammars, for build scripts. It does not use lr-core, so a change there reruns no build script.
//!
//! A parser of ours is written to `$OUT_DIR/parser.rs`. It has a token enum `Tok` of its own, as a user's would, a
//! function `parse`, and `PREPARE`, which converts an input to those tokens ahead of the timing.

mod padding;
mod real;
mod yacc;

pub use real::{C11, POSTGRESQL, Real};

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Writes our parser for `ladder`, padded to this many productions.
pub fn padded(productions: usize) -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    write(&(padding::ladder(productions) + &entry_points("common::LadderTok", "Ladder::stmts")))
}

/// Writes our parser for a grammar of the corpus, and `TERMINALS`, the name of each kind of token.
pub fn real(grammar: &Real) -> io::Result<()> {
    const ABSENT: &str = "pub const TERMINALS: &[&str] = &[];\n\
                          pub const PREPARE: Option<common::Prepare<common::Token>> = None;\n";
    write(&grammar.for_lr()?.map_or(ABSENT.into(), |text| text + &entry_points("common::Token", "Real::start")))
}

/// The folder that `LR_CORPUS` names, or else `../shared/corpus` beside the repository.
pub fn corpus() -> PathBuf {
    let beside: PathBuf = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../../shared/corpus");
    env::var_os("LR_CORPUS").map_or(beside, PathBuf::from)
}

fn entry_points(token: &str, entry: &str) -> String {
    format!(
        "
pub fn parse(tokens: &[Tok]) -> Option<i64> {{
    {entry}().parse(tokens.iter().copied()).ok()
}}

pub const PREPARE: Option<common::Prepare<{token}>> = Some(|tokens| {{
    let tokens: Vec<Tok> = tokens.iter().map(|&token| Tok::from(token)).collect();
    Box::new(move || parse(&tokens))
}});
"
    )
}

fn write(text: &str) -> io::Result<()> {
    let folder: PathBuf = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?.into();
    fs::write(folder.join("parser.rs"), text)
}

/// The checksum of a production, as an expression of both Rust and C.
fn checksum(tag: usize, values: &[String]) -> String {
    match values {
        [] => tag.to_string(),
        [only] => format!("mix({tag}, {only}, 0)"),
        [first, rest @ ..] => rest.iter().fold(first.clone(), |sum, value| format!("mix({tag}, {sum}, {value})")),
    }
}
