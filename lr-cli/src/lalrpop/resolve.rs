//! Says what each name is, and refuses what LALRPOP would refuse or `grammar!` has no form for.
//!
//! Afterwards every [`Kind::Rule`] names a rule and has as many arguments as that has parameters.

use super::ast::{Alternative, Attribute, Binding, File, Kind, Part, Rule, Symbol, Terminal, Text};
use crate::render::plural;
use lr_core::__private::lower::MAX_SYMBOLS;
use lr_core::__private::{Diagnostic, Place};
use std::collections::{BTreeMap, HashSet};

/// They choose how LALRPOP writes its parser, and change no result.
const GRAMMAR_ATTRIBUTES: [&str; 4] = ["LALR", "table_driven", "recursive_ascent", "test_all"];

/// Each lint level, and the nearest that a `grammar!` takes. What a lint finds in its code differs, so none is expected.
const LINT_LEVELS: [(&str, &str); 5] =
    [("allow", "allow"), ("warn", "warn"), ("deny", "deny"), ("forbid", "deny"), ("expect", "allow")];

pub fn resolve(file: &mut File, errors: &mut Vec<Diagnostic>) {
    check_items(file, errors);
    for Text { text, place } in &mut file.module_attributes {
        let name: &str = text["#![".len()..].split('(').next().unwrap_or_default();
        if let Some((written, level)) = LINT_LEVELS.iter().find(|(written, _)| *written == name.trim()) {
            *text = text.replacen(written, level, 1);
        } else {
            errors.push(Diagnostic::error(
                *place,
                "only lint levels can be carried over; put this on the module instead",
            ));
        }
    }
    let conversions = file.external_tokens().into_iter().flat_map(|(_, conversions)| conversions);
    let entries = file.matches.iter().flat_map(|block| block.tiers.concat()).filter_map(|entry| entry.terminal);
    let mut scope = Scope {
        rules: BTreeMap::new(),
        terminals: conversions.map(|conversion| conversion.terminal.clone()).chain(entries).collect(),
        has_locations: file.external_tokens().is_none() || file.associated("Location").is_some(),
    };
    for rule in &file.rules {
        let Rule { name, parameters, attributes, .. } = rule;
        let is_conditional: bool = attributes.iter().any(Attribute::is_cfg);
        let first: Option<usize> = scope.rules.insert(name.text.clone(), parameters.len());
        if first.is_some_and(|count| !is_conditional || count != parameters.len())
            || scope.terminals.contains(&Terminal::Bare(name.text.clone()))
        {
            errors.push(Diagnostic::error(name.place, format!("`{}` is defined twice", name.text)));
        }
        if rule.is_public() && !parameters.is_empty() {
            errors.push(Diagnostic::error(name.place, "a macro cannot be `pub`"));
        }
        check_attributes(attributes, &["inline", "cfg"], errors);
    }
    for Rule { parameters, alternatives, .. } in &mut file.rules {
        for alternative in alternatives {
            check_alternative(alternative, parameters, errors);
            for part in &mut alternative.parts {
                part.symbol.change_all(&mut |symbol| errors.extend(scope.resolve(symbol, parameters)));
            }
        }
    }
}

struct Scope {
    /// How many parameters each rule has.
    rules: BTreeMap<String, usize>,
    terminals: HashSet<Terminal>,
    has_locations: bool,
}

impl Scope {
    /// Resolves `symbol`, but not what is inside it. Returns any mistake.
    fn resolve(&self, symbol: &mut Symbol, parameters: &[String]) -> Option<Diagnostic> {
        let error = |message: String| -> Diagnostic { Diagnostic::error(symbol.place, message) };
        match &symbol.kind {
            Kind::Rule(name, arguments) if arguments.is_empty() && parameters.contains(name) => {
                symbol.kind = Kind::Parameter(name.clone());
            }
            Kind::Rule(name, arguments) => match self.rules.get(name) {
                Some(&count) if count == arguments.len() => {}
                Some(&count) => {
                    return Some(error(format!(
                        "`{name}` takes {}, not {}",
                        plural(count, "argument"),
                        arguments.len()
                    )));
                }
                None if arguments.is_empty() && self.terminals.contains(&Terminal::Bare(name.clone())) => {
                    symbol.kind = Kind::Terminal(Terminal::Bare(name.clone()));
                }
                None => {
                    let known = self.rules.keys().map(String::as_str);
                    return Some(error(format!("`{name}` is not defined")).suggest(name, known));
                }
            },
            Kind::Group(parts) if parts.iter().any(is_named) => {
                return Some(error("a symbol inside a group cannot be named".into()));
            }
            Kind::Location(_) if !self.has_locations => {
                return Some(error("this needs a `type Location` in `extern`".into()));
            }
            _ => {}
        }
        None
    }
}

