//! Finds that one reading is left, and lists the rivals that it chose. Where readings met in it, the marks decide.

use super::{Edge, Graph, Ground, Head, Id, MOST_STEPS, Making, NONE, Spent, rivals};
use crate::fork::rivals::Rivals;
use crate::tables::ACCEPT;
use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

/// A rule that was read in two ways, of which no mark puts one first.
pub struct Tie {
    /// Those of the parser's entries that it has, counted from 0.
    pub entries: Range<usize>,
    /// Its tokens after those, counted from the one at the fork.
    pub tokens: Range<usize>,
}

/// A stretch of a reading's choices.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stretch {
    Choice(Id),
    Edge(Id),
}

impl Graph {
    /// If the last level has one reading, puts its rivals in `choices`, last first, and returns true.
    /// It adds to `ties` those in that reading that have no other inside them, in order.
    pub fn settle(&mut self, ground: Ground<'_>, choices: &mut Vec<usize>, ties: &mut Vec<Tie>) -> Result<bool, Spent> {
        let Some(Edge { mut below, making, .. }) = self.only_symbol(ground)? else { return Ok(false) };
        self.path.clear();
        self.path.push(self.edges.len() as Id);
        self.edges.push(Edge { below, making, ..Edge::default() });
        while below > self.depth {
            let edge: Id = self.summary(below).down;
            self.path.push(edge);
            below = self.edges[edge as usize].below;
        }
        if !self.others.is_empty() {
            self.judge_path(rivals(ground))?;
            self.find_ties(ties);
        }
        self.path.reverse();
        while let Some(edge) = self.path.pop() {
            let Making { left, right, choice, .. } = self.edges[edge as usize].making;
            choices.extend((choice as usize).checked_sub(1));
            for part in [left, right] {
                if part != NONE {
                    self.path.push(part);
                }
            }
        }
        Ok(true)
    }

    /// The top symbol of the last level, if just one path leads from there to the parser's stack.
    #[inline]
    fn only_symbol(&mut self, ground: Ground<'_>) -> Result<Option<Edge>, Spent> {
        let level: usize = self.levels() - 1;
        let waits = |cell: Id| -> bool { cell as usize >= ground.tables.first_state || cell as usize == ACCEPT };
        let heads: &[Head] = &self.heads[self.heads(level)];
        if let &[Head { below, choice, .. }] = heads
            && !self.summary(below).is_shared
        {
            return Ok(Some(Edge { below, making: Making { choice, ..Making::default() }, ..Edge::default() }));
        }
        let waiting: usize = heads.iter().filter(|head| waits(head.cell)).count();
        if waiting > 1 || waiting == heads.len() {
            return Ok(None);
        }
        // Readings may meet in the reductions that need no lookahead.
        let first: usize = self.edges.len();
        let only: Result<Option<Edge>, Spent> = self.reduce(ground, level, None, false).map(|_| {
            let mut tops = self.edges[first..].iter().filter(|edge| waits(edge.cell));
            tops.next().copied().filter(|top| tops.next().is_none() && !self.summary(top.below).is_shared)
        });
        if !matches!(only, Ok(Some(_))) {
            self.truncate(level + 1);
        }
        only
    }

    fn makings(&self, edge: Id) -> impl Iterator<Item = Making> {
        let next = |making: &Making| -> Option<Making> { Some(self.others[making.other.checked_sub(1)? as usize]) };
        successors(Some(self.edges[edge as usize].making), next)
    }

    /// Judges the edges of `path` and all that they are made of, parts before wholes.
    #[cold]
    fn judge_path(&mut self, rivals: Rivals<'_>) -> Result<(), Spent> {
        let limit: usize = self.steps + MOST_STEPS;
        let mut work: Vec<(Id, bool)> = self.path.iter().map(|&edge| (edge, false)).collect();
        while let Some((edge, has_parts_judged)) = work.pop() {
            if has_parts_judged {
                self.judge(rivals, edge, limit)?;
            } else if !core::mem::replace(&mut self.edges[edge as usize].is_judged, true) {
                work.extend((self.edges[edge as usize].making.other != NONE).then_some((edge, true)));
                let parts = self.makings(edge).flat_map(|making| [making.left, making.right]);
                work.extend(parts.filter(|&part| !self.edges[part as usize].is_judged).map(|part| (part, false)));
            }
        }
        Ok(())
    }

