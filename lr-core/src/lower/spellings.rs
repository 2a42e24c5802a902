//! Warns of a bare literal that takes on the look-ahead of a named token, where the rules seem to mean two tokens.

use super::terminals::Terminals;
use crate::read::rust::{Ast, Declaration, TokenName};
use crate::support::Diagnostic;

pub fn report(ast: &Ast, terminals: &Terminals, diagnostics: &mut Vec<Diagnostic>) {
    for declaration in ast.tokens.declarations.iter().filter(|declaration| declaration.looks_ahead()) {
        let Declaration { name: Some(TokenName::Name(name)), text: Some(text), .. } = declaration else { continue };
        let (name, literal): (&str, String) = (&name.text, text.to_string());
        if terminals.all(&literal) == terminals.all(name)
            && ast.first_use(name, &|_| true).is_some()
            && let Some(place) = ast.first_use(&literal, &|_| true)
        {
            diagnostics.push(
                Diagnostic::pitfall(place, format!("`{literal}` stands for `{name}`, and so has its look-ahead"))
                    .label(text.place, format!("`{name}` is defined"))
                    .help(format!("to make it a token of its own, list `{literal}` beside `{name}` in `tokens`"))
                    .help(format!("if the two are one token, write `{name}` here")),
            );
        }
    }
}
