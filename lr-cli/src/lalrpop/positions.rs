//! Works out which end of the gap between two tokens each `@L` and `@R` yields.
//!
//! Mostly `@L` is where the next token starts and `@R` where the last one ended. But LALRPOP inlines one nonterminal at
//! a time, and gives one that is empty the span from the end of its left neighbour to the start of its right one. `@L` is
//! the end of such a span, and `@R` its start. A neighbour that is inlined later and is empty too spans the same gap, so
//! in `a @L X? b`, with no `X`, `@L` is the end of `a`.

use super::ast::{Kind, Side};
use super::guards::Guard;
use super::instances::{Instance, Instances, Sequence};
use lr_core::__private::{Diagnostic, Place};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

/// The most optional symbols in a row around a position. Every combination of them is tried.
const MOST_OPTIONAL: usize = 12;

/// The most `#[cfg]` predicates that can change the order of inlining. Every combination of them is tried.
const MOST_PREDICATES: usize = 10;

/// The choice for each `@L` and `@R` of a rule, by its place.
pub type Choices = HashMap<Place, Choice>;

/// Some parts of a sequence, by their indices, and whether each is empty.
pub type Case = Vec<(usize, bool)>;

/// What one `@L` or `@R` yields.
#[derive(Debug)]
pub struct Choice {
    pub side: Side,
    /// The cases in which it yields the other side.
    pub exceptions: Vec<Case>,
    /// The parts in those whose value tells whether they are empty, if they are options or repetitions.
    pub plain: Vec<usize>,
}

/// What is known of an instance once it is inlined.
#[derive(Clone, Copy, Default)]
struct Facts {
    /// When it is inlined, in the order that is being tried.
    turn: usize,
    can_vanish: bool,
    /// Whether only one of its productions can.
    vanishes_one_way: bool,
    must_vanish: bool,
    /// Whether it can vanish with a position inside, which then depends on its neighbours.
    has_position: bool,
}

/// All that decides the positions of a file.
pub struct Positions<'a> {
    instances: &'a Instances<'a>,
    /// For each instance.
    facts: Vec<Facts>,
    /// Each order of inlining that `#[cfg]` allows, as the turn of each instance that is inlined.
    orders: Vec<HashMap<usize, usize>>,
}

impl<'a> Positions<'a> {
    /// Adds to `errors` if `#[cfg]` leaves too much open about a grammar that has positions.
    pub fn new(instances: &'a Instances<'a>, errors: &mut Vec<Diagnostic>) -> Self {
        let mut positions = Self { instances, facts: facts(instances), orders: Vec::new() };
        let Some(first) = instances.all.values().find(|instance| instance.side.is_some()) else { return positions };
        let mut predicates: BTreeSet<&String> = BTreeSet::new();
        for (Instance { is_inline, productions, definitions, .. }, present) in
            instances.all.values().zip(&instances.present)
        {
            let nested =
                productions.iter().filter(|it| *is_inline && it.symbols.iter().any(|&at| instances.all[at].is_inline));
            predicates.extend(nested.flat_map(|production| present.0.iter().chain([&production.guard])).flatten());
            if let Some(rule) = definitions.iter().find(|rule| rule.is_inline() != *is_inline) {
                let message: &str = "this rule is inline only under some features, and positions depend on that";
                errors.push(Diagnostic::error(rule.name.place, message));
            }
        }
        if predicates.len() > MOST_PREDICATES {
            let message: String =
                format!("positions pass the limit of {MOST_PREDICATES} `#[cfg]` predicates on nested inline symbols");
            errors.push(Diagnostic::error(first.place, message));
            return positions;
        }
        let order = |bits: usize| -> Vec<usize> {
            let is_off = |guard: &Guard| {
                predicates.iter().enumerate().any(|(at, it)| bits >> at & 1 == 1 && guard.contains(*it))
            };
            instances.inlining_order(&|guard| !is_off(guard))
        };
        let orders: BTreeSet<Vec<usize>> = (0..1 << predicates.len()).map(order).collect();
        positions.orders = orders.into_iter().map(|order| order.into_iter().zip(0..).collect()).collect();
        positions
    }

