//! Warns of a `#[prec]` that does nothing, because its alternative ends in a rule that is reduced before it.
//!
//! Precedence chooses between finishing an alternative and going on with another that has read the same symbols. If no
//! alternative can go on after those symbols, there is nothing to choose.

use crate::grammar::{Grammar, Nonterminal, Production};
use crate::read::rust::{Alternative, Ast, TokenName};
use crate::support::{Diagnostic, Symbol};

pub fn report(ast: &Ast, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let written = ast.rules.iter().filter(|rule| rule.inline.is_none()).flat_map(|rule| &rule.alternatives);
    diagnostics.extend(written.filter_map(|alternative| warning(alternative, grammar)));
}

fn warning(alternative: &Alternative, grammar: &Grammar) -> Option<Diagnostic> {
    let level: &TokenName = alternative.precedence.as_ref()?;
    let own = grammar.productions.iter().filter(|production| alternative.place.contains(production.place));
    let mut inner: Option<&Nonterminal> = None;
    for production in own {
        let last: &Nonterminal = &grammar.nonterminals[production.rhs.last()?.nonterminal()?.index()];
        if last.is_made_up || grammar.productions.iter().any(|other| goes_on_after(other, &production.rhs)) {
            return None;
        }
        inner = Some(last);
    }
    let inner: &Nonterminal = inner?;
    let rule: &str = inner.name.split('<').next()?;
    let warning = Diagnostic::warning(alternative.attributes, format!("this `#[prec({level})]` does nothing"))
        .note(format!("it does not reach into `{}`, whose alternatives keep their own precedence", inner.name));
    Some(warning.help(format!("mark `{rule}` `#[inline]`, or move the attribute to its alternatives")))
}

/// Whether `production` may have more to read when the stack ends in `read`.
fn goes_on_after(production: &Production, read: &[Symbol]) -> bool {
    let rhs: &[Symbol] = &production.rhs;
    (1..rhs.len()).any(|dot| rhs[..dot].ends_with(read) || read.ends_with(&rhs[..dot]))
}