    /// Gives `edge` the making that took the earliest rival where they parted. It is tied unless the marks say so too.
    fn judge(&mut self, rivals: Rivals<'_>, edge: Id, limit: usize) -> Result<(), Spent> {
        let mut makings: Vec<Making> = self.makings(edge).collect();
        let mut sides: [Vec<Stretch>; 2] = [Vec::new(), Vec::new()];
        for index in 1..makings.len() {
            let [best, other]: [usize; 2] = self.parting([makings[0], makings[index]], &mut sides, limit)?;
            if other < best {
                makings.swap(0, index);
            }
        }
        for &other in &makings[1..] {
            let [best, other]: [usize; 2] = self.parting([makings[0], other], &mut sides, limit)?;
            self.edges[edge as usize].is_tied |= !rivals.beats(best, other);
        }
        self.edges[edge as usize].making = makings[0];
        Ok(())
    }

    /// The rivals that two makings of one edge took at the fork where they first part. `sides` is room to work in.
    fn parting(
        &mut self,
        makings: [Making; 2],
        sides: &mut [Vec<Stretch>; 2],
        limit: usize,
    ) -> Result<[usize; 2], Spent> {
        let open = |Making { left, right, choice, .. }: Making, side: &mut Vec<Stretch>| {
            side.extend((choice != NONE).then_some(Stretch::Choice(choice)));
            side.extend([right, left].into_iter().filter(|&part| part != NONE).map(Stretch::Edge));
        };
        for (making, side) in makings.into_iter().zip(&mut *sides) {
            side.clear();
            open(making, side);
        }
        while let (Some(&one), Some(&other), true) = (sides[0].last(), sides[1].last(), self.steps < limit) {
            self.steps += 1;
            match (one, other) {
                _ if one == other => sides.iter_mut().for_each(|side| _ = side.pop()),
                (Stretch::Choice(one), Stretch::Choice(other)) => return Ok([one as usize - 1, other as usize - 1]),
                // The newer edge may hold the older, which can then be passed over whole.
                _ => {
                    let side: &mut Vec<Stretch> = &mut sides[usize::from(other > one)];
                    if let Some(Stretch::Edge(edge)) = side.pop() {
                        open(self.edges[edge as usize].making, side);
                    }
                }
            }
        }
        Err(Spent)
    }

    /// Adds the innermost ties in the edges of `path`, which are judged.
    #[cold]
    fn find_ties(&self, ties: &mut Vec<Tie>) {
        // Each edge has the symbol that it is part of, and once its parts are on the list, the ties found before them.
        let mut work: Vec<(Id, Id, Option<usize>)> = self.path.iter().map(|&edge| (edge, edge, None)).collect();
        while let Some((edge, whole, before)) = work.pop() {
            let Edge { rest, making: Making { left, right, .. }, is_tied, .. } = self.edges[edge as usize];
            let whole: Id = if rest == 0 { edge } else { whole };
            if before.is_none() {
                work.extend(is_tied.then_some((edge, whole, Some(ties.len()))));
                work.extend([right, left].into_iter().filter(|&part| part != NONE).map(|part| (part, whole, None)));
            } else if before == Some(ties.len()) {
                let below: Id = self.edges[whole as usize].below;
                let start: usize = if below > self.depth { self.tokens_before(below) } else { 0 };
                let end: usize = self.levels.partition_point(|level| level.edges <= whole as usize) - 1;
                let entries: Range<usize> = (below - 1).min(self.depth) as usize..self.depth as usize;
                ties.push(Tie { entries, tokens: start..end });
            }
        }
    }
}
