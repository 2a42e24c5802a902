//! Turns the conflicts of a table into errors on the alternatives that cause them.

use crate::automaton::Automaton;
use crate::diagnostic::{Diagnostic, Place};
use crate::grammar::{Grammar, Production};
use crate::ids::{ProductionId, Symbol, TerminalId};
use crate::table::{Cell, Table};
use std::collections::BTreeMap;

/// One error for each alternative that could be finished, with its first rival and all the tokens concerned.
pub fn explain(grammar: &Grammar, automaton: &Automaton, table: &Table) -> Vec<Diagnostic> {
    let mut causes: BTreeMap<Place, (&Cell, Vec<TerminalId>)> = BTreeMap::new();
    for cell in &table.conflicts {
        let last: ProductionId = cell.rivals.reductions[cell.rivals.reductions.len() - 1];
        let terminals: &mut Vec<TerminalId> =
            &mut causes.entry(grammar.production(last).place).or_insert((cell, Vec::new())).1;
        terminals.extend((!terminals.contains(&cell.terminal)).then_some(cell.terminal));
    }
    let name = |id: TerminalId| -> String {
        if id == grammar.end() {
            "the end of input".into()
        } else {
            format!("`{}`", grammar.name(Symbol::Terminal(id)))
        }
    };
    let error = |(place, (cell, terminals)): (Place, (&Cell, Vec<TerminalId>))| -> Diagnostic {
        let state = &automaton.states[cell.state.index()];
        let mut items = state.kernel.iter().copied().chain(state.closure(grammar));
        let shifter = items.find(|item| item.rest(grammar).first() == Some(&Symbol::Terminal(cell.terminal)));
        let (verb, rival): (&str, ProductionId) = match shifter.filter(|_| cell.rivals.shift) {
            Some(item) => ("go on with", item.production),
            None if cell.rivals.shift => ("finish", state.kernel[0].production),
            None => ("finish", cell.rivals.reductions[0]),
        };
        let Production { lhs, rhs, place: rival_place, .. } = grammar.production(rival);
        let rule: &str = grammar.name(Symbol::Nonterminal(*lhs));
        let other: String = match rhs.len() {
            _ if grammar.is_start(rival) => "end the parse".into(),
            0 => format!("{verb} the empty alternative of `{rule}`"),
            _ => format!("{verb} `{}` in `{rule}`", grammar.spell(rhs).trim_end()),
        };
        let message: String =
            format!("conflict on {}: the parser could finish this alternative, or {other}", name(cell.terminal));
        let error: Diagnostic = Diagnostic::error(place, message).label(*rival_place, "the rival is");
        let others: Vec<String> = terminals[1..].iter().map(|&id| name(id)).collect();
        if others.is_empty() { error } else { error.note(format!("it also conflicts on {}", others.join(", "))) }
    };
    causes.into_iter().map(error).collect()
}
