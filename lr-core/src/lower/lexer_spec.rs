//! Says what the built-in lexer must match: all that is declared, and the literals of reachable rules.

use super::terminals::{Terminals, terminal_numbers};
use super::{layout, modes};
use crate::grammar::Grammar;
use crate::grammar::lexer_spec::{Closing, Fragment, Matcher, Reach, Rule, Spec, Switch};
use crate::read::rust::{Code, Declaration, Name, Text, TokenName, Tokens};
use crate::support::{Diagnostic, TerminalId};

/// The lexer's specification, and what its numbers refer to.
#[derive(Default)]
pub struct Specified {
    pub spec: Spec,
    /// The `#[scan]` functions.
    pub scanners: Vec<Code>,
    /// For each marked skip, the index of the declaration that defines it.
    pub skips: Vec<usize>,
}

/// `used` says of each terminal whether a reachable rule has it.
pub fn specify(
    block: &Tokens,
    terminals: &Terminals,
    grammar: Option<&Grammar>,
    used: &[bool],
    diagnostics: &mut Vec<Diagnostic>,
) -> Specified {
    let numbers: Vec<usize> = terminal_numbers(terminals.tokens.len(), grammar);
    let modes: Vec<String> = block.mode_names().map(str::to_owned).collect();
    let mut rules: Vec<Rule> = Vec::new();
    let mut lookaheads: Vec<Rule> = Vec::new();
    let mut scanners: Vec<Code> = Vec::new();
    let mut skips: Vec<usize> = Vec::new();
    for (index, listed) in block.declarations.iter().enumerate() {
        let id: Option<TerminalId> = listed.name.as_ref().and_then(|name| terminals.get(&name.to_string()));
        // What is listed again matches as it was defined, but switches modes as it is listed.
        let definition: usize = match (&listed.skip_name, id) {
            (Some(name), _) if listed.text.is_none() => block.skip_named(&name.text).unwrap_or(index),
            (None, Some(id)) => definition(block, &terminals.tokens[id.index()].declarations, index),
            _ => index,
        };
        let defined: &Declaration = &block.declarations[definition];
        let Some(text) = listed.text.as_ref().or(defined.text.as_ref()) else { continue };
        let Declaration { scan, closing, .. } = if listed.is_opening() { listed } else { defined };
        let joins: bool = listed.joins.or(defined.joins).is_some();
        let is_marked: bool = id.is_none() && (joins || defined.action.is_some() || defined.skip_name.is_some());
        let name: String = match (&listed.name, &listed.skip_name) {
            (Some(name), _) => name.to_string(),
            (None, Some(name)) => format!("skip {}", name.text),
            (None, None) => format!("skip {text}"),
        };
        let mut lookahead = |attribute: &str, text: Option<&Text>| -> Option<usize> {
            Some(lookahead_mode(attribute, text?, modes.len(), &mut lookaheads))
        };
        rules.push(Rule {
            mode: listed.mode,
            soft: listed.soft || defined.soft,
            priority: if listed.priority == 0 { defined.priority } else { listed.priority },
            scan: scan.as_ref().map(|_| scanners.len()),
            closing: closing.as_ref().map(|(text, nests)| Closing {
                matcher: matcher(text),
                place: text.place,
                nests: *nests,
            }),
            anchor: listed.anchor.max(defined.anchor),
            switch: switch(block, listed, diagnostics),
            before: lookahead("before", listed.before.as_ref().or(defined.before.as_ref())),
            not_before: lookahead("not_before", listed.not_before.as_ref().or(defined.not_before.as_ref())),
            mark: is_marked.then_some(skips.len()),
            joins,
            ..Rule::new(name, text.place, matcher(text), id.map(|id| numbers[id.index()]))
        });
        scanners.extend(scan.clone());
        skips.extend(is_marked.then_some(definition));
    }
    for (index, (terminal, token)) in terminals.list.iter().zip(&terminals.tokens).enumerate() {
        let is_unlisted: bool = token.declarations.is_empty() && (used[index] || token.in_layout);
        if let Some(text) = token.literal.clone().filter(|_| is_unlisted) {
            rules.push(Rule::new(terminal.name.clone(), terminal.place, Matcher::Literal(text), Some(numbers[index])));
        }
    }
    modes::inherit(block, &mut rules, diagnostics);
    let skipping_modes: Vec<u8> = modes::skipping(block, &rules);
    rules.extend(lookaheads);
    let spec = Spec {
        bytes: block.bytes,
        ignore_case: block.ignore_case,
        skipping_modes,
        modes,
        end: terminals.tokens.len(),
        twins: grammar.map(Grammar::twins).unwrap_or_default(),
        rules,
        fragments: block.fragments.iter().map(fragment).collect(),
        layout: block.layout.as_ref().map(|written| layout::specify(written, terminals, &numbers)),
    };
    Specified { spec, scanners, skips }
}

/// The declaration that says how the one at `index` matches. `all` are those of its token, any with a name and a text first.
///
/// A bare literal is defined by its listing in the earliest mode. In that mode itself, each listing is a way of its own.
fn definition(block: &Tokens, all: &[usize], index: usize) -> usize {
    let listed: &Declaration = &block.declarations[index];
    let Some(&first) = all.first() else { return index };
    if listed.text.is_none() {
        return first;
    }
    let rank = |&&other: &&usize| -> (bool, usize, bool) {
        let other: &Declaration = &block.declarations[other];
        (matches!(other.name, Some(TokenName::Literal(_))), other.mode, other.is_conditional())
    };
    let best: usize =
        *all.iter().filter(|&&other| block.declarations[other].text.is_some()).min_by_key(rank).unwrap_or(&index);
    let is_own: bool =
        block.declarations[best].mode == listed.mode || !matches!(listed.name, Some(TokenName::Literal(_)));
    if is_own { index } else { best }
}

fn matcher(text: &Text) -> Matcher {
    (if text.is_pattern { Matcher::Pattern } else { Matcher::Literal })(text.value.clone())
}

fn fragment((name, text): &(Name, Option<Text>)) -> Fragment {
    let pattern = text.as_ref().map(|text| (text.value.clone(), text.place));
    Fragment { name: name.text.to_string(), place: name.place, pattern }
}

/// The mode of the look-ahead for `text`, which is added to `known` if it is new. Their modes follow the `named` ones.
fn lookahead_mode(attribute: &str, text: &Text, named: usize, known: &mut Vec<Rule>) -> usize {
    let matcher: Matcher = matcher(text);
    let mode: usize = named + known.iter().position(|rule| rule.matcher == matcher).unwrap_or(known.len());
    if mode == named + known.len() {
        known.push(Rule {
            mode,
            reach: Reach::Shortest,
            ..Rule::new(format!("#[{attribute}]"), text.place, matcher, None)
        });
    }
    mode
}

fn switch(block: &Tokens, declaration: &Declaration, diagnostics: &mut Vec<Diagnostic>) -> Switch {
    match (declaration.enter.as_ref().and_then(|name| modes::number(block, name, diagnostics)), declaration.leave) {
        (Some(mode), false) => Switch::Enter(mode),
        (Some(mode), true) => Switch::Replace(mode),
        (None, true) => Switch::Leave,
        (None, false) => Switch::Stay,
    }
}
