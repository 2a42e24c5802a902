//! `#[when(Mode = "all")]` and `#[when(In)]`, which keep an alternative only for some arguments or flags of its rule.

use super::ast::{Condition, Flag, Name, Text};
use super::cursor::Cursor;
use super::symbols::literal;
use super::token::Token;
use crate::support::Diagnostic;
use proc_macro2::Delimiter;

const FORM: &str = r#"write `#[when(Mode = "all")]` or `#[when(Mode != "all")]`"#;

impl Condition {
    pub(super) fn read(cursor: &mut Cursor<'_>) -> Option<Self> {
        let name: Name = cursor.name("a flag, or a parameter of the rule")?;
        let condition: Self = if cursor.rest.is_empty() || cursor.at(",") {
            Self::Flag(Flag { name, is_on: true })
        } else if let Some(inside) = cursor.eat_group(Delimiter::Parenthesis) {
            if &*name.text != "not" {
                let problem = Diagnostic::error(name.place, format!("`#[when]` has no `{}`", name.text));
                return cursor
                    .fail(problem.help("write `#[when(Flag)]` or `#[when(not(Flag))]`; of several, all must hold"));
            }
            let mut inner: Cursor<'_> = cursor.enter(inside);
            let name: Name = inner.name("a flag")?;
            if !inner.rest.is_empty() {
                return inner
                    .fail(inner.expected("nothing more").help("`not` takes one flag; for a parameter, write `!=`"));
            }
            Self::Flag(Flag { name, is_on: false })
        } else {
            comparison(cursor, name)?
        };
        if !cursor.rest.is_empty() {
            return cursor.fail(cursor.expected("nothing more").help("give each condition a `#[when]` of its own"));
        }
        Some(condition)
    }
}

/// Reads what follows the name of a `parameter`.
fn comparison(cursor: &mut Cursor<'_>, parameter: Name) -> Option<Condition> {
    let equals: bool = !cursor.eat("!=");
    if equals && cursor.at("==") {
        return cursor.fail(Diagnostic::error(cursor.place(), "a condition has `=`, not `==`").help(FORM));
    } else if equals && !cursor.eat("=") {
        return cursor.fail(cursor.expected("`=` or `!=`").help(FORM));
    }
    let mut literals: Vec<Text> = Vec::new();
    while literals.is_empty() || cursor.eat("|") {
        if !cursor.sees(0, Token::is_literal) {
            return cursor.fail(cursor.expected("a literal").help(FORM));
        }
        literals.push(literal(cursor)?);
    }
    Some(Condition::Argument { parameter, equals, literals })
}