    /// The choices that hold for all of `owners`, which are instances of one rule, and an error wherever none does.
    pub fn choose(&self, owners: &[usize]) -> (Choices, Vec<Diagnostic>) {
        let Self { instances, facts, .. } = self;
        let mut by_place: BTreeMap<Place, (usize, Vec<&Sequence<'_>>)> = BTreeMap::new();
        for sequence in owners.iter().flat_map(|&owner| &instances.all[owner].sequences) {
            for (index, part) in sequence.parts.iter().enumerate() {
                if facts[sequence.instances[index]].has_position {
                    by_place.entry(part.symbol.place).or_insert((index, Vec::new())).1.push(sequence);
                }
            }
        }
        let (mut choices, mut errors) = (Choices::new(), Vec::<Diagnostic>::new());
        for (place, (index, sequences)) in by_place {
            let ways: Vec<(Vec<Facts>, bool)> = sequences.iter().flat_map(|sequence| self.ways(sequence)).collect();
            let is_plain =
                |side: Side| choice(&ways, index, side).is_some_and(|it| it.side == side && it.exceptions.is_empty());
            let is_carried: bool = if let Kind::Location(side) = sequences[0].parts[index].symbol.kind {
                choice(&ways, index, side).map(|choice| choices.insert(place, choice)).is_some()
            } else {
                let own = |sequence: &&Sequence<'_>| -> Option<Side> { instances.all[sequence.instances[index]].side };
                let matters =
                    |side: Side| -> bool { sequences.iter().map(own).any(|own| own.is_none_or(|it| it == side)) };
                [Side::NextStart, Side::LastEnd].into_iter().all(|side| !matters(side) || is_plain(side))
            };
            if !is_carried {
                let message: String = if ways.iter().any(|(parts, _)| around(parts, index).1.len() > MOST_OPTIONAL) {
                    format!("this position passes the limit of {MOST_OPTIONAL} optional symbols around it")
                } else {
                    "this position depends on the order in which LALRPOP inlines".into()
                };
                let error = Diagnostic::error(place, message);
                errors
                    .push(error.help("write the alternative out, with and without the symbols here that can be empty"));
            }
        }
        (choices, errors)
    }

    /// The facts of the parts of `sequence` in each order that has them all, and whether it is inline.
    fn ways(&self, sequence: &Sequence<'_>) -> impl Iterator<Item = (Vec<Facts>, bool)> {
        self.orders.iter().filter_map(|turns| {
            let of_part = |&index: &usize| -> Option<Facts> {
                let turn: usize = if self.instances.all[index].is_inline { *turns.get(&index)? } else { 0 };
                Some(Facts { turn, ..self.facts[index] })
            };
            Some((sequence.instances.iter().map(of_part).collect::<Option<_>>()?, sequence.is_inline))
        })
    }
}

fn facts(instances: &Instances<'_>) -> Vec<Facts> {
    let mut facts: Vec<Facts> = vec![Facts::default(); instances.all.len()];
    for index in instances.inlining_order(&|_| true) {
        let productions = instances.all[index].productions.iter().map(|production| &production.symbols);
        let mut empty = productions.clone().filter(|symbols| symbols.iter().all(|&it| facts[it].can_vanish));
        let count: usize = empty.clone().count();
        facts[index] = Facts {
            turn: 0,
            can_vanish: count > 0,
            vanishes_one_way: count == 1,
            must_vanish: count > 0 && productions.flatten().all(|&it| facts[it].must_vanish),
            has_position: instances.all[index].side.is_some()
                || empty.any(|symbols| symbols.iter().any(|&it| facts[it].has_position)),
        };
    }
    facts
}

/// What the `wanted` side of part number `index` is in all the `ways` in which one text is inlined.
fn choice(ways: &[(Vec<Facts>, bool)], index: usize, wanted: Side) -> Option<Choice> {
    let mut outcomes: Vec<(Vec<bool>, Side)> = Vec::new();
    for (parts, is_inline) in ways {
        outcomes.extend(outcomes_in(parts, *is_inline, index, wanted)?);
    }
    let project = |kept: &[usize]| -> Option<BTreeMap<Case, Side>> {
        let mut table: BTreeMap<Case, Side> = BTreeMap::new();
        let agrees = |(is_empty, side): &(Vec<bool>, Side)| -> bool {
            *table.entry(kept.iter().map(|&part| (part, is_empty[part])).collect()).or_insert(*side) == *side
        };
        outcomes.iter().all(agrees).then_some(table)
    };
    // Only the parts that make a difference are to be tested.
    let varies = |&part: &usize| -> bool { outcomes.iter().any(|(is_empty, _)| is_empty[part] != outcomes[0].0[part]) };
    let mut kept: Vec<usize> = (0..outcomes.first().map_or(0, |(is_empty, _)| is_empty.len())).filter(varies).collect();
    for part in kept.clone() {
        let fewer: Vec<usize> = kept.iter().copied().filter(|&other| other != part).collect();
        kept = if project(&fewer).is_some() { fewer } else { kept };
    }
    let table: BTreeMap<Case, Side> = project(&kept)?;
    let side: Side = if kept.is_empty() { table.values().next().copied().unwrap_or(wanted) } else { wanted };
    let exceptions: Vec<Case> = table.into_iter().filter(|(_, it)| *it != side).map(|(case, _)| case).collect();
    kept.retain(|&part| ways.iter().all(|(parts, _)| parts[part].vanishes_one_way));
    Some(Choice { side, exceptions, plain: kept })
}

/// The run of parts around number `index` that can be empty, and those others in it that need not be.
fn around(parts: &[Facts], index: usize) -> (Range<usize>, Vec<usize>) {
    let start: usize = parts[..index].iter().rposition(|part| !part.can_vanish).map_or(0, |at| at + 1);
    let end: usize = (index..parts.len()).find(|&at| !parts[at].can_vanish).unwrap_or(parts.len());
    (start..end, (start..end).filter(|&at| at != index && !parts[at].must_vanish).collect())
}

/// For each way in which the parts around number `index` can be empty, which they are and what the `wanted` side is.
/// Where the two sides are one place, as at the edge of an alternative, there is no outcome.
fn outcomes_in(parts: &[Facts], is_inline: bool, index: usize, wanted: Side) -> Option<Vec<(Vec<bool>, Side)>> {
    if !parts[index].can_vanish {
        return Some(Vec::new());
    }
    let (run, optional): (Range<usize>, Vec<usize>) = around(parts, index);
    if optional.len() > MOST_OPTIONAL {
        return None;
    }
    let outcome = |present: usize| -> Option<(Vec<bool>, Side)> {
        let mut is_empty: Vec<bool> = (0..parts.len()).map(|at| run.contains(&at)).collect();
        optional.iter().enumerate().for_each(|(bit, &at)| is_empty[at] = present >> bit & 1 == 0);
        let has_gap: bool = match (is_empty[..index].contains(&false), is_empty[index..].contains(&false)) {
            (false, false) => is_inline,
            (before, after) => before && after,
        };
        let side: Side = side_of(parts, &is_empty, index, wanted);
        has_gap.then_some((is_empty, side))
    };
    Some((0..1 << optional.len()).filter_map(outcome).collect())
}

/// Where an empty part ends, if `wanted` is the next start, or else where it starts.
fn side_of(parts: &[Facts], is_empty: &[bool], index: usize, wanted: Side) -> Side {
    let is_there = |&at: &usize| -> bool { !is_empty[at] || parts[at].turn > parts[index].turn };
    let left: Option<(usize, Side)> = (0..index).rev().find(is_there).map(|at| (at, Side::LastEnd));
    let right: Option<(usize, Side)> = (index + 1..parts.len()).find(is_there).map(|at| (at, Side::NextStart));
    match if wanted == Side::NextStart { right.or(left) } else { left.or(right) } {
        Some((at, side)) if is_empty[at] => side_of(parts, is_empty, at, side.other()),
        Some((_, side)) => side,
        None => wanted,
    }
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::NextStart { Self::LastEnd } else { Self::NextStart }
    }
}
