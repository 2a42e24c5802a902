//! Warns of each input that is found to have two readings at a fork, where no mark says which wins.

use super::cause::{Cause, Clash, group};
use super::example::{self, Evidence, Searcher};
use super::subject::Subject;
use super::{Style, message};
use crate::automaton::Item;
use crate::grammar::{Grammar, Standing};
use crate::support::{Diagnostic, ProductionId, Symbol};
use crate::table::Built;

/// The warnings for the first `most` causes of forks.
pub fn ambiguities(grammar: &Grammar, built: &Built, style: &Style<'_>, most: usize) -> Vec<Diagnostic> {
    let forks = built.table.forks.iter().filter(|cell| cell.rivals.is_conflict());
    let mut causes: Vec<Cause<'_>> = group(grammar, built, forks.map(|cell| (cell, None)));
    causes.iter_mut().for_each(|cause| cause.clashes.retain(|clash| can_tie(grammar, clash)));
    causes.retain(|cause| !cause.clashes.is_empty());
    causes.truncate(most);
    // The warning goes on the first side, which should be the one that has the mark.
    for Clash { items, .. } in causes.iter_mut().flat_map(|cause| &mut cause.clashes) {
        let [own, rival]: [bool; 2] = items.map(|item| !grammar.production(item.production).forks.is_empty());
        if rival && !own && items[1].rest(grammar).is_empty() {
            items.swap(0, 1);
        }
    }
    if causes.is_empty() {
        return Vec::new();
    }
    let subject = Subject::new(grammar, built);
    let evidence: Vec<Evidence> = example::evidence(&subject, &mut Searcher::new(&subject), &causes);
    let found = causes.iter().zip(&evidence).filter(|(_, evidence)| evidence.is_ambiguous);
    found.map(|(cause, evidence)| message::tie(&subject, style, cause, evidence)).collect()
}

/// Whether neither precedence nor a mark puts one side of `clash` before the other.
fn can_tie(grammar: &Grammar, clash: &Clash) -> bool {
    // Operators are ranked where their readings meet, if each that could come next has a precedence.
    let precedences = grammar.operators();
    let is_operator = |item: &Item| -> bool {
        let rule = Symbol::Nonterminal(grammar.production(item.production).lhs);
        let all = grammar.rule(item.production).productions.iter();
        let mut operators = all.filter(|&&id| grammar.production(id).rhs.first() == Some(&rule)).peekable();
        let is_ranked = |&id: &ProductionId| precedences[id.index()].is_some_and(|own| own.binds_before(own).is_some());
        item.rest(grammar).is_empty()
            && is_ranked(&item.production)
            && operators.peek().is_some()
            && operators.all(is_ranked)
    };
    if clash.items.iter().filter(|item| is_operator(item)).count() == 1 {
        return false;
    }
    let [own, rival]: [Standing; 2] = clash.items.map(|item: Item| {
        let reduces: bool = item.rest(grammar).is_empty() && !grammar.is_start(item.production);
        if reduces { grammar.standing(item.production, clash.terminal) } else { Standing::Shifts }
    });
    !own.beats(rival) && !rival.beats(own)
}
