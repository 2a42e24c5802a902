//! What the readers of plain BNF say about the rules that they drop.

use crate::grammar::{Draft, Nonterminal, Usefulness};
use crate::support::{Diagnostic, has_errors};

/// Reports what is useless in `draft`. `should_be_reached` is false of a rule that the reader added or the author excused.
pub fn report_useless(
    draft: &Draft,
    useful: &Usefulness,
    should_be_reached: impl Fn(&str) -> bool,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let endless: &str = "it needs an alternative whose symbols can all finish, such as one without recursion";
    for entry in draft.entries.iter().filter(|entry| !useful.finishes[entry.index()]) {
        let Nonterminal { name, place, .. } = &draft.nonterminals[entry.index()];
        let message: String = format!("the start symbol `{name}` can never finish");
        diagnostics.push(Diagnostic::error(*place, message).note(endless));
    }
    if has_errors(diagnostics) {
        return;
    }
    for (index, Nonterminal { name, place, .. }) in draft.nonterminals.iter().enumerate() {
        if !useful.finishes[index] {
            let message: String = format!("`{name}` can never finish, and is dropped");
            diagnostics.push(Diagnostic::warning(*place, message).note(endless));
        } else if !useful.reachable[index] && should_be_reached(name) {
            let message: String = format!("`{name}` cannot be reached from the start symbol, and is dropped");
            diagnostics.push(Diagnostic::warning(*place, message));
        }
    }
    for production in draft.productions.iter().filter(|production| useful.reachable[production.lhs.index()]) {
        if let Some(id) =
            production.rhs.iter().filter_map(|symbol| symbol.nonterminal()).find(|id| !useful.finishes[id.index()])
        {
            let name: &str = &draft.nonterminals[id.index()].name;
            let message: String = format!("this alternative is dropped, because `{name}` can never finish");
            diagnostics.push(Diagnostic::warning(production.place, message));
        }
    }
}
