//! Parses Python 3.11 into a typed tree, and prints it back. docs/python.md describes it, and `program.rs` runs it.

mod builder;
mod checks;
mod fstring;
mod grammar;
mod print;
mod report;
mod strings;
mod tokens;
pub mod tree;

pub use builder::{Builder, Fault};
pub use bumpalo::Bump;
pub use grammar::Python;
pub use print::print;

use lr_runtime::{Recovered, Span};
use tree::Block;

/// A file less its byte-order mark, which CPython's columns leave out. Of two, both stay, and the second is an error.
pub fn code(file: &str) -> &str {
    file.strip_prefix('\u{feff}').filter(|code| !code.starts_with('\u{feff}')).unwrap_or(file)
}

/// The tree of `source`, if it has no fault.
pub fn parse<'a>(arena: &'a Bump, source: &'a str) -> Option<Block<'a>> {
    let tree: Builder<'a> = start(arena, source);
    let module: Block<'a> = Python::file(&tree).parse(source).ok()?;
    tree.faults.into_inner().is_empty().then_some(module)
}

/// The tree of `source` as it was repaired, and every fault in order. There is no tree only if it is nested too deeply.
pub fn recover<'a>(arena: &'a Bump, source: &'a str) -> (Option<Block<'a>>, Vec<Fault>) {
    let tree: Builder<'a> = start(arena, source);
    let Recovered { value, errors } = Python::file(&tree).recover(source);
    (value, report::merge(source, &errors, tree.faults.into_inner()))
}

/// A builder for `source`. A null is a fault even in a string or a comment.
fn start<'a>(arena: &'a Bump, source: &str) -> Builder<'a> {
    let tree: Builder<'a> = Builder::new(arena, 0);
    if let Some(at) = memchr::memchr(0, source.as_bytes()) {
        tree.fault(Span::from(at..at + 1), "source code cannot hold a null character");
    }
    tree
}
