//! Warns of rules that can never match, because they lack a line end that `layout` makes, or want one that it does not.

use crate::grammar::lexer_spec::{Layout, Spec};
use crate::grammar::{Grammar, Production, Sets};
use crate::support::{BitSet, Diagnostic, Map, Place, Symbol, TerminalId};

pub fn report(grammar: &Grammar, spec: &Spec, diagnostics: &mut Vec<Diagnostic>) {
    let Some((layout, last)) = spec.layout.as_ref().and_then(|it| Some((it, it.newlines.last()?))) else { return };
    let terminal: usize = last.terminal;
    let symbol = Symbol::Terminal(TerminalId::new(terminal));
    let newline: &str = grammar.name(symbol);
    let has_text: bool = spec.rules.iter().any(|rule| rule.terminal == Some(terminal));
    let sets = Sets::new(grammar);
    // For each alternative, the token that only `newline` may follow, if every production that it became has one.
    let mut doubled: Map<Place, Option<Symbol>> = Map::default();
    let mut may_end_input: bool = false;
    for Production { rhs, lhs, place, .. } in &grammar.productions {
        let mut found: Option<Symbol> = None;
        for (position, &symbol) in rhs.iter().enumerate() {
            if let Symbol::Terminal(id) = symbol
                && layout.made().any(|made| made == id.index())
            {
                let mut next = BitSet::new(grammar.terminals.len());
                if sets.add_first(&rhs[position + 1..], &mut next) {
                    next.union(&sets.follow[lhs.index()]);
                }
                may_end_input |= next.contains(grammar.end().index());
                if !has_text && layout.implied != Some(id.index()) && next.iter().eq([terminal]) {
                    found = Some(symbol);
                }
            }
        }
        let known: &mut Option<Symbol> = doubled.entry(*place).or_insert(found);
        *known = known.and(found);
    }
    let mut warned: Vec<Place> = Vec::new();
    for (&place, before) in doubled.iter() {
        let Some(before) = before.map(|symbol| grammar.name(symbol)) else { continue };
        warned.push(place);
        diagnostics.push(
            Diagnostic::pitfall(place, format!("`{newline}` can never come straight after `{before}`"))
                .note(format!("the rules allow nothing else after this `{before}`"))
                .note(format!("`layout` makes one `{newline}` for a line end, before any block opens or closes"))
                .help(format!("write `{newline}` only in the alternatives that end with text")),
        );
    }
    if !last.is_certain() {
        return;
    }
    if let Some(block) = layout.indent {
        before_blocks(grammar, layout, block, newline, &mut warned, diagnostics);
    }
    let is_used: bool = grammar.productions.iter().any(|production| production.rhs.contains(&symbol));
    if is_used && !may_end_input && warned.is_empty() {
        diagnostics.push(
            Diagnostic::pitfall(layout.place, format!("the input ends with `{newline}`, and no entry point can"))
                .note(format!("`layout` makes `{newline}` after the last line too, whether or not it has a break"))
                .help(format!("write `{newline}` after each line, and not between lines")),
        );
    }
}

/// Warns of each alternative in which a `block` opens or closes with no `newline` before it.
fn before_blocks(
    grammar: &Grammar,
    layout: &Layout,
    block: [usize; 2],
    newline: &str,
    warned: &mut Vec<Place>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // For each rule, whether it can match nothing, or end in a token that `layout` makes.
    let mut may_end_line: Vec<bool> = vec![false; grammar.nonterminals.len()];
    let ends_line = |symbol: &Symbol, rules: &[bool]| -> bool {
        match symbol {
            Symbol::Terminal(id) => {
                layout.made().any(|made| made == id.index()) || grammar.terminals[id.index()].is_error
            }
            Symbol::Nonterminal(id) => rules[id.index()],
        }
    };
    let mut has_changed: bool = true;
    while std::mem::take(&mut has_changed) {
        for Production { lhs, rhs, .. } in grammar.productions.iter().rev() {
            if !may_end_line[lhs.index()] && rhs.last().is_none_or(|last| ends_line(last, &may_end_line)) {
                (may_end_line[lhs.index()], has_changed) = (true, true);
            }
        }
    }
    for Production { rhs, place, .. } in &grammar.productions {
        let is_block =
            |symbol: Symbol| -> bool { matches!(symbol, Symbol::Terminal(id) if block.contains(&id.index())) };
        let found: Option<&[Symbol]> =
            rhs.windows(2).find(|pair| is_block(pair[1]) && !ends_line(&pair[0], &may_end_line));
        let Some(pair) = found.filter(|_| !warned.contains(place)) else { continue };
        warned.push(*place);
        let [before, edge]: [&str; 2] = [grammar.name(pair[0]), grammar.name(pair[1])];
        diagnostics.push(
            Diagnostic::pitfall(*place, format!("`{edge}` can never come straight after `{before}`"))
                .note(format!("`layout` makes `{newline}` at each line end, before a block opens or closes"))
                .help(format!("write `{newline} {edge}`")),
        );
    }
}
