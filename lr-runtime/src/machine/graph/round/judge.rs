//! Ends a round: gives each symbol that outlives it a derivation. Where readings met, precedence decides
//! between them, or else the marks do.

use super::{Edge, EdgeId, Rivals, Round, Top, Way};
use crate::machine::graph::derivation::{Derivation, Tie};
use crate::machine::graph::{Entry, EntryId, Spent, Stacks, Symbol};
use crate::span::Span;
use lr_tables::{Forks, Hook, Rival};

/// How far the derivation of an edge is known.
#[derive(Clone, Copy)]
pub enum Judged {
    Not,
    /// Its parts are being judged.
    Waiting,
    /// With whether it is part of a tie whose rule is not finished.
    As(Derivation, bool),
}

/// One of the ways that have met.
#[derive(Clone, Copy)]
pub struct Candidate {
    derivation: Derivation,
    is_tied: bool,
    operator: Option<(Hook, usize)>,
}

/// How two candidates compare.
struct Contest {
    is_first_ahead: bool,
    /// Whether the grammar says so. Otherwise it is only the order of the rivals.
    is_decided: bool,
}

impl Round<'_, '_> {
    /// Completes the new entries, and gathers the tops.
    pub(super) fn finish(&mut self) -> Result<Option<Stacks>, Spent> {
        if self.graph.round.tops.is_empty() {
            return Ok(None);
        }
        let first: usize = self.graph.entries.len() - self.graph.round.attached.len();
        for index in first..self.graph.entries.len() {
            let derivation: Derivation = self.derive(Rivals::Of(self.graph.round.attached[index - first].edge))?;
            let Entry { symbol, next, sibling, .. } = self.graph.entries[index];
            // The node under it may have got more entries since it was made.
            self.graph.entries[index] = self.graph.summed_up(Symbol { derivation, ..symbol }, next, sibling);
        }
        let mut first: EntryId = EntryId::NONE;
        while let Some(Top { below, next, rivals, start }) = self.graph.round.tops.pop() {
            let derivation: Derivation = self.derive(rivals)?;
            first = self.graph.push(Symbol { below, derivation, start }, next, first);
        }
        Ok(Some(Stacks(first)))
    }

    /// The derivation of `rivals`. Parts are judged before wholes.
    #[inline]
    fn derive(&mut self, rivals: Rivals) -> Result<Derivation, Spent> {
        if let Rivals::Of(root) = rivals {
            self.graph.round.work.clear();
            self.graph.round.work.push(root);
            while let Some(&id) = self.graph.round.work.last() {
                match self.edge(id).judged {
                    Judged::Not => self.put_off(id),
                    Judged::Waiting => self.edge(id).judged = self.judge(id)?,
                    Judged::As(..) => _ = self.graph.round.work.pop(),
                }
            }
        }
        Ok(self.known(rivals).0)
    }

    /// Puts the parts of `id` before it in the work.
    #[inline]
    fn put_off(&mut self, id: EdgeId) {
        self.edge(id).judged = Judged::Waiting;
        let mut next: Option<Way> = Some(self.edge(id).way);
        while let Some(way) = next {
            for part in way.parts {
                if let Rivals::Of(part) = part
                    && let Judged::Not = self.edge(part).judged
                {
                    self.graph.round.work.push(part);
                }
            }
            next = self.other(way);
        }
    }

    #[inline(always)]
    fn other(&self, way: Way) -> Option<Way> {
        Some(self.graph.round.others[way.other? as usize])
    }

    #[inline(always)]
    fn known(&mut self, rivals: Rivals) -> (Derivation, bool) {
        match rivals {
            Rivals::Known(derivation) => (derivation, false),
            Rivals::Of(id) => match self.edge(id).judged {
                Judged::As(derivation, is_tied) => (derivation, is_tied),
                // Only a rule that derives just itself is a part of itself, and lr-core refuses that.
                Judged::Not | Judged::Waiting => (Derivation::PLAIN, false),
            },
        }
    }

    #[inline(always)]
    fn joined(&mut self, way: Way) -> (Derivation, bool) {
        let [(first, _), (second, is_tied)] = [self.known(way.parts[0]), self.known(way.parts[1])];
        (self.graph.derivations.join(first, second), is_tied)
    }

    /// Judges an edge whose parts are judged.
    #[inline]
    fn judge(&mut self, id: EdgeId) -> Result<Judged, Spent> {
        let Edge { way, rest, below, start, .. } = *self.edge(id);
        let (derivation, is_tied) = if way.other.is_none() { self.joined(way) } else { self.best(way)? };
        if !is_tied || rest > 0 {
            return Ok(Judged::As(derivation, is_tied));
        }
        let base_depth: usize = self.base.states.depth();
        let entries = (below.0 as usize).saturating_sub(1).min(base_depth)..base_depth;
        let tie = Tie { entries, tokens: Span { start, end: self.token.last_end }, at: self.token.span.start };
        Ok(Judged::As(self.graph.derivations.tied(derivation, tie), false))
    }

    /// Of `first` and the ways after it, the one that wins. It is tied unless precedence or the marks put it before each other.
    #[cold]
    fn best(&mut self, first: Way) -> Result<(Derivation, bool), Spent> {
        self.graph.round.candidates.clear();
        let mut next: Option<Way> = Some(first);
        while let Some(way) = next {
            let (derivation, is_tied) = self.joined(way);
            self.graph.round.candidates.push(Candidate { derivation, is_tied, operator: way.operator });
            next = self.other(way);
        }
        let others = 1..self.graph.round.candidates.len();
        for index in others.clone() {
            if !self.contest(index)?.is_first_ahead {
                self.graph.round.candidates.swap(0, index);
            }
        }
        let Candidate { derivation, mut is_tied, .. } = self.graph.round.candidates[0];
        for index in others {
            let Contest { is_first_ahead, is_decided } = self.contest(index)?;
            is_tied |= !(is_first_ahead && is_decided);
        }
        Ok((derivation, is_tied))
    }

    /// Sets the first candidate against the one at `index`: by precedence, or else by the rivals that they took where they
    /// parted.
    fn contest(&mut self, index: usize) -> Result<Contest, Spent> {
        let both: [Candidate; 2] = [0, index].map(|index| self.graph.round.candidates[index]);
        let forks: &Forks<'_> = &self.base.tables.forks;
        if let [Some(own), Some(other)] = both.map(|it| it.operator)
            && let Some(is_first_ahead) = forks.is_outside(own, other)
        {
            return Ok(Contest { is_first_ahead, is_decided: true });
        }
        let rivals: Option<[Rival; 2]> =
            self.graph.derivations.parting(both.map(|it| it.derivation), &mut self.graph.steps);
        if self.graph.steps > self.limit {
            return Err(Spent);
        }
        Ok(match rivals {
            Some([own, other]) => Contest { is_first_ahead: own < other, is_decided: forks.beats(own, other) },
            None => Contest { is_first_ahead: true, is_decided: true },
        })
    }
}
