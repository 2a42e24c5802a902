//! Puts actions into the form that `grammar!` has.
//!
//! Afterwards no action has a `<>`, and an alternative with an action binds just what that uses.

use super::ast::{Action, Alternative, Binding, File, Kind, Part, Rule, Symbol, Terminal, Text, selected, tuple};
use super::returns;
use super::rust::{fresh, leaves, substitute, variables, words};
use super::version::{VALUE_EACH, Versions};
use crate::naming::{camel, identifier};
use heck::ToSnakeCase;
use lr_core::__private::Diagnostic;
use unicode_ident::is_xid_start;

/// Rewrites every action of `file`, which is written for one of `versions`.
pub fn rewrite(file: &mut File, versions: &Versions, errors: &mut Vec<Diagnostic>) {
    let reads_text: bool = file.external_tokens().is_none();
    let all = file.rules.iter_mut().flat_map(|Rule { ty, parameters, alternatives, .. }| {
        // An action cannot name the type of a parameter.
        let ty: Option<String> = ty.as_ref().map(|ty| substitute(ty, parameters, &vec!["_".into(); parameters.len()]));
        alternatives.iter_mut().map(move |alternative| (alternative, ty.clone()))
    });
    for (alternative, ty) in all {
        let count: usize = selected(&alternative.parts).into_iter().filter(|&is_selected| is_selected).count();
        let is_default = |action: &mut Action| -> bool {
            !action.is_fallible && action.code.text == if count == 1 { "<>" } else { "(<>)" }
        };
        alternative.action.take_if(is_default);
        let Alternative { parts, action: Some(Action { code, is_fallible }), .. } = alternative else { continue };
        if leaves(&code.text).is_none() {
            errors.push(Diagnostic::error(
                code.place,
                "this is not Rust: a bracket is unmatched, or a character is stray",
            ));
            continue;
        }
        if code.text.is_empty() {
            code.text = "()".into();
        }
        if code.text.contains("<>") {
            errors.extend(fill_in(parts, code, reads_text, versions));
        }
        let used: Vec<String> = variables(&code.text);
        for Part { binding, .. } in parts {
            let is_used =
                |pattern: &str| words(pattern).any(|(_, name)| name != "mut" && used.iter().any(|it| it == name));
            if !matches!(binding, Binding::Named(pattern) if pattern != "_" && is_used(pattern)) {
                *binding = Binding::None;
            }
        }
        code.text =
            if *is_fallible { returns::fallible(&code.text) } else { returns::infallible(&code.text, ty.as_deref()) };
    }
}

/// Gives `alternative`, which has no action, the one that LALRPOP would.
pub fn spell_default(alternative: &mut Alternative, reads_text: bool) {
    let text: String = tuple(&name_selected(&mut alternative.parts, "", reads_text));
    alternative.action = Some(Action { code: Text { text, place: alternative.place }, is_fallible: false });
}

/// Replaces each `<>` with all the selected values, or with one each if they are unnamed, as many, and the version does so.
fn fill_in(parts: &mut [Part], code: &mut Text, reads_text: bool, versions: &Versions) -> Option<Diagnostic> {
    let has_names: bool = parts.iter().any(|part| matches!(part.binding, Binding::Named(_)));
    let values: Vec<String> = name_selected(parts, &code.text, reads_text);
    let count: usize = code.text.matches("<>").count();
    if has_names || count == 1 || values.len() <= 1 || !versions.has(&VALUE_EACH) {
        code.text = code.text.replace("<>", &values.join(", "));
    } else if count == values.len() {
        values.iter().for_each(|value| code.text = code.text.replacen("<>", value, 1));
        return versions.doubt(&VALUE_EACH, code.place, "each `<>` stood for all the values, and not for one");
    } else {
        let message: String = format!("this has {count} `<>` for {} values", values.len());
        return Some(Diagnostic::error(code.place, message).help("name the symbols, as in `<a:X>`"));
    }
    None
}

/// Binds each selected part, with a name that `code` does not have. Returns an expression for each.
fn name_selected(parts: &mut [Part], code: &str, reads_text: bool) -> Vec<String> {
    let are_selected: Vec<bool> = selected(parts);
    let used: Vec<String> = variables(code);
    let mut values: Vec<String> = Vec::new();
    for (part, _) in parts.iter_mut().zip(are_selected).filter(|&(_, is_selected)| is_selected) {
        if let Binding::Named(pattern) = &part.binding {
            values.push(pattern.replace("(mut ", "(").replace(" mut ", " ").trim_start_matches("mut ").into());
        } else {
            let is_taken = |name: &str| -> bool { used.iter().chain(&values).any(|it| it == name) };
            let short: String = variable(&part.symbol, reads_text);
            let wanted: String = if is_taken(&short) { full_name(&part.symbol, reads_text) } else { short };
            let name: String = fresh(&wanted, is_taken);
            part.binding = Binding::Named(name.clone());
            values.push(name);
        }
    }
    values
}

/// What to call the value of `symbol`, in one word.
pub fn variable(symbol: &Symbol, reads_text: bool) -> String {
    let name: String = full_name(symbol, reads_text);
    name.rsplit('_').find(|word| word.starts_with(is_xid_start)).unwrap_or("value").into()
}

/// What to call the value of `symbol`, in all the words of its name.
fn full_name(symbol: &Symbol, reads_text: bool) -> String {
    let name: String = match &symbol.kind {
        Kind::Terminal(Terminal::Quoted(_) | Terminal::Regex(_)) if reads_text => "text".into(),
        Kind::Terminal(Terminal::Quoted(text)) => camel(text, true, "Token"),
        Kind::Rule(_, arguments) if !arguments.is_empty() => "value".into(),
        Kind::Rule(name, _) | Kind::Parameter(name) | Kind::Terminal(Terminal::Bare(name)) => identifier(name),
        Kind::Repeat(inner, '?') => full_name(inner, reads_text),
        Kind::Repeat(..) => "items".into(),
        Kind::Location(_) | Kind::Position(_) => "location".into(),
        Kind::Error => "recovered".into(),
        Kind::Group(_) | Kind::Terminal(_) => "value".into(),
    };
    Some(name.to_snake_case()).filter(|name| name.starts_with(is_xid_start)).unwrap_or_else(|| "value".into())
}
