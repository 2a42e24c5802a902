//! Lint levels such as `#[allow(unused)]`, and the warnings about a grammar that they silence.

use super::code::Code;
use crate::support::{Diagnostic, Place};

/// Lints that stand for every warning about a grammar. The compiler reports those under `deprecated`.
const EVERY: [&str; 2] = ["warnings", "deprecated"];
/// Lints that stand for the warnings that something has no effect.
const UNUSED: [&str; 4] = ["unused", "dead_code", "unused_attributes", "unreachable_patterns"];

/// Each attribute that sets a lint level, with the item that it is on.
#[derive(Clone, Debug, Default)]
pub struct Lints {
    levels: Vec<(Code, Place)>,
    /// Where nothing is reported as unused, with no attribute.
    spare: Vec<Place>,
}

impl Lints {
    /// What an attribute on the header applies to.
    pub(super) const EVERYWHERE: Place = Place { start: 0, end: usize::MAX };

    /// Adds the lint levels among `attributes`, which are on an item that ends at `end`.
    pub(super) fn add(&mut self, attributes: &[Code], end: Place) {
        let levels = attributes.iter().filter(|attribute| !attribute.mentions("doc"));
        self.levels.extend(levels.map(|attribute| (attribute.clone(), attribute.place().to(end))));
    }

    /// Adds those of another block.
    pub(super) fn append(&mut self, other: Self) {
        self.levels.extend(other.levels);
    }

    /// Acts as `#[allow(unused)]` at each of `places`, for the warnings about the grammar alone.
    pub(super) fn allow_unused(&mut self, places: impl Iterator<Item = Place>) {
        self.spare.extend(places);
    }

    /// The attributes that apply at `place`, outermost first, without those of the header.
    pub fn at(&self, place: Place) -> Vec<&Code> {
        let around = self.levels.iter().filter(|(_, scope)| scope.contains(place) && *scope != Self::EVERYWHERE);
        let mut attributes: Vec<&Code> = around.map(|(attribute, _)| attribute).collect();
        attributes.sort_by_cached_key(|attribute| attribute.place().start);
        attributes
    }

    /// Removes each warning that is allowed at one of the places that it points to.
    pub fn silence(&self, diagnostics: &mut Vec<Diagnostic>) {
        let is_spare = |place: Place| -> bool { self.spare.iter().any(|scope| scope.contains(place)) };
        diagnostics.retain(|found| found.is_error() || found.is_pitfall || !is_spare(found.place));
        for (attribute, scope) in self.levels.iter().filter(|(attribute, _)| attribute.mentions("allow")) {
            let names = |lints: &[&str]| -> bool { lints.iter().any(|lint| attribute.mentions(lint)) };
            diagnostics.retain(|found| {
                let mut places = found.labels.iter().map(|&(place, _)| place).chain([found.place]);
                let is_named: bool = names(&EVERY) || !found.is_pitfall && names(&UNUSED);
                found.is_error() || !is_named || !places.any(|place| scope.contains(place))
            });
        }
    }
}