fn is_named(part: &Part) -> bool {
    matches!(part.binding, Binding::Named(_))
}

fn check_items(file: &File, errors: &mut Vec<Diagnostic>) {
    let mut refuse = |place: Place, message: &str| errors.push(Diagnostic::error(place, message));
    file.externs.iter().skip(1).for_each(|block| refuse(block.place, "there is an `extern` already"));
    file.matches.iter().skip(1).for_each(|block| refuse(block.place, "there is a `match` already"));
    if let (Some(_), Some(block)) = (file.external_tokens(), file.matches.first()) {
        refuse(block.place, "a grammar whose `extern` has an `enum` cannot have a `match`");
    }
    for (name, _) in file.externs.iter().flat_map(|block| &block.types) {
        if !matches!(&*name.text, "Location" | "Error") {
            refuse(name.place, "expected `Location` or `Error`");
        }
    }
    if !file.rules.iter().any(Rule::is_public) {
        refuse(file.header.place, "this grammar has no `pub` rule");
    }
    check_attributes(&file.header.attributes, &GRAMMAR_ATTRIBUTES, errors);
    for conversion in file.external_tokens().into_iter().flat_map(|(_, conversions)| conversions) {
        check_attributes(&conversion.attributes, &["cfg"], errors);
    }
}

fn check_alternative(alternative: &Alternative, parameters: &[String], errors: &mut Vec<Diagnostic>) {
    let Alternative { attributes, parts, conditions, .. } = alternative;
    check_attributes(attributes, &["precedence", "assoc", "cfg"], errors);
    let groups = alternative.symbols().filter_map(|symbol| match &symbol.kind {
        Kind::Group(parts) => Some(parts),
        _ => None,
    });
    for Part { symbol, .. } in groups.chain([parts]).filter_map(|parts| parts.get(MAX_SYMBOLS)) {
        errors
            .push(Diagnostic::error(symbol.place, format!("this passes the limit of {MAX_SYMBOLS} symbols in a row")));
    }
    if parts.iter().any(is_named)
        && let Some(part) = parts.iter().find(|part| part.binding == Binding::Chosen)
    {
        errors.push(Diagnostic::error(part.symbol.place, "this needs a name, since another symbol here has one"));
    }
    for name in conditions.iter().map(|condition| &condition.parameter).filter(|name| !parameters.contains(&name.text))
    {
        errors.push(Diagnostic::error(name.place, format!("`{}` is not a parameter of this rule", name.text)));
    }
}

fn check_attributes(attributes: &[Attribute], known: &[&str], errors: &mut Vec<Diagnostic>) {
    for attribute @ Attribute { name, arguments, .. } in attributes {
        if !known.contains(&&*name.text) {
            let error = Diagnostic::error(name.place, format!("`#[{}]` has no meaning here", name.text));
            errors.push(error.suggest(&name.text, known.iter().copied()));
        } else if attribute.is_cfg() && !matches!(arguments.as_deref(), Some([only]) if tests_features(only)) {
            let error =
                Diagnostic::error(name.place, format!("`#[{attribute}]` would not mean what it does in LALRPOP"));
            errors.push(
                error.note("LALRPOP knows only `feature = \"…\"`, `not`, `all` and `any`, and takes the rest as false"),
            );
        }
    }
}

fn tests_features(predicate: &Attribute) -> bool {
    match (&*predicate.name.text, &predicate.arguments) {
        ("not" | "all" | "any", Some(arguments)) => arguments.iter().all(tests_features),
        (name, _) => name == "feature" && predicate.value.is_some(),
    }
}
