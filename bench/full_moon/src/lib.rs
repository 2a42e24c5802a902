//! The Lua parser of the `full_moon` crate, whose tree keeps every comment and space.

/// Builds and drops the tree of `code`, and counts the statements at its top level. `None` is a syntax error.
pub fn statements(code: &str) -> Option<usize> {
    let tree: full_moon::ast::Ast = full_moon::parse(code).ok()?;
    Some(tree.nodes().stmts().count() + usize::from(tree.nodes().last_stmt().is_some()))
}
