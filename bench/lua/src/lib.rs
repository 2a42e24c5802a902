//! The parser of examples/lua.

#[path = "../../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../../examples/lua/text.rs"]
mod text;
#[path = "../../../examples/lua/tree.rs"]
mod tree;

use bumpalo::Bump;
use tree::{Block, StatKind};

/// Builds and drops the tree of `code` in a new arena, and counts the statements at its top level, less any `;`.
/// `None` is a syntax error.
pub fn statements(code: &str) -> Option<usize> {
    let arena: Bump = Bump::new();
    let chunk: Block<'_> = grammar::Lua::chunk(&arena).parse(code.as_bytes()).ok()?;
    Some(std::hint::black_box(chunk).iter().filter(|stat| !matches!(stat.kind, StatKind::Empty)).count())
}
