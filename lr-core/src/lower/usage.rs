//! Reports rules that can never finish, and rules, tokens and modes that nothing uses.

use super::names::Names;
use super::terminals::Terminals;
use crate::grammar::{Draft, Usefulness};
use crate::read::rust::{Ast, Name, Rule, SymbolKind};
use crate::support::{Diagnostic, Symbol, components, has_errors};

pub fn report(
    ast: &Ast,
    names: &Names<'_>,
    terminals: &Terminals,
    draft: &Draft,
    useful: &Usefulness,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if let Some(header) = ast.header.as_ref().filter(|_| !ast.incomplete && !ast.rules.iter().any(Rule::is_public)) {
        let example: &str = ast.rules.first().map_or("start", |rule| &rule.name.text);
        let problem: Diagnostic =
            Diagnostic::error(header.name.place, "this grammar has no `pub` rule, so there is nothing to parse");
        diagnostics.push(problem.help(format!("mark the rule to start from, as in `pub {example}`")));
    }
    diagnostics.extend(endless(draft, useful));
    if has_errors(diagnostics) {
        return;
    }
    for (rule, _) in
        ast.rules.iter().zip(used_rules(ast, names)).filter(|(rule, used)| !used && !rule.name.text.starts_with('_'))
    {
        diagnostics.push(Diagnostic::warning(rule.name.place, format!("the rule `{}` is never used", rule.name.text)));
    }
    for ((terminal, token), _) in
        terminals.list.iter().zip(&terminals.tokens).zip(&useful.terminals).filter(|&(_, &used)| !used)
    {
        if !token.declarations.is_empty() && !terminal.name.starts_with('_') {
            diagnostics
                .push(Diagnostic::warning(terminal.place, format!("the token `{}` is never used", terminal.name)));
        }
    }
    let is_mode =
        |name: &Name| -> bool { &*name.text == "Main" || ast.tokens.modes.iter().any(|mode| mode.text == name.text) };
    // A misspelled `#[enter]` has an error of its own.
    if !ast.tokens.declarations.iter().filter_map(|declaration| declaration.enter.as_ref()).all(is_mode) {
        return;
    }
    for mode in &ast.tokens.modes {
        if !ast
            .tokens
            .declarations
            .iter()
            .filter_map(|declaration| declaration.enter.as_ref())
            .any(|name| name.text == mode.text)
        {
            diagnostics.push(Diagnostic::warning(mode.place, format!("no token enters the mode `{}`", mode.text)));
        }
    }
}

/// The rules that rule number `index` names, in order of first use.
pub fn rules_named(ast: &Ast, index: usize, find: &dyn Fn(&str) -> Option<usize>) -> Vec<usize> {
    let (rule, mut named): (&Rule, Vec<usize>) = (&ast.rules[index], Vec::new());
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

/// An error for each rule that is at the root of the trouble: all the endless rules that it needs need it too.
fn endless(draft: &Draft, useful: &Usefulness) -> Vec<Diagnostic> {
    let stuck: Vec<usize> = (0..draft.nonterminals.len()).filter(|&index| !useful.finishes[index]).collect();
    let mut edges: Vec<Vec<u32>> = vec![Vec::new(); stuck.len()];
    for production in &draft.productions {
        let Ok(from) = stuck.binary_search(&production.lhs.index()) else { continue };
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(id) = symbol
                && let Ok(to) = stuck.binary_search(&id.index())
            {
                edges[from].push(to as u32);
            }
        }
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
        let through: String = edges[at]
            .iter()
            .find(|&&to| to as usize != at)
            .map_or(String::new(), |&to| format!(", if only through `{}`", name(to as usize)));
        Diagnostic::error(draft.nonterminals[stuck[at]].place, format!("`{}` can never finish", name(at)))
            .note(format!("each of its alternatives needs another `{}`{through}", name(at)))
            .help("add an alternative that ends the recursion")
    };
    (0..stuck.len()).filter(is_root).map(error).collect()
}
