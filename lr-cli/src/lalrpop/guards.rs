//! Under which `#[cfg]` predicates something is part of the grammar. Predicates are compared as text.

use super::ast::{Attribute, Text};
use lr_core::__private::Place;
use lr_core::__private::syntax::rust::join;
use std::collections::BTreeSet;

/// Predicates that must all hold.
pub type Guard = BTreeSet<String>;

/// The predicates of each `#[cfg]` among `attributes`.
pub fn guard<'a>(attributes: impl IntoIterator<Item = &'a Attribute>) -> Guard {
    let conditions = attributes.into_iter().filter(|attribute| attribute.is_cfg());
    conditions.flat_map(|attribute| attribute.arguments.iter().flatten()).map(Attribute::to_string).collect()
}

/// Whether `guard` plainly never holds, as it has both `x` and `not(x)`.
pub fn is_impossible(guard: &Guard) -> bool {
    guard.iter().any(|predicate| guard.contains(&format!("not({predicate})")))
}

/// The guard that holds where `guard` does and `other` does not, unless that is plainly nowhere.
pub fn without(guard: &Guard, other: &Guard) -> Option<Guard> {
    let more: Guard = other.difference(guard).cloned().collect();
    let negation: String = format!("not({})", Presence(vec![more]).predicate());
    let rest: Guard = guard.iter().cloned().chain([negation]).collect();
    (!other.is_subset(guard) && !is_impossible(&rest)).then_some(rest)
}

/// Guards of which one must hold. By default there are none, so it never does.
#[derive(Clone, Debug, Default)]
pub struct Presence(pub Vec<Guard>);

impl Presence {
    /// Lets it hold under `guard` too, and returns whether that is new.
    pub fn add(&mut self, guard: &Guard) -> bool {
        let is_new: bool = !self.covers(guard);
        if is_new {
            self.0.retain(|known| !guard.is_subset(known));
            self.0.push(guard.clone());
        }
        is_new
    }

    /// Whether it plainly holds wherever `guard` does: one of its own is weaker, or two add only `x` and `not(x)`.
    pub fn covers(&self, guard: &Guard) -> bool {
        let mut lone: BTreeSet<&String> = BTreeSet::new();
        for known in &self.0 {
            match known.difference(guard).collect::<Vec<&String>>()[..] {
                [] => return true,
                [only] => _ = lone.insert(only),
                _ => {}
            }
        }
        lone.iter().any(|predicate| lone.contains(&format!("not({predicate})")))
    }

    /// Whether it holds whatever the features are.
    pub fn is_always(&self) -> bool {
        self.covers(&Guard::new())
    }

    /// Whether it holds under no features at all.
    pub fn is_never(&self) -> bool {
        self.0.is_empty()
    }

    /// The `#[cfg]` that keeps an item where it holds, unless that is everywhere.
    pub fn cfg(&self) -> Option<Attribute> {
        (!self.is_always()).then(|| cfg(self.predicate()))
    }

    /// The `#[cfg]` that keeps an item where it does not hold, unless that is everywhere.
    pub fn cfg_not(&self) -> Option<Attribute> {
        (!self.is_never()).then(|| cfg(format!("not({})", self.predicate())))
    }

    /// It as one predicate.
    pub fn predicate(&self) -> String {
        let combine = |name: &str, parts: Vec<String>| -> String {
            if let [only] = &parts[..] { only.clone() } else { format!("{name}({})", join(parts, ", ")) }
        };
        combine("any", self.0.iter().map(|guard| combine("all", guard.iter().cloned().collect())).collect())
    }
}

/// `#[cfg(predicate)]`.
pub fn cfg(predicate: String) -> Attribute {
    let word = |text: String| Attribute { name: Text { text, place: Place::default() }, value: None, arguments: None };
    Attribute { arguments: Some(vec![word(predicate)]), ..word("cfg".into()) }
}
