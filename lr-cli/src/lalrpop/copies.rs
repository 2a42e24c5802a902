//! Copies a macro whose instances cannot share one text: a position in it differs, or one instance is a dead end.
//!
//! A macro that uses such a one may then need copies too, each naming another copy.

use super::ast::{File, Kind, Rule, Terminal};
use super::dead_ends;
use super::guards::Presence;
use super::instances::Instances;
use super::positions::{Choices, Positions};
use super::rust::fresh;
use indexmap::IndexMap;
use lr_core::__private::{Diagnostic, Place};
use std::collections::{HashMap, HashSet};

/// The rules of a file, each as often as its instances need.
#[derive(Default)]
pub struct Copies {
    /// In the order of the file, with each copy after its macro.
    pub rules: Vec<Rule>,
    /// By the name of the rule.
    pub choices: HashMap<String, Choices>,
    /// The tokens that never come, each with the place of its rule.
    pub impossible: IndexMap<Terminal, Place>,
}

/// For each rule, its instances, sorted by the copy that they share.
type Sharing<'f> = IndexMap<&'f str, Vec<Vec<usize>>>;

impl Copies {
    /// Adds an error to `found` for each position that no copy can carry over.
    pub fn new(file: &File, instances: &Instances<'_>, found: &mut Vec<Diagnostic>) -> Self {
        let positions = Positions::new(instances, found);
        let dead_ends: HashMap<usize, Presence> = dead_ends::find(instances, found);
        let sharing: Sharing<'_> = share(instances, &|owners| {
            !owners.iter().any(|owner| dead_ends.contains_key(owner)) && positions.choose(owners).1.is_empty()
        });
        let mut taken: HashSet<String> = file.rules.iter().map(|rule| rule.name.text.clone()).collect();
        let mut names: HashMap<usize, String> = HashMap::new();
        for (&name, copies) in &sharing {
            for (number, owners) in copies.iter().enumerate() {
                let name: String = if number == 0 { name.into() } else { fresh(name, |it| taken.contains(it)) };
                names.extend(owners.iter().map(|&owner| (owner, name.clone())));
                taken.insert(name);
            }
        }

        let mut copies = Self::default();
        let mut refused: IndexMap<Place, Diagnostic> = IndexMap::new();
        for rule in &file.rules {
            let Some(all) = sharing.get(&*rule.name.text) else {
                copies.rules.push(rule.clone());
                continue;
            };
            for owners in all {
                let calls = owners.iter().flat_map(|&owner| &instances.all[owner].calls);
                let callees: HashMap<Place, &String> = calls.map(|(place, callee)| (*place, &names[callee])).collect();
                let mut copy: Rule = renamed(rule, &names[&owners[0]], &callees);
                if let Some(ways) = dead_ends.get(&owners[0]) {
                    copies.impossible.insert(dead_ends::close(&mut copy, ways), rule.name.place);
                }
                let (choices, errors): (Choices, Vec<Diagnostic>) = positions.choose(owners);
                refused.extend(errors.into_iter().map(|error| (error.place, error)));
                copies.choices.insert(copy.name.text.clone(), choices);
                copies.rules.push(copy);
            }
        }
        found.extend(refused.into_values());
        copies
    }
}

/// Parts the instances of each rule until those that are together `can_share` a text, and name the same copies.
fn share<'f>(instances: &Instances<'f>, can_share: &dyn Fn(&[usize]) -> bool) -> Sharing<'f> {
    let mut sharing = Sharing::new();
    for (index, instance) in instances.all.values().enumerate() {
        if let Some(rule) = instance.definitions.first() {
            sharing.entry(&rule.name.text).or_insert_with(|| vec![Vec::new()])[0].push(index);
        }
    }
    split(&mut sharing, can_share);
    loop {
        let numbered = sharing.values().flatten().enumerate();
        let copy: HashMap<usize, usize> = numbered.flat_map(|(at, all)| all.iter().map(move |&it| (it, at))).collect();
        let agree = |owners: &[usize]| -> bool {
            let mut named: HashMap<Place, usize> = HashMap::new();
            let mut calls = owners.iter().flat_map(|&owner| &instances.all[owner].calls);
            calls.all(|(place, callee)| *named.entry(*place).or_insert(copy[callee]) == copy[callee])
        };
        if !split(&mut sharing, &agree) {
            return sharing;
        }
    }
}

/// Splits each set of instances that does not `fit` together, and returns whether there was one.
fn split(sharing: &mut Sharing<'_>, fit: &dyn Fn(&[usize]) -> bool) -> bool {
    let mut has_split: bool = false;
    for copies in sharing.values_mut() {
        for owners in std::mem::take(copies) {
            if owners.len() == 1 || fit(&owners) {
                copies.push(owners);
                continue;
            }
            has_split = true;
            let first: usize = copies.len();
            for owner in owners {
                match copies[first..].iter_mut().find(|others| fit(&[others, &[owner][..]].concat())) {
                    Some(others) => others.push(owner),
                    None => copies.push(vec![owner]),
                }
            }
        }
    }
    has_split
}

/// `rule` under this `name`, with each use of a macro naming the copy that `callees` has for its place.
fn renamed(rule: &Rule, name: &str, callees: &HashMap<Place, &String>) -> Rule {
    let mut copy: Rule = rule.clone();
    copy.name.text = name.into();
    for part in copy.alternatives.iter_mut().flat_map(|alternative| &mut alternative.parts) {
        part.symbol.change_all(&mut |symbol| {
            if let (Kind::Rule(name, _), Some(callee)) = (&mut symbol.kind, callees.get(&symbol.place)) {
                name.clone_from(callee);
            }
        });
    }
    copy
}
