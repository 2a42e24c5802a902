//! `#[fork]`: which conflicts are left to run time, and which rival wins if two readings meet.

use super::{Grammar, Rivals, Winner};
use crate::support::{Place, ProductionId, TerminalId};
use lr_tables::Standing;

/// A `#[fork]` or `#[fork(…)]` on an alternative.
#[derive(Clone, Debug)]
pub struct Fork {
    /// What it makes of its production, where that is a rival.
    pub standing: Standing,
    /// The lookaheads that it covers; `None` is all.
    pub terminals: Option<Vec<TerminalId>>,
    /// The attribute.
    pub place: Place,
}

impl Grammar {
    /// Whether any `#[fork]` is written in it.
    pub fn has_marks(&self) -> bool {
        self.forks_all.is_some() || self.productions.iter().any(|production| !production.forks.is_empty())
    }

    /// How a reduction by `production` fares at a fork on `terminal`.
    pub fn standing(&self, production: ProductionId, terminal: TerminalId) -> Standing {
        self.marks(production, terminal).map(|fork| fork.standing).min().unwrap_or(Standing::Even)
    }

    /// The marks on `production` that cover `terminal`.
    fn marks(&self, production: ProductionId, terminal: TerminalId) -> impl Iterator<Item = &Fork> {
        let forks = self.production(production).forks.iter();
        forks.filter(move |fork| fork.terminals.as_ref().is_none_or(|named| named.contains(&terminal)))
    }
}

impl Rivals {
    /// The places of the marks that leave these settled rivals to run time. There are none unless they are a fork.
    pub fn marks(&self, grammar: &Grammar, terminal: TerminalId) -> Vec<Place> {
        if self.error || !self.is_conflict() {
            return Vec::new();
        }
        let own = self.reductions.iter().flat_map(|&id| grammar.marks(id, terminal));
        own.map(|fork| fork.place).chain(grammar.forks_all).collect()
    }

    /// The actions of a fork. Of those whose readings meet, the earliest is taken.
    pub fn ranked(&self, grammar: &Grammar, terminal: TerminalId) -> Vec<(Winner, Standing)> {
        let reduction =
            |&id: &ProductionId| -> (Winner, Standing) { (Winner::Reduce(id), grammar.standing(id, terminal)) };
        let shift: Option<(Winner, Standing)> = self.shift.then_some((Winner::Shift, Standing::Shifts));
        let mut ranked: Vec<(Winner, Standing)> =
            shift.into_iter().chain(self.reductions.iter().map(reduction)).collect();
        ranked.sort_by_cached_key(|&(_, standing)| usize::from(standing != Standing::Wins));
        ranked
    }
}
