//! `#[when]`: checks the conditions, and finds the literals that only choose among alternatives and so are no tokens.

use crate::read::rust::{Alternative, Ast, Condition, Rule, Symbol, SymbolKind};
use crate::support::{Diagnostic, Map, Place, Set};

/// The index of a rule, and of one of its parameters.
type Parameter = (usize, usize);

/// An error for each condition of `rule` that names no parameter of it.
pub fn check(rule: &Rule) -> impl Iterator<Item = Diagnostic> {
    let known = rule.parameters.iter().map(|parameter| &*parameter.text);
    let conditions = rule.alternatives.iter().flat_map(|alternative| &alternative.conditions);
    conditions.filter_map(Condition::parameter).filter_map(move |parameter| {
        let message: String = format!("`{}` has no parameter `{}`", rule.name.text, parameter.text);
        let problem: Diagnostic = Diagnostic::error(parameter.place, message);
        if rule.parameters.is_empty() {
            return Some(problem.help(format!("declare it, as in `{}<{}>`", rule.name.text, parameter.text)));
        }
        known.clone().all(|name| *name != *parameter.text).then(|| problem.suggest(&parameter.text, known.clone()))
    })
}

/// The places of the literals that are passed to rules, and there at most compared. `rules` has their indices.
pub fn only_compared(ast: &Ast, rules: &Map<&str, usize>) -> Set<Place> {
    // Only `tokens for` refuses a literal that is no token, and `#[cfg]` may have removed the last condition on it.
    let mut alternatives = ast.rules.iter().flat_map(|rule| &rule.alternatives);
    if ast.tokens.external.is_none() && alternatives.all(|alternative| alternative.conditions.is_empty()) {
        return Set::default();
    }
    let mut passed: Map<Place, Parameter> = Map::default();
    let mut literals: Map<(Parameter, String), Vec<Place>> = Map::default();
    for alternative in ast.rules.iter().flat_map(|rule| &rule.alternatives) {
        walk(alternative, &mut |symbol| {
            let SymbolKind::Name(name, arguments) = &symbol.kind else { return };
            let Some(&rule) = rules.get(&*name.text) else { return };
            for (index, argument) in arguments.iter().enumerate().take(ast.rules[rule].parameters.len()) {
                passed.insert(argument.place, (rule, index));
                if let SymbolKind::Literal(text) = &argument.kind {
                    literals.entry(((rule, index), text.to_string())).or_default().push(argument.place);
                }
            }
        });
    }
    let found = literals.iter().filter(|((to, literal), _)| !is_matched(ast, &passed, *to, literal));
    found.flat_map(|(_, places)| places).copied().collect()
}

/// Whether a `literal` is used as a symbol by the parameter `first`, or by any that it is `passed` on to.
fn is_matched(ast: &Ast, passed: &Map<Place, Parameter>, first: Parameter, literal: &str) -> bool {
    let mut seen: Set<Parameter> = Set::from_iter([first]);
    let mut work: Vec<Parameter> = vec![first];
    let mut is_matched: bool = false;
    while let Some((rule, index)) = work.pop() {
        let parameter: &str = &ast.rules[rule].parameters[index].text;
        for alternative in &ast.rules[rule].alternatives {
            if !alternative.conditions.iter().all(|condition| condition.allows(parameter, literal)) {
                continue;
            }
            walk(alternative, &mut |symbol| {
                if matches!(&symbol.kind, SymbolKind::Name(name, _) if &*name.text == parameter) {
                    let next: Option<Parameter> = passed.get(&symbol.place).copied();
                    is_matched |= next.is_none();
                    work.extend(next.filter(|&next| seen.insert(next)));
                }
            });
        }
    }
    is_matched
}

fn walk<'a>(alternative: &'a Alternative, visit: &mut dyn FnMut(&'a Symbol)) {
    alternative.symbols.iter().for_each(|(_, symbol)| symbol.walk(visit));
}

/// A warning for each alternative that is not among those `kept`, although others of its rule are.
pub fn never_kept(ast: &Ast, kept: &Set<Place>) -> impl Iterator<Item = Diagnostic> {
    let is_kept = |alternative: &Alternative| -> bool { kept.contains(&alternative.place) };
    let used = ast.rules.iter().filter(move |rule| rule.alternatives.iter().any(is_kept));
    used.flat_map(move |rule| {
        rule.alternatives.iter().filter(move |alternative| !is_kept(alternative)).map(|alternative| {
            let message: String = format!("no use of `{}` has the arguments for this alternative", rule.name.text);
            Diagnostic::warning(alternative.attributes, message)
        })
    })
}
