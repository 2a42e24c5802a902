//! Reports rules that can never finish, and rules, tokens and modes that nothing uses.

use super::names::Names;
use super::terminals::Terminals;
use crate::grammar::{Draft, Usefulness};
use crate::read::rust::{Ast, Rule, SymbolKind};
use crate::support::{Diagnostic, Place, components, has_errors};

pub fn report(
    names: &Names<'_>,
    terminals: &Terminals,
    draft: &Draft,
    useful: &Usefulness,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let ast: &Ast = names.ast;
    if let Some(header) = ast.header.as_ref().filter(|_| !ast.incomplete && !ast.rules.iter().any(Rule::is_public)) {
        let example: &str = ast.rules.first().map_or("start", |rule| &rule.name.text);
        let problem: Diagnostic =
            Diagnostic::error(header.name.place, "this grammar has no `pub` rule, so there is nothing to parse");
        diagnostics.push(problem.help(format!("mark the rule to start from, as in `pub {example}`")));
    }
    diagnostics.extend(endless(ast, draft, useful));
    if has_errors(diagnostics) {
        return;
    }
    let mut warn = |place: Place, message: String| diagnostics.push(Diagnostic::warning(place, message));
    for (rule, is_used) in ast.rules.iter().zip(used_rules(ast, names)) {
        if !is_used && !rule.name.text.starts_with('_') {
            warn(rule.name.place, format!("the rule `{}` is never used", rule.name.text));
        }
    }
    for ((terminal, token), is_used) in terminals.list.iter().zip(&terminals.tokens).zip(&useful.terminals) {
        let is_declared: bool = !token.declarations.is_empty() || token.in_layout && token.literal.is_none();
        if !is_used && is_declared && !terminal.name.starts_with('_') {
            warn(terminal.place, format!("the token `{}` is never used", terminal.name));
        }
    }
    let entered = ast.tokens.declarations.iter().flat_map(|declaration| &declaration.enter);
    // A mode may be there only for others to be based on.
    let entered: Vec<&str> =
        entered.chain(ast.tokens.bases.iter().map(|(_, base)| base)).map(|name| &*name.text).collect();
    // A misspelled `#[enter]` has an error of its own.
    if entered.iter().all(|&name| ast.tokens.mode_names().any(|mode| mode == name)) {
        for mode in ast.tokens.modes.iter().filter(|mode| !entered.contains(&&*mode.text)) {
            warn(mode.place, format!("no token enters the mode `{}`", mode.text));
        }
    }
}

/// The rules that rule number `index` names, in order of first use.
pub fn rules_named(ast: &Ast, index: usize, find: &dyn Fn(&str) -> Option<usize>) -> Vec<usize> {
    let rule: &Rule = &ast.rules[index];
    let mut named: Vec<usize> = Vec::new();
    for (_, symbol) in rule.alternatives.iter().flat_map(|alternative| &alternative.symbols) {
        symbol.walk(&mut |symbol| {
            if let SymbolKind::Name(name, _) = &symbol.kind
                && rule.parameters.iter().all(|parameter| parameter.text != name.text)
            {
                named.extend(find(&name.text));
            }
        });
    }
    named
}

fn used_rules(ast: &Ast, names: &Names<'_>) -> Vec<bool> {
    let mut used: Vec<bool> = vec![false; ast.rules.len()];
    let mut work: Vec<usize> = (0..ast.rules.len()).filter(|&index| ast.rules[index].is_public()).collect();
    while let Some(index) = work.pop() {
        if !std::mem::replace(&mut used[index], true) {
            work.extend(rules_named(ast, index, &|name| names.rules.get(name).copied()));
        }
    }
    used
}

/// An error for each cycle of rules that cannot finish. A rule that only needs such a cycle gets none.
fn endless(ast: &Ast, draft: &Draft, useful: &Usefulness) -> Vec<Diagnostic> {
    let stuck: Vec<usize> = (0..draft.nonterminals.len()).filter(|&index| !useful.finishes[index]).collect();
    let mut edges: Vec<Vec<u32>> = vec![Vec::new(); stuck.len()];
    for production in &draft.productions {
        let Ok(from) = stuck.binary_search(&production.lhs.index()) else { continue };
        let needed =
            production.rhs.iter().filter_map(|symbol| stuck.binary_search(&symbol.nonterminal()?.index()).ok());
        edges[from].extend(needed.map(|to| to as u32));
    }
    let (roots, _): (Vec<usize>, Vec<usize>) = components(&edges);
    // For each component, whether it has been reported or needs another.
    let mut is_covered: Vec<bool> = vec![false; stuck.len()];
    for (from, needed) in edges.iter().enumerate() {
        is_covered[roots[from]] |= needed.is_empty() || needed.iter().any(|&to| roots[to as usize] != roots[from]);
    }
    let is_root = |&at: &usize| -> bool { !std::mem::replace(&mut is_covered[roots[at]], true) };
    let name = |at: usize| -> &str { &draft.nonterminals[stuck[at]].name };
    let error = |at: usize| -> Diagnostic {
        let other: Option<usize> = edges[at].iter().map(|&to| to as usize).find(|&to| to != at);
        let through: String = other.map_or(String::new(), |to| format!(", if only through `{}`", name(to)));
        let place: Place = draft.nonterminals[stuck[at]].place;
        let own = ast.rules.iter().filter(|rule| rule.name.place == place).flat_map(|rule| &rule.alternatives);
        let has_bar: bool = own.flat_map(|it| &it.action).any(|action| action.0.iter().any(|it| it.is_mark('|')));
        let bar: &str = if has_bar { ", after a `,`: a `|` after `=>` is part of the action" } else { "" };
        Diagnostic::error(place, format!("`{}` can never finish", name(at)))
            .note(format!("each of its alternatives needs another `{}`{through}", name(at)))
            .help(format!("add an alternative that ends the recursion{bar}"))
    };
    (0..stuck.len()).filter(is_root).map(error).collect()
}
