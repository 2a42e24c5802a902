//! Warns of an alternative that can never match, because it leaves out the line end before a block opens or closes.

use crate::grammar::lexer_spec::Layout;
use crate::grammar::{Grammar, Production};
use crate::support::{Diagnostic, Place, Symbol, TerminalId};

pub fn report(grammar: &Grammar, layout: &Layout, diagnostics: &mut Vec<Diagnostic>) {
    let (Some(newline), Some(block)) = (layout.newline, layout.indent) else { return };
    if layout.soft_newline || !layout.newline_after.is_empty() || !layout.newline_before.is_empty() {
        return;
    }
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
    let mut warned: Vec<Place> = Vec::new();
    for Production { rhs, place, .. } in &grammar.productions {
        let is_block =
            |symbol: Symbol| -> bool { matches!(symbol, Symbol::Terminal(id) if block.contains(&id.index())) };
        let found: Option<&[Symbol]> =
            rhs.windows(2).find(|pair| is_block(pair[1]) && !ends_line(&pair[0], &may_end_line));
        let Some(pair) = found.filter(|_| !warned.contains(place)) else { continue };
        warned.push(*place);
        let [before, edge]: [&str; 2] = [grammar.name(pair[0]), grammar.name(pair[1])];
        let newline: &str = grammar.name(Symbol::Terminal(TerminalId::new(newline)));
        diagnostics.push(
            Diagnostic::pitfall(*place, format!("`{edge}` can never come straight after `{before}`"))
                .note(format!("`layout` makes `{newline}` at each line end, before a block opens or closes"))
                .help(format!("write `{newline} {edge}`")),
        );
    }
}
