//! The `grammar!` macro.

#[expect(dead_code, reason = "the macro does not call it yet")]
mod lexer;
