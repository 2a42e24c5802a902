//! The rivals that a reading took, in order. That is all that is kept of how a symbol was made, since the rest follows.

use crate::span::Span;
use alloc::vec::Vec;
use core::ops::Range;
use lr_tables::Rival;

/// A list of rivals: none, one, or a [`Part`]. A part has a greater number than all that it is made of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Derivation(u32);

impl Derivation {
    /// No rival.
    pub const PLAIN: Self = Self(0);
    const FIRST_PART: u32 = 1 << 31;

    /// Just `rival`.
    pub fn of(rival: Rival) -> Self {
        Self(rival.0 as u32 + 1)
    }
}

/// A rule that was read in two ways, of which no mark puts one first.
#[derive(Clone)]
pub struct Tie {
    /// Those of the base's entries that it has, counted from 0.
    pub entries: Range<usize>,
    /// Its tokens after those. If there are none, this starts after its end.
    pub tokens: Span,
    /// Where the token after it starts.
    pub at: usize,
}

#[derive(Clone, Copy)]
enum Part {
    /// One list and then another.
    Join(Derivation, Derivation),
    /// A list that was chosen in the tie with this index.
    Tied(Derivation, u32),
}

/// How much [`Derivations`] held at some time.
#[derive(Clone, Copy)]
pub struct Size {
    parts: usize,
    ties: usize,
}

impl Size {
    pub fn count(self) -> usize {
        self.parts
    }
}

#[derive(Default)]
pub struct Derivations {
    parts: Vec<Part>,
    ties: Vec<Tie>,
    /// Room for walks.
    sides: [Vec<Derivation>; 2],
}

impl Derivations {
    #[inline]
    pub fn size(&self) -> Size {
        Size { parts: self.parts.len(), ties: self.ties.len() }
    }

    #[inline]
    pub fn truncate(&mut self, size: Size) {
        self.parts.truncate(size.parts);
        self.ties.truncate(size.ties);
    }

    pub fn clear(&mut self) {
        self.truncate(Size { parts: 0, ties: 0 });
    }

    fn add(&mut self, part: Part) -> Derivation {
        self.parts.push(part);
        Derivation(Derivation::FIRST_PART + self.parts.len() as u32 - 1)
    }

    fn part(&self, derivation: Derivation) -> Option<Part> {
        lr_tables::step();
        Some(self.parts[derivation.0.checked_sub(Derivation::FIRST_PART)? as usize])
    }

    /// The rivals of `first`, and then those of `second`.
    #[inline]
    pub fn join(&mut self, first: Derivation, second: Derivation) -> Derivation {
        match (first, second) {
            (Derivation::PLAIN, only) | (only, Derivation::PLAIN) => only,
            _ => self.add(Part::Join(first, second)),
        }
    }

    /// `chosen`, with the `tie` in which it was.
    pub fn tied(&mut self, chosen: Derivation, tie: Tie) -> Derivation {
        self.ties.push(tie);
        self.add(Part::Tied(chosen, self.ties.len() as u32 - 1))
    }

    /// Adds its rivals to `choices`, and those of its ties that have no other inside them to `ties`, both last first.
    pub fn list(&mut self, derivation: Derivation, choices: &mut Vec<Rival>, ties: &mut Vec<Tie>) {
        // The last tie that was added, and how much work was left that is not inside it.
        let mut outside: Option<usize> = None;
        let mut next: Option<Derivation> = Some(derivation);
        self.sides[0].clear();
        while let Some(derivation) = next {
            outside = outside.filter(|&left| self.sides[0].len() >= left);
            next = match self.part(derivation) {
                Some(Part::Join(first, second)) => {
                    self.sides[0].push(first);
                    Some(second)
                }
                Some(Part::Tied(chosen, tie)) => {
                    ties.truncate(ties.len() - usize::from(outside.is_some()));
                    ties.push(self.ties[tie as usize].clone());
                    outside = Some(self.sides[0].len());
                    Some(chosen)
                }
                None => {
                    choices.extend((derivation.0 as usize).checked_sub(1).map(Rival));
                    self.sides[0].pop()
                }
            };
        }
    }

    /// The rivals that two derivations of one symbol took at the fork where they first part. It adds its work to `steps`.
    pub fn parting(&mut self, both: [Derivation; 2], steps: &mut usize) -> Option<[Rival; 2]> {
        for (side, derivation) in self.sides.iter_mut().zip(both) {
            side.clear();
            side.push(derivation);
        }
        loop {
            *steps += 1;
            let tops: [Derivation; 2] = [*self.sides[0].last()?, *self.sides[1].last()?];
            if tops[0] == tops[1] {
                self.sides.iter_mut().for_each(|side| _ = side.pop());
                continue;
            }
            // The newer part may hold the older, which can then be passed over whole.
            let newer: usize = usize::from(tops[1] > tops[0]);
            let Some(part) = self.part(tops[newer]) else {
                return Some([
                    Rival((tops[0].0 as usize).checked_sub(1)?),
                    Rival((tops[1].0 as usize).checked_sub(1)?),
                ]);
            };
            self.sides[newer].pop();
            match part {
                Part::Join(first, second) => self.sides[newer].extend([second, first]),
                Part::Tied(chosen, _) => self.sides[newer].push(chosen),
            }
        }
    }
}
