//! `#[when(Mode = "all")]`, which keeps an alternative only for some arguments of its rule.

use super::ast::{Condition, Name, Text};
use super::cursor::Cursor;
use super::symbols::literal;
use super::token::Token;
use crate::support::Diagnostic;

impl Condition {
    pub(super) fn read(cursor: &mut Cursor<'_>) -> Option<Self> {
        const FORM: &str = r#"write `#[when(Mode = "all")]` or `#[when(Mode != "all")]`"#;
        let parameter: Name = cursor.name("a parameter of the rule")?;
        let equals: bool = !cursor.eat("!=");
        if equals && cursor.at("==") {
            return cursor.fail(Diagnostic::error(cursor.place(), "a condition has `=`, not `==`").help(FORM));
        } else if equals && !cursor.eat("=") {
            return cursor.fail(cursor.expected("`=` or `!=`").help(FORM));
        } else if !cursor.sees(0, Token::is_literal) {
            return cursor.fail(cursor.expected("a literal").help(FORM));
        }
        let literal: Text = literal(cursor)?;
        if !cursor.rest.is_empty() {
            return cursor.fail(cursor.expected("nothing more").help("give each condition a `#[when]` of its own"));
        }
        Some(Self { parameter, equals, literal })
    }
}
