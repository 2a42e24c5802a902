//! Warns where the actions of inline rules run in another order than in LALRPOP, and it can be seen to matter.
//!
//! Here they run from left to right. There, the rule that was inlined last runs first.

use super::ast::{Action, Header};
use super::instances::{Instances, Production};
use super::rust::{is_plain, variables};
use lr_core::__private::{Diagnostic, Place};
use std::collections::{BTreeSet, HashMap};

/// A warning for each symbol whose action LALRPOP runs before that of one to its left, if both have an effect.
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
