//! Writes `same_line` and `no_space` into the terminals after them, so that no later pass has a symbol for either.
//!
//! A guard that has been passed is *pending* until the next terminal, which becomes a *twin* of itself. A rule gets a copy
//! for each guard that is pending where it starts, and for each that it leaves pending. This is the intersection of the
//! grammar with an automaton of three states (Bar-Hillel, Perles and Shamir, 1961).

use super::budget::Budget;
use crate::grammar::{Draft, Grammar, Guard, Nonterminal, Production, Terminal};
use crate::support::{Diagnostic, Map, NonterminalId, Set, Symbol, TerminalId};
use std::borrow::Cow;

type Pending = Option<Guard>;

/// A rule, and what is pending before it.
type Start = (NonterminalId, Pending);

/// For each production, nonterminal and terminal of the new draft, the index of the old one that it comes from.
pub struct Origins {
    pub productions: Vec<usize>,
    pub nonterminals: Vec<usize>,
    pub terminals: Vec<usize>,
}

/// A draft for the same language as `draft`, in which no production has a guard.
pub fn resolve(draft: &Draft) -> Result<(Draft, Origins), Box<Diagnostic>> {
    let mut resolver = Resolver {
        old: draft,
        new: Draft { productions: Vec::new(), nonterminals: Vec::new(), ..draft.clone() },
        by_lhs: vec![Vec::new(); draft.nonterminals.len()],
        ends: draft.entries.iter().map(|&entry| ((entry, None), Vec::new())).collect(),
        copies: Set::default(),
        twins: Map::default(),
        origins: Vec::new(),
        budget: Budget::default(),
    };
    for (index, production) in draft.productions.iter().enumerate() {
        resolver.by_lhs[production.lhs.index()].push(index);
    }
    resolver.find_ends();
    resolver.write();
    let Resolver { mut new, copies, twins, origins, budget, .. } = resolver;
    if let Some(overrun) = budget.overrun {
        return Err(Box::new(overrun));
    }
    for production in &mut new.productions {
        let preferred = production.prefers.iter_mut().map(|prefer| &mut prefer.terminals);
        for named in preferred.chain(production.forks.iter_mut().map(|fork| &mut fork.terminals)).flatten() {
            let more: Vec<TerminalId> =
                twins.iter().filter(|((plain, _), _)| named.contains(plain)).map(|(_, &twin)| twin).collect();
            named.extend(more);
        }
    }
    let nonterminals: Vec<usize> = copies.iter().map(|&((rule, _), _)| rule.index()).collect();
    new.nonterminals = nonterminals.iter().map(|&rule| draft.nonterminals[rule].clone()).collect::<Vec<Nonterminal>>();
    let terminals = (0..draft.terminals.len()).chain(twins.keys().map(|(plain, _)| plain.index()));
    Ok((new, Origins { productions: origins, nonterminals, terminals: terminals.collect() }))
}

/// `grammar` with the terminals that were written, for the passes that ask how those are lexed.
pub fn without_twins(grammar: &Grammar) -> Cow<'_, Grammar> {
    let mut plain: Cow<'_, Grammar> = Cow::Borrowed(grammar);
    if grammar.terminals.iter().any(|terminal| terminal.twin_of.is_some()) {
        for symbol in plain.to_mut().productions.iter_mut().flat_map(|production| &mut production.rhs) {
            *symbol = symbol.terminal().map_or(*symbol, |id| Symbol::Terminal(grammar.plain(id)));
        }
    }
    plain
}

/// What a copy of a rule leaves pending.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum End {
    Just(Pending),
    /// Whatever its rule can. It is an entry point, and at the end of input every guard holds.
    Any,
}

struct Resolver<'a> {
    old: &'a Draft,
    new: Draft,
    by_lhs: Vec<Vec<usize>>,
    /// For each start that can be reached, all that can be pending after it.
    ends: Map<Start, Vec<Pending>>,
    /// The new nonterminals.
    copies: Set<(Start, End)>,
    twins: Map<(TerminalId, Guard), TerminalId>,
    /// For each new production, the old one.
    origins: Vec<usize>,
    budget: Budget,
}

/// What is pending before the symbol at `position`, if `pending` was after the one before it.
fn passing(production: &Production, position: usize, pending: Pending) -> Pending {
    let guards = production.guards.iter().filter(|&&(at, _)| at == position);
    guards.fold(pending, |pending, &(_, guard)| pending.max(Some(guard)))
}

