//! Divides the units into classes, so that every set of the NFA is a union of classes.

use super::nfa::UnitSet;
use crate::support::Set;

/// The classes, numbered in the order of their least units.
#[derive(Clone, Debug)]
pub(super) struct Alphabet {
    /// The first unit and the class of each interval, in order. Together they cover every unit.
    pub(super) intervals: Vec<(u32, usize)>,
    /// The classes that make up each set of the NFA.
    pub(super) members: Vec<Vec<usize>>,
    /// For each class, the unit that stands for it in an example.
    pub(super) samples: Vec<u32>,
}

impl Alphabet {
    pub(super) fn new(sets: &Set<UnitSet>, bytes: bool) -> Self {
        let limit: u32 = if bytes { 0x100 } else { 0x11_0000 };
        // Surrogates are not characters, so they must never make a class of their own.
        let after = |high: u32| -> u32 { if high == 0xD7FF { 0xE000 } else { high + 1 } };
        let mut bounds: Vec<u32> = vec![0, 0x80, limit];
        bounds.extend(sets.iter().flatten().flat_map(|&(low, high)| [low, after(high)]));
        bounds.sort_unstable();
        bounds.dedup();
        let find = |unit: u32| -> usize { bounds.partition_point(|&bound| bound < unit) };
        let covered = |set: &UnitSet| -> Vec<usize> {
            set.iter().flat_map(|&(low, high)| find(low)..find(after(high))).collect()
        };
        let sets: Vec<Vec<usize>> = sets.iter().map(covered).collect();
        let classes: Vec<usize> = refine(bounds.len() - 1, &sets);

        let mut samples: Vec<u32> = Vec::new();
        for (index, &class) in classes.iter().enumerate() {
            let low: u32 = bounds[index];
            // Beyond ASCII, only the first unit of an interval is tried.
            let end: u32 = bounds[index + 1].min(low.max(0x80) + 1);
            let best: u32 = (low..end).min_by_key(|&unit| readability_rank(unit)).unwrap_or(low);
            match samples.get_mut(class) {
                Some(sample) if readability_rank(best) < readability_rank(*sample) => *sample = best,
                Some(_) => {}
                None => samples.push(best),
            }
        }
        let members = sets.iter().map(|set| {
            let mut members: Vec<usize> = set.iter().map(|&interval| classes[interval]).collect();
            members.sort_unstable();
            members.dedup();
            members
        });
        Self { members: members.collect(), intervals: bounds.into_iter().zip(classes).collect(), samples }
    }

    /// The number of classes.
    pub(super) fn len(&self) -> usize {
        self.samples.len()
    }

    pub(super) fn class(&self, unit: u32) -> usize {
        self.intervals[self.intervals.partition_point(|&(first, _)| first <= unit) - 1].1
    }
}

/// The class of each of `count` intervals, given the intervals of each set.
fn refine(count: usize, sets: &[Vec<usize>]) -> Vec<usize> {
    let mut classes: Vec<usize> = vec![0; count];
    // For each class, the last set that split it, and the class of the part inside that set.
    let mut splits: Vec<(usize, usize)> = vec![(usize::MAX, 0)];
    for (index, set) in sets.iter().enumerate() {
        for &interval in set {
            let class: usize = classes[interval];
            if splits[class].0 != index {
                splits[class] = (index, splits.len());
                splits.push((usize::MAX, 0));
            }
            classes[interval] = splits[class].1;
        }
    }
    let mut numbers: Vec<Option<usize>> = vec![None; splits.len()];
    let mut used: usize = 0;
    for class in &mut classes {
        *class = *numbers[*class].get_or_insert(used);
        used = used.max(*class + 1);
    }
    classes
}

/// Orders units by how well they read in an example, the best first.
pub(super) fn readability_rank(unit: u32) -> (u8, u32) {
    let kind: u8 = match char::from_u32(unit).unwrap_or('\0') {
        'a'..='z' => 0,
        '1'..='9' => 1,
        '0' => 2,
        'A'..='Z' => 3,
        '!'..='~' => 4,
        ' ' => 5,
        '\n' => 6,
        other if other.is_alphanumeric() => 7,
        _ => 8,
    };
    (kind, unit)
}
