//! Actions, sets and lists of rules in words, as several commands write them.

use crate::grid::{Format, Grid};
use lr_core::__private::{Action, Grammar, ProductionId};
use std::io::{self, Write};

/// Such as `shift 5` or `reduce by A → d`.
pub fn action_words(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(state) => format!("shift {}", state.0),
        Action::Reduce(production) => format!("reduce by {}", grammar.production_text(production)),
        Action::Accept => "accept".into(),
    }
}

/// Such as `{ a, b }`. A comma or a brace that is a member gets quotes.
pub fn set_text<T: AsRef<str>>(members: impl IntoIterator<Item = T>) -> String {
    let quote = |name: T| match name.as_ref() {
        name @ ("," | "{" | "}") => format!("'{name}'"),
        name => name.into(),
    };
    let members: Vec<String> = members.into_iter().map(quote).collect();
    if members.is_empty() { "{ }".into() } else { format!("{{ {} }}", members.join(", ")) }
}

/// Writes the productions with their numbers, from number `first` on.
pub fn write_rules(out: &mut dyn Write, format: Format, grammar: &Grammar, first: usize) -> io::Result<()> {
    let row = |index: usize| vec![index.to_string(), grammar.production_text(ProductionId::new(index))];
    Grid { rows: (first..grammar.productions.len()).map(row).collect(), ..Grid::new(&["Rule", "Production"]) }
        .write(out, format)
}

/// What a conflict is called.
pub fn conflict_kind(has_shift: bool) -> &'static str {
    if has_shift { "shift/reduce" } else { "reduce/reduce" }
}

/// Each of `parts` as text, with `separator` between them.
pub fn join(parts: impl IntoIterator<Item: ToString>, separator: &str) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<String>>().join(separator)
}
