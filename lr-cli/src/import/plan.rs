//! What a `grammar!` must say, and in what order, to settle every cell as the original does.
//!
//! Yacc can say two things that it cannot: a rule's alternatives may be scattered among others, and an alternative may
//! have no precedence although its last token has one. Where either decides a cell, a `#[prefer]` stands in.

use lr_core::__private::{
    Algorithm, Built, Cell, Counts, Grammar, NonterminalId, Place, Prefer, Production, ProductionId, Symbol,
    TerminalId, Winner,
};
use std::collections::BTreeSet;

/// The parts of the text that are not just the grammar, in the original's numbering.
#[derive(Debug)]
pub struct Plan {
    /// For `#[algorithm]`.
    pub algorithm: Option<Algorithm>,
    /// For `#[conflicts]`.
    pub conflicts: Counts,
    /// The rules, in the order to write them.
    pub rules: Vec<NonterminalId>,
    /// Their productions, in that order.
    pub productions: Vec<ProductionId>,
    /// For each terminal, whether some production has it.
    pub is_used: Vec<bool>,
    /// For each precedence entry, whether it settles something.
    pub is_kept: Vec<bool>,
    /// The productions whose `#[prec]` would do nothing, and draw a warning.
    idle: BTreeSet<ProductionId>,
    /// For each production, its `#[prefer]`s.
    pub prefers: Vec<Vec<Prefer>>,
}

impl Plan {
    /// A plan that has yet to count its conflicts, and may have too many `#[prefer]`s.
    pub fn new(grammar: &Grammar, built: &Built, algorithm: Option<Algorithm>) -> Self {
        let rules: Vec<NonterminalId> = order(grammar, built);
        let productions = rules.iter().flat_map(|id| &grammar.nonterminals[id.index()].productions);
        let mut is_used: Vec<bool> = vec![false; grammar.terminals.len()];
        for symbol in grammar.productions.iter().flat_map(|production| &production.rhs) {
            if let Symbol::Terminal(id) = symbol {
                is_used[id.index()] = true;
            }
        }
        let mut plan = Self {
            algorithm,
            conflicts: Counts::default(),
            productions: productions.copied().collect(),
            rules,
            is_kept: grammar.precedences.iter().map(|entry| built.table.used.contains(&entry.place)).collect(),
            prefers: grammar.productions.iter().map(|production| prefers(production, &is_used)).collect(),
            is_used,
            idle: BTreeSet::new(),
        };
        plan.pin_winners(grammar, built);
        plan
    }

    /// Counts the conflicts of `copy`, which was read from this plan's text, and drops the attributes it did not use.
    pub fn trim(&mut self, copy: &Grammar, built: &Built) {
        self.conflicts = built.counts(true);
        for (id, written) in self.productions.iter().zip(&copy.productions[copy.entries..]) {
            let mut used = written.prefers.iter().map(|prefer| built.table.used.contains(&prefer.place));
            self.prefers[id.index()].retain(|_| used.next() == Some(true));
            if written.precedence.is_some() && copy.uncontested_end(written).is_some() {
                self.idle.insert(*id);
            }
        }
    }

    /// The entry that a production needs in a `#[prec]`.
    pub fn named_precedence(&self, grammar: &Grammar, id: ProductionId) -> Option<usize> {
        let production: &Production = grammar.production(id);
        let entry: usize = self.kept(production.precedence).filter(|_| !self.idle.contains(&id))?;
        (Some(entry) != self.inherited(grammar, production)).then_some(entry)
    }

    fn kept(&self, entry: Option<usize>) -> Option<usize> {
        entry.filter(|&entry| self.is_kept[entry])
    }

    fn inherited(&self, grammar: &Grammar, production: &Production) -> Option<usize> {
        self.kept(grammar.terminals[production.last_terminal()?.index()].precedence)
    }

    fn pin_winners(&mut self, grammar: &Grammar, built: &Built) {
        let mut positions: Vec<usize> = vec![0; grammar.productions.len()];
        for (position, id) in self.productions.iter().enumerate() {
            positions[id.index()] = position;
        }
        for Cell { terminal, rivals, .. } in &built.table.conflicts {
            let is_ranked: bool = self.kept(grammar.terminals[terminal.index()].precedence).is_some();
            for &id in &rivals.reductions {
                let production: &Production = grammar.production(id);
                let gains_precedence: bool =
                    self.kept(production.precedence).is_none() && self.inherited(grammar, production).is_some();
                let is_overtaken: bool =
                    rivals.reductions.iter().any(|other| positions[other.index()] < positions[id.index()]);
                match rivals.winner() {
                    Some(Winner::Shift) if is_ranked && gains_precedence => self.pin(grammar, id, false, *terminal),
                    Some(Winner::Reduce(winner)) if winner == id && is_overtaken => {
                        self.pin(grammar, id, true, *terminal)
                    }
                    _ => {}
                }
            }
        }
    }

    /// The end of input has no name, so only a `#[prefer]` with no tokens covers it.
    fn pin(&mut self, grammar: &Grammar, id: ProductionId, reduce: bool, terminal: TerminalId) {
        let terminals: Option<Vec<TerminalId>> = (terminal != grammar.end()).then(|| vec![terminal]);
        let prefers: &mut Vec<Prefer> = &mut self.prefers[id.index()];
        if !prefers.iter().any(|prefer| prefer.reduce == reduce && prefer.terminals == terminals) {
            prefers.push(Prefer { reduce, terminals, place: Place::default() });
        }
    }
}

/// The production's own `#[prefer]`s, without the tokens that will not be declared.
fn prefers(production: &Production, is_used: &[bool]) -> Vec<Prefer> {
    let mut prefers: Vec<Prefer> = production.prefers.clone();
    for terminals in prefers.iter_mut().flat_map(|prefer| &mut prefer.terminals) {
        terminals.retain(|id| is_used[id.index()]);
    }
    prefers.retain(|prefer| prefer.terminals.as_ref().is_none_or(|terminals| !terminals.is_empty()));
    prefers
}

/// The rules in order of definition, except that the winner of a reduce/reduce conflict goes before the losers.
fn order(grammar: &Grammar, built: &Built) -> Vec<NonterminalId> {
    let count: usize = grammar.written_rules().len();
    let mut winners: Vec<BTreeSet<NonterminalId>> = vec![BTreeSet::new(); count];
    for Cell { rivals, .. } in &built.table.conflicts {
        if let Some(Winner::Reduce(winner)) = rivals.winner() {
            for &loser in &rivals.reductions[1..] {
                winners[grammar.production(loser).lhs.index()].insert(grammar.production(winner).lhs);
            }
        }
    }
    let mut order: Vec<NonterminalId> = Vec::new();
    let mut seen: Vec<bool> = vec![false; count];
    // Each rule, and whether those that go before it have been seen to.
    let mut work: Vec<(NonterminalId, bool)> =
        (0..count).rev().map(|index| (NonterminalId::new(index), false)).collect();
    while let Some((id, is_ready)) = work.pop() {
        if is_ready {
            order.push(id);
        } else if !std::mem::replace(&mut seen[id.index()], true) {
            work.push((id, true));
            work.extend(winners[id.index()].iter().rev().map(|&winner| (winner, false)));
        }
    }
    order
}
