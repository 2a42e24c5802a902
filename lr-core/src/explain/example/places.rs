//! Finds where the parts of a conflict were written. Lists that are spelled alike share one rule, so the place of a list
//! comes from the alternative that holds it in the parse at hand.

use super::Example;
use crate::automaton::Item;
use crate::explain::{cause::Clash, subject::Subject, tree::Move};
use crate::grammar::{Grammar, Production};
use crate::support::{NonterminalId, Place, Set, StateId, Symbol};
use std::collections::VecDeque;

/// What an error points at.
pub struct Places {
    /// The alternative that can be finished, or that holds the list that can.
    pub alternative: Place,
    /// For each item of the clash, its alternative or its list.
    pub items: [Place; 2],
    /// The list that takes the next token if the first item is finished.
    pub next: Option<Place>,
}

/// A written alternative, and the list in it that holds what was looked for.
#[derive(Clone, Copy)]
struct Holder {
    alternative: Place,
    list: Option<Place>,
}

impl Places {
    /// The places of `clash`, which `prefix` leads to from the state `entry`.
    pub fn new(
        subject: &Subject<'_>,
        clash: &Clash,
        example: Option<&Example>,
        entry: StateId,
        prefix: &[Symbol],
    ) -> Self {
        let grammar: &Grammar = subject.grammar;
        let holders: [Holder; 2] = [0, 1].map(|side| {
            let item: Item = clash.items[side];
            let own = Holder { alternative: grammar.production(item.production).place, list: None };
            if !grammar.rule(item.production).is_list() {
                return own;
            }
            let shown: Option<Holder> = example.and_then(|example| in_parse(grammar, &example.moves[side]));
            shown.or_else(|| on_stack(subject, item, entry, prefix)).unwrap_or(own)
        });
        let next: Option<Holder> = example.and_then(|Example { moves: [moves, _], .. }| {
            in_parse(grammar, &moves[moves.iter().position(|step| matches!(step, Move::Shift(_)))?..])
        });
        Self {
            alternative: holders[0].alternative,
            items: holders.map(|holder| holder.list.unwrap_or(holder.alternative)),
            next: next.and_then(|holder| holder.list),
        }
    }
}

/// `production` as the holder of its symbol at `position`, unless it is part of a list itself.
fn holder(grammar: &Grammar, production: &Production, position: usize) -> Option<Holder> {
    let list: Option<Place> = production.lists.iter().find(|(at, _)| *at == position).map(|&(_, place)| place);
    (!grammar.nonterminals[production.lhs.index()].is_list()).then_some(Holder { alternative: production.place, list })
}

/// The holder of the symbol that the first of `moves` pushes, if the others get as far as to finish it.
fn in_parse(grammar: &Grammar, moves: &[Move]) -> Option<Holder> {
    // How many symbols are on the stack above the one that holds it.
    let mut above: usize = 0;
    for &step in moves.iter().skip(1) {
        let Move::Reduce(id) = step else {
            above += 1;
            continue;
        };
        let production: &Production = grammar.production(id);
        let position: Option<usize> = production.rhs.len().checked_sub(above + 1);
        if let Some(found) = position.and_then(|position| holder(grammar, production, position)) {
            return Some(found);
        }
        above = (above + 1).saturating_sub(production.rhs.len());
    }
    None
}

/// The nearest holder of the list of `item` among the alternatives that are open after `prefix`.
fn on_stack(subject: &Subject<'_>, item: Item, entry: StateId, prefix: &[Symbol]) -> Option<Holder> {
    let grammar: &Grammar = subject.grammar;
    let mut stack: Vec<StateId> = vec![entry];
    for &symbol in prefix {
        stack.push(subject.target(*stack.last()?, symbol)?);
    }
    // Each item comes with the number of symbols that are on the stack at its dot.
    let mut work: VecDeque<(Item, usize)> = VecDeque::from([(item, prefix.len())]);
    let mut seen: Set<(NonterminalId, usize)> = Set::default();
    while let Some((item, depth)) = work.pop_front() {
        let production: &Production = grammar.production(item.production);
        if let Some(found) = holder(grammar, production, item.dot as usize) {
            return Some(found);
        }
        let start: usize = depth.checked_sub(item.dot as usize)?;
        if seen.insert((production.lhs, start)) {
            let after: StateId = subject.built.table.goto(stack[start], production.lhs)?;
            work.extend(subject.built.automaton.states[after.index()].kernel.iter().map(|item| (item.before(), start)));
        }
    }
    None
}
