//! Every tree of an input, read off the sets of Earley's parser.

use super::{Earley, Symbol};
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

/// With more trees than this, they are not listed.
const MOST_READINGS: usize = 300;

/// A move of a bottom-up parser. To accept is to shift the end of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Move {
    Shift,
    Reduce(usize),
}

/// The first `dot` symbols of a production, from the token `origin` up to `end`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stretch {
    pub production: usize,
    pub dot: usize,
    pub origin: usize,
    pub end: usize,
}

type Readings = Option<Vec<Vec<Move>>>;

pub struct Forest<'a> {
    pub(super) earley: &'a Earley,
    pub(super) entry: usize,
    pub(super) length: usize,
    pub(super) items: HashSet<Stretch>,
    pub(super) known: RefCell<HashMap<Stretch, Readings>>,
}

impl Forest<'_> {
    /// The moves of each tree of the whole input, unless there are very many.
    pub fn readings(&self) -> Readings {
        let all = self.of_rule(self.entry, 0, self.length)?;
        Some(all.into_iter().map(|moves| [moves, vec![Move::Shift]].concat()).collect())
    }

    /// Whether some rule is made of these tokens by two productions, or by one that splits them in two ways.
    pub fn has_meeting(&self, origin: usize, end: usize) -> bool {
        (0..self.earley.rules).any(|rule| self.finished(rule, origin, end).map(|it| self.splits(it)).sum::<usize>() > 1)
    }

    fn splits(&self, stretch: Stretch) -> usize {
        if stretch.dot == 0 { 1 } else { self.shorter(stretch).map(|before| self.splits(before)).sum() }
    }

    fn finished(&self, rule: usize, origin: usize, end: usize) -> impl Iterator<Item = Stretch> {
        let own = self.earley.productions.iter().enumerate().filter(move |(_, it)| it.lhs == rule);
        own.map(move |(production, it)| Stretch { production, dot: it.rhs.len(), origin, end })
            .filter(|stretch| self.items.contains(stretch))
    }

    fn last(&self, stretch: Stretch) -> Symbol {
        self.earley.productions[stretch.production].rhs[stretch.dot - 1]
    }

    /// What can stand before the last symbol of `stretch`.
    fn shorter(&self, stretch: Stretch) -> impl Iterator<Item = Stretch> {
        let all = (stretch.origin..=stretch.end).map(move |end| Stretch { dot: stretch.dot - 1, end, ..stretch });
        all.filter(|before| self.items.contains(before)).filter(move |before| match self.last(stretch) {
            Symbol::Token(_) => before.end + 1 == stretch.end,
            Symbol::Rule(rule) => self.finished(rule, before.end, stretch.end).next().is_some(),
        })
    }

    fn of_rule(&self, rule: usize, origin: usize, end: usize) -> Readings {
        let mut all = Vec::new();
        for stretch in self.finished(rule, origin, end) {
            let reduce = |moves| [moves, vec![Move::Reduce(stretch.production)]].concat();
            all.extend(self.of_stretch(stretch)?.into_iter().map(reduce));
        }
        Some(all)
    }

    fn of_stretch(&self, stretch: Stretch) -> Readings {
        if stretch.dot == 0 {
            return Some(vec![Vec::new()]);
        } else if let Some(known) = self.known.borrow().get(&stretch) {
            return known.clone();
        }
        let readings = self.shorter(stretch).try_fold(Vec::new(), |mut all, before| {
            let firsts = self.of_stretch(before)?;
            let lasts = match self.last(stretch) {
                Symbol::Token(_) => vec![vec![Move::Shift]],
                Symbol::Rule(rule) => self.of_rule(rule, before.end, stretch.end)?,
            };
            (all.len() + firsts.len() * lasts.len() <= MOST_READINGS).then(|| {
                all.extend(firsts.iter().flat_map(|first| lasts.iter().map(|last| [&first[..], last].concat())));
                all
            })
        });
        self.known.borrow_mut().insert(stretch, readings.clone());
        readings
    }
}
