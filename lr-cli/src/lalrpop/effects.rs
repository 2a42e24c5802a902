//! Warns where actions may run otherwise than in LALRPOP.

use super::ast::{Action, Header};
use super::instances::{Instances, Production};
use super::rust::{is_plain, variables};
use lr_core::__private::{Algorithm, Built, Diagnostic, Grammar, Place};
use std::collections::{BTreeSet, HashMap};

/// A warning for each symbol whose action LALRPOP runs before that of one to its left, if both have an effect.
///
/// Here the actions of inline rules run from left to right. There, the rule that was inlined last runs first.
pub fn reordered(instances: &Instances<'_>, header: &Header) -> impl Iterator<Item = Diagnostic> {
    let is_state = |used: &String| header.parameters.iter().any(|(name, ty)| name == used && !is_plain(ty, |_| false));
    let has_effect =
        |action: &Action| -> bool { action.is_fallible || variables(&action.code.text).iter().any(is_state) };
    // When each instance that has an effect is inlined.
    let mut turns: HashMap<usize, usize> = HashMap::new();
    for (turn, index) in instances.inlining_order(&|_| true).into_iter().enumerate() {
        let acts = |Production { symbols, action, .. }: &Production<'_>| -> bool {
            action.is_some_and(has_effect) || symbols.iter().any(|symbol| turns.contains_key(symbol))
        };
        if instances.all[index].productions.iter().any(acts) {
            turns.insert(index, turn);
        }
    }
    let mut places: BTreeSet<Place> = BTreeSet::new();
    for sequence in instances.all.values().flat_map(|instance| &instance.sequences) {
        let parts = sequence.parts.iter().zip(&sequence.instances);
        let acting: Vec<(Place, usize)> =
            parts.filter_map(|(it, at)| Some((it.symbol.place, *turns.get(at)?))).collect();
        places.extend(acting.windows(2).filter(|pair| pair[0].1 < pair[1].1).map(|pair| pair[1].0));
    }
    places.into_iter().map(|place| {
        Diagnostic::warning(place, "this inline action will run after those to its left, and LALRPOP ran it first")
            .note("they can fail or use a parameter of the grammar, so the order may change a result")
    })
}

/// A warning at an alternative that keeps `grammar`, which has no conflict, from being LALR(1).
///
/// LALRPOP then splits other states than IELR(1) does, so the two may reduce on different tokens that both go on to refuse.
pub fn split(grammar: &Grammar) -> Option<Diagnostic> {
    let merged = Built::new(grammar, Algorithm::Lalr).ok()?;
    let finished = merged.table.conflicts.iter().flat_map(|cell| &cell.rivals.reductions);
    let place: Place = finished.map(|&id| grammar.production(id).place).min()?;
    let message: &str = "because of this alternative, other actions than in LALRPOP may run just before a syntax error";
    let warning = Diagnostic::warning(place, message)
        .note("the grammar is LR(1) but not LALR(1), and the two split its states differently")
        .note("valid input is not affected, but an action that fails, or recovery by `!`, may give another result");
    Some(warning.help("`lr check -a lalr` shows the conflict; with the rules `#[inline]`, there may be none"))
}
