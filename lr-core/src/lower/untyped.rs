//! Warns of a rule that has no type, and so yields `()`, where another rule takes a value from it.

use super::names::Names;
use crate::read::rust::{Alternative, Code, Rule, Symbol, SymbolKind, Token, type_length};
use crate::support::{Diagnostic, Map, Place};
use proc_macro2::Delimiter;

/// What is worth asking of an `Option<()>` or a `Vec<()>`.
const COUNTING: [&str; 8] = ["len", "is_empty", "is_some", "is_none", "map", "map_or", "iter", "into_iter"];

pub fn report(names: &Names<'_>, diagnostics: &mut Vec<Diagnostic>) {
    // By the place of its name, each such rule and its first use.
    let mut found: Map<Place, (&Rule, Place)> = Map::default();
    for user in &names.ast.rules {
        for alternative in &user.alternatives {
            for symbol in valued(user, alternative) {
                if let Some(rule) = untyped_source(names, user, symbol) {
                    found.entry(rule.name.place).or_insert((rule, symbol.place));
                }
            }
        }
    }
    for (rule, used) in found.into_values() {
        let name: &str = &rule.name.text;
        let warning = Diagnostic::pitfall(rule.name.place, format!("`{name}` has no type, so its value is `()`"));
        diagnostics.push(
            warning.label(used, "its value is used").help(format!("give it a type, as in `{name}: Type {{ … }}`")),
        );
    }
}

/// The symbols of an alternative of `rule` that are surely meant to have a value.
fn valued<'a>(rule: &Rule, alternative: &'a Alternative) -> Vec<&'a Symbol> {
    let symbols = alternative.symbols.iter();
    let Some(action) = &alternative.action else {
        let is_unit = |rest: &[Token]| -> bool { rest[0].group(Delimiter::Parenthesis).is_some_and(<[_]>::is_empty) };
        let Some(ty) = rule.ty.as_ref().filter(|ty| !ty.any(&mut |rest| is_unit(rest))) else { return Vec::new() };
        let named: Vec<&Symbol> = without_literals(symbols.map(|(_, symbol)| symbol));
        let fields: usize = ty.0[0].group(Delimiter::Parenthesis).map_or(1, count_fields);
        return if named.len() == fields { named } else { Vec::new() };
    };
    let is_used = |pattern: &Code, symbol: &Symbol| -> bool {
        let Some(name) = pattern.0.last().and_then(Token::word).filter(|&name| name != "_") else { return false };
        let is_counted = |rest: &[Token]| -> bool {
            matches!(rest, [word, _, method, ..] if word.is_word(name) && COUNTING.iter().any(|known| method.is_word(known)))
        };
        let is_plain: bool = matches!(&symbol.kind, SymbolKind::Name(_, arguments) if arguments.is_empty());
        // In a rule with no type, `x:other => x` only passes `()` on.
        let is_passed_on: bool = rule.ty.is_none() && action.word().is_some();
        action.mentions(name) && !is_passed_on && (is_plain || !action.any(&mut |rest| is_counted(rest)))
    };
    let used = symbols.filter(|(pattern, symbol)| pattern.as_ref().is_some_and(|pattern| is_used(pattern, symbol)));
    used.map(|(_, symbol)| symbol).collect()
}

/// How many types a tuple has between its parentheses.
fn count_fields(mut inside: &[Token]) -> usize {
    let mut count: usize = 0;
    while !inside.is_empty() {
        inside = inside.get(type_length(inside, &|token| token.is_mark(',')) + 1..).unwrap_or_default();
        count += 1;
    }
    count
}

fn without_literals<'a>(symbols: impl Iterator<Item = &'a Symbol>) -> Vec<&'a Symbol> {
    symbols.filter(|symbol| !matches!(symbol.kind, SymbolKind::Literal(_))).collect()
}

/// The rule with no type that is all that `symbol`, which is in `user`, takes its value from.
fn untyped_source<'a>(names: &Names<'a>, user: &Rule, symbol: &Symbol) -> Option<&'a Rule> {
    let inner: &Symbol = match &symbol.kind {
        SymbolKind::Repeat(inner, _) => inner,
        SymbolKind::Group(choices) => match without_literals(choices.first()?.iter())[..] {
            [only] => only,
            _ => return None,
        },
        SymbolKind::Name(name, _) if user.parameters.iter().any(|parameter| parameter.text == name.text) => {
            return None;
        }
        SymbolKind::Name(name, arguments) => match names.rules.get(&*name.text).map(|&at| &names.ast.rules[at]) {
            Some(rule @ Rule { ty: None, .. }) => return Some(rule),
            Some(Rule { ty: Some(ty), parameters, .. }) => {
                arguments.get(parameters.iter().position(|parameter| ty.word() == Some(&parameter.text))?)?
            }
            None => arguments.first().filter(|_| &*name.text != "spanned")?,
        },
        SymbolKind::Literal(_) | SymbolKind::Broken => return None,
    };
    untyped_source(names, user, inner)
}
