//! Warns of a `#[prec]` that does nothing, because its alternative ends in a rule that is reduced before it.

use crate::grammar::{Grammar, Nonterminal};
use crate::read::rust::{Alternative, Ast, TokenName};
use crate::support::Diagnostic;

pub fn report(ast: &Ast, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let written = ast.rules.iter().filter(|rule| rule.inline.is_none()).flat_map(|rule| &rule.alternatives);
    diagnostics.extend(written.filter_map(|alternative| warning(alternative, grammar)));
}

fn warning(alternative: &Alternative, grammar: &Grammar) -> Option<Diagnostic> {
    let level: &TokenName = alternative.precedence.as_ref()?;
    let own = grammar.productions.iter().filter(|production| alternative.place.contains(production.place));
    let mut inner: Option<&Nonterminal> = None;
    for production in own {
        inner = Some(grammar.uncontested_end(production).filter(|last| !last.is_made_up)?);
    }
    let inner: &Nonterminal = inner?;
    let rule: &str = inner.name.split('<').next()?;
    let warning = Diagnostic::warning(alternative.attributes, format!("this `#[prec({level})]` does nothing"))
        .note(format!("it does not reach into `{}`, whose alternatives keep their own precedence", inner.name));
    Some(warning.help(format!("mark `{rule}` `#[inline]`, or move the attribute to its alternatives")))
}