impl Resolver<'_> {
    /// Fills in `ends`, by iterating to a fixed point.
    fn find_ends(&mut self) {
        let mut has_changed: bool = true;
        while std::mem::take(&mut has_changed) {
            // Rules are found after their users, so going backwards settles most of them in one round.
            for index in (0..self.ends.len()).rev() {
                let (rule, before) = *self.ends.get_index(index).expect("none is removed").0;
                let known: (usize, usize) = (self.ends.len(), self.ends[index].len());
                for number in self.by_lhs[rule.index()].clone() {
                    for end in self.ends_of(&self.old.productions[number], before) {
                        if !self.ends[index].contains(&end) {
                            self.ends[index].push(end);
                        }
                    }
                }
                has_changed |= known != (self.ends.len(), self.ends[index].len());
            }
        }
    }

    /// All that is known to be pending after `production`.
    fn ends_of(&mut self, production: &Production, before: Pending) -> Vec<Pending> {
        let mut states: Vec<Pending> = vec![passing(production, 0, before)];
        for (position, symbol) in production.rhs.iter().enumerate() {
            let mut after: Vec<Pending> = Vec::new();
            for pending in states {
                match *symbol {
                    Symbol::Terminal(_) => after.push(None),
                    Symbol::Nonterminal(id) => after.extend(&*self.ends.entry((id, pending)).or_default()),
                }
            }
            states = after.into_iter().map(|pending| passing(production, position + 1, pending)).collect();
            states.sort_unstable();
            states.dedup();
        }
        states
    }

    /// Writes the productions of every copy that an entry point leads to, in the order of the old ones.
    fn write(&mut self) {
        for (index, &entry) in self.old.entries.iter().enumerate() {
            let end: End = if let [only] = self.ends[&(entry, None)][..] { End::Just(only) } else { End::Any };
            self.new.entries[index] = self.copy((entry, None), end);
        }
        let mut written: Vec<(usize, Production)> = Vec::new();
        let mut done: usize = 0;
        while let Some(&((rule, before), end)) = self.copies.get_index(done) {
            for number in self.by_lhs[rule.index()].clone() {
                let old: &Production = &self.old.productions[number];
                for (rhs, pending) in self.ways(old, before, end) {
                    let lhs = NonterminalId::new(done);
                    written.push((number, Production { lhs, rhs, guards: Vec::new(), pending, ..old.clone() }));
                }
            }
            done += 1;
        }
        written.sort_by_key(|&(number, _)| number);
        (self.origins, self.new.productions) = written.into_iter().unzip();
    }

    /// Each way to write the symbols of `production` between `before` and `end`, with what it leaves pending.
    fn ways(&mut self, production: &Production, before: Pending, end: End) -> Vec<(Vec<Symbol>, Pending)> {
        // Each way so far, as what is pending before and after each symbol.
        let mut ways: Vec<(Vec<[Pending; 2]>, Pending)> = vec![(Vec::new(), passing(production, 0, before))];
        for (position, symbol) in production.rhs.iter().enumerate() {
            for (steps, pending) in std::mem::take(&mut ways) {
                for &after in symbol.nonterminal().map_or(&[None][..], |id| &self.ends[&(id, pending)]) {
                    if self.budget.spend(steps.len() / 16, production.place) {
                        ways.push((
                            [&steps[..], &[[pending, after]]].concat(),
                            passing(production, position + 1, after),
                        ));
                    }
                }
            }
        }
        ways.retain(|&(_, pending)| [End::Any, End::Just(pending)].contains(&end));
        let mut symbol = |(&symbol, [before, after]): (&Symbol, [Pending; 2])| -> Symbol {
            match symbol {
                Symbol::Terminal(id) => Symbol::Terminal(before.map_or(id, |guard| self.twin(id, guard))),
                Symbol::Nonterminal(id) => Symbol::Nonterminal(self.copy((id, before), End::Just(after))),
            }
        };
        ways.into_iter()
            .map(|(steps, pending)| (production.rhs.iter().zip(steps).map(&mut symbol).collect(), pending))
            .collect()
    }

    fn copy(&mut self, start: Start, end: End) -> NonterminalId {
        NonterminalId::new(self.copies.insert_full((start, end)).0)
    }

    /// The twin of `plain`. That of `error` is itself, since no text lies before it.
    fn twin(&mut self, plain: TerminalId, guard: Guard) -> TerminalId {
        let written: &Terminal = &self.old.terminals[plain.index()];
        if written.is_error {
            return plain;
        }
        *self.twins.entry((plain, guard)).or_insert_with(|| {
            let name: String = format!("{}({})", guard.name(), written.name);
            self.new.terminals.push(Terminal { name, twin_of: Some((plain, guard)), ..written.clone() });
            TerminalId::new(self.new.terminals.len() - 1)
        })
    }
}
