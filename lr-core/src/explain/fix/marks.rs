//! Which productions an attribute on an alternative can reach.

use crate::grammar::{Grammar, Nonterminal, Production};
use crate::support::Place;

/// Whether an attribute on the alternative at `place` reaches `production`. None reaches into a list.
pub fn reaches(rules: &[Nonterminal], place: Place, production: &Production) -> bool {
    production.place == place && !rules[production.lhs.index()].is_list()
}

/// Whether the author has an alternative on which to put an attribute for `production`.
pub fn can_mark(grammar: &Grammar, production: &Production) -> bool {
    let is_written = |other: &Production| -> bool { !grammar.nonterminals[other.lhs.index()].is_made_up };
    is_written(production)
        || grammar.nonterminals[production.lhs.index()].is_tail
            && grammar.productions.iter().any(|other| other.place == production.place && is_written(other))
}
