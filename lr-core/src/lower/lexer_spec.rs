//! Says what the built-in lexer must match: all that is declared, and the literals of reachable rules.

use super::terminals::{Terminals, terminal_numbers};
use crate::grammar::lexer_spec::{Matcher, Rule, Spec, Switch};
use crate::grammar::{Grammar, Usefulness};
use crate::read::rust::{Code, Declaration, TokenName, Tokens};
use crate::support::{Diagnostic, TerminalId};

/// The lexer's specification, and the `#[scan]` functions that it refers to by number.
pub fn specify(
    block: &Tokens,
    terminals: &Terminals,
    grammar: Option<&Grammar>,
    useful: &Usefulness,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Spec, Vec<Code>) {
    let numbers: Vec<usize> = terminal_numbers(terminals.list.len(), grammar);
    let modes: Vec<String> = block.mode_names().map(str::to_owned).collect();
    let mut rules: Vec<Rule> = Vec::new();
    let mut scanners: Vec<Code> = Vec::new();
    for listed in &block.declarations {
        let id: Option<TerminalId> = listed.name.as_ref().and_then(|name| terminals.get(&name.to_string()));
        let first: Option<&usize> = id.and_then(|id| terminals.tokens[id.index()].declarations.first());
        // A name that is listed again matches as it was defined, but switches modes as it is listed.
        let defined: &Declaration =
            first.filter(|_| listed.text.is_none()).map_or(listed, |&at| &block.declarations[at]);
        let Some(text) = &defined.text else { continue };
        let scan: Option<&Code> = listed.scan.as_ref().or(defined.scan.as_ref());
        rules.push(Rule {
            name: listed.name.as_ref().map_or_else(|| format!("skip {text}"), TokenName::to_string),
            place: text.place,
            matcher: (if text.is_pattern { Matcher::Pattern } else { Matcher::Literal })(text.value.clone()),
            terminal: id.map(|id| numbers[id.index()]),
            mode: listed.mode,
            soft: listed.soft || defined.soft,
            priority: if listed.priority == 0 { defined.priority } else { listed.priority },
            scan: scan.map(|_| scanners.len()),
            switch: switch(listed, &modes, diagnostics),
        });
        scanners.extend(scan.cloned());
    }
    for (index, (terminal, token)) in terminals.list.iter().zip(&terminals.tokens).enumerate() {
        if let Some(text) = token.literal.as_ref().filter(|_| token.declarations.is_empty() && useful.terminals[index])
        {
            rules.push(Rule {
                name: terminal.name.clone(),
                place: terminal.place,
                matcher: Matcher::Literal(text.clone()),
                terminal: Some(numbers[index]),
                mode: 0,
                soft: false,
                priority: 0,
                scan: None,
                switch: Switch::Stay,
            });
        }
    }
    (Spec { bytes: block.bytes, ignore_case: block.ignore_case, modes, end: terminals.list.len(), rules }, scanners)
}

fn switch(declaration: &Declaration, modes: &[String], diagnostics: &mut Vec<Diagnostic>) -> Switch {
    let Some(name) = &declaration.enter else { return if declaration.leave { Switch::Leave } else { Switch::Stay } };
    if declaration.leave {
        diagnostics.push(Diagnostic::error(name.place, "a token cannot both `#[enter]` and `#[leave]`"));
    }
    modes.iter().position(|mode| **mode == *name.text).map(Switch::Enter).unwrap_or_else(|| {
        let problem: Diagnostic = Diagnostic::error(name.place, format!("there is no mode `{}`", name.text));
        diagnostics.push(problem.suggest(&name.text, modes.iter().map(String::as_str)));
        Switch::Stay
    })
}
