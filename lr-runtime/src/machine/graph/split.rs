//! Lets each of some stacks lex as it would alone.
//!
//! The lexer asks whether the parser takes a soft or layout token. Stacks that share their top may differ on that, because
//! of what lies deeper. They are then split into those that say yes and those that say no, by copying the nodes that were
//! read to find out, and each part lexes again.

use super::question::{self, Answer, IsEnough};
use super::{Entry, EntryId, Graph, MOST_STEPS, Size, Stacks, Symbol};
use crate::lex::{Cursor, Peek, Peeked};
use crate::machine::base::Base;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use lr_tables::{Move, Reduction, State, TerminalIdx};

/// What the stacks under an entry answer.
#[derive(Clone, Copy, PartialEq)]
enum Lead {
    All(bool),
    /// It depends on the visit with this index.
    Visit(usize),
}

/// The entries of a node that was read with some reductions under way, each with what it leads to. The first is the tops.
type Visit = Vec<(Entry, Lead)>;

impl Graph {
    /// Tells `found` what comes after `cursor` for `stacks`, in as many parts as lex differently.
    pub fn lex(
        &mut self,
        base: Base<'_>,
        stacks: Stacks,
        cursor: Cursor,
        peek: Peek<'_>,
        found: &mut dyn FnMut(Stacks, Peeked),
    ) {
        let limit: usize = self.steps + MOST_STEPS;
        let mut later: Vec<Stacks> = Vec::new();
        let mut next: Option<Stacks> = Some(stacks);
        while let Some(stacks) = next {
            let graph = RefCell::new(&mut *self);
            let disputed: Cell<Option<TerminalIdx>> = Cell::new(None);
            let token: Peeked = peek(cursor, &|terminal| {
                graph.borrow_mut().agreed(base, stacks, terminal).unwrap_or_else(|| {
                    disputed.set(disputed.get().or(Some(terminal)));
                    true
                })
            });
            match disputed.get() {
                Some(terminal) if self.steps < limit => {
                    let visits: Vec<Visit> = self.visit_and_pay(base, stacks, terminal);
                    later.extend([false, true].into_iter().filter_map(|answer| self.part(&visits, answer)));
                }
                _ => found(stacks, token),
            }
            next = later.pop();
        }
    }

    /// Whether any of `stacks` would take `terminal`.
    pub fn any_accepts(&self, base: Base<'_>, stacks: Stacks, terminal: TerminalIdx) -> bool {
        gives(&self.visit(base, stacks, terminal, &mut 0, &|_| true), true)
    }

    /// Tells `found` of each state in which one of `stacks` would take `terminal`.
    pub fn takers(&self, base: Base<'_>, stacks: Stacks, terminal: TerminalIdx, found: &dyn Fn(State)) {
        self.visit(base, stacks, terminal, &mut 0, &|state| {
            found(state);
            false
        });
    }

    /// Whether `stacks` would take `terminal`, if they all agree on that.
    fn agreed(&mut self, base: Base<'_>, stacks: Stacks, terminal: TerminalIdx) -> Option<bool> {
        let size: Size = self.size();
        let (mut some_do, mut some_do_not) = (false, false);
        let mut top: EntryId = stacks.0;
        while top != EntryId::NONE {
            let is_taken: Option<bool> =
                self.try_alone(&base, top, terminal).map(|(_, halt)| halt.action != Move::ERROR);
            self.truncate(size);
            match is_taken {
                Some(true) => some_do = true,
                Some(false) => some_do_not = true,
                None => {
                    let visits: Vec<Visit> = self.visit_and_pay(base, stacks, terminal);
                    (some_do, some_do_not) = (gives(&visits, true), gives(&visits, false));
                    break;
                }
            }
            top = self.entry(&base, top).sibling;
        }
        (some_do != some_do_not).then_some(some_do)
    }

    fn visit_and_pay(&mut self, base: Base<'_>, stacks: Stacks, terminal: TerminalIdx) -> Vec<Visit> {
        let mut steps: usize = 0;
        let visits: Vec<Visit> = self.visit(base, stacks, terminal, &mut steps, &|_| true);
        self.steps += steps;
        visits
    }

    /// Reads `stacks` from the top down, as far as it takes to know which of them take `terminal`. Past the bound on its
    /// `steps` they are all taken to, and the caller's own bound ends the parse.
    fn visit(
        &self,
        base: Base<'_>,
        stacks: Stacks,
        terminal: TerminalIdx,
        steps: &mut usize,
        is_enough: IsEnough<'_>,
    ) -> Vec<Visit> {
        /// About how many steps of feeding take as long as to read one state.
        const READ_STEPS: usize = 8;
        let mut known: BTreeMap<(EntryId, Vec<Reduction>), Lead> = BTreeMap::new();
        // The first entry of each visit, with the reductions that go on under it.
        let mut work: Vec<(EntryId, Option<Vec<Reduction>>)> = alloc::vec![(stacks.0, None)];
        let mut visits: Vec<Visit> = Vec::new();
        while let Some((first, pending)) = work.get(visits.len()).cloned() {
            let mut lead = |entry: &Entry| -> Lead {
                *steps += READ_STEPS;
                let node: EntryId = entry.symbol.below;
                let pending: Vec<Reduction> = match &pending {
                    _ if *steps > MOST_STEPS => return Lead::All(true),
                    Some(pending) => pending.clone(),
                    None => match question::read(base.tables, terminal, entry.next, &[], is_enough) {
                        Answer::Is(is_taken) => return Lead::All(is_taken),
                        Answer::Depends(pending) => pending,
                    },
                };
                *known.entry((node, pending)).or_insert_with_key(|(_, pending)| match self.own(node) {
                    None => Lead::All(question::read_base(
                        base,
                        terminal,
                        node.0 as usize,
                        pending.clone(),
                        steps,
                        is_enough,
                    )),
                    Some(under) => match question::read(base.tables, terminal, under.next, pending, is_enough) {
                        Answer::Is(is_taken) => Lead::All(is_taken),
                        Answer::Depends(deeper) => {
                            work.push((node, Some(deeper)));
                            Lead::Visit(work.len() - 1)
                        }
                    },
                })
            };
            visits.push(self.siblings(base, first).map(|entry| (entry, lead(&entry))).collect());
        }
        visits
    }

    /// Those of the stacks that were visited which give this `answer`, if any do.
    fn part(&mut self, visits: &[Visit], answer: bool) -> Option<Stacks> {
        let order: Vec<(usize, usize)> = leading_to(visits, answer);
        let mut is_mixed: Vec<bool> = alloc::vec![false; visits.len()];
        leading_to(visits, !answer).into_iter().for_each(|(visit, _)| is_mixed[visit] = true);
        is_mixed[0] = true;
        // Entries may lie on each other in a circle, so every node is numbered before any is made.
        let mut nodes: Vec<Option<EntryId>> = alloc::vec![None; visits.len()];
        order.iter().for_each(|&(visit, _)| nodes[visit] = Some(EntryId::NONE));
        let is_kept = |nodes: &[Option<EntryId>], lead: Lead| -> bool {
            match lead {
                Lead::All(given) => given == answer,
                Lead::Visit(visit) => nodes[visit].is_some(),
            }
        };
        let mut last = EntryId(self.base_top.0 + self.entries.len() as u32);
        for &(visit, _) in order.iter().filter(|&&(visit, _)| is_mixed[visit]) {
            last.0 += visits[visit].iter().filter(|&&(_, lead)| is_kept(&nodes, lead)).count() as u32;
            nodes[visit] = Some(last);
        }
        for &(visit, first) in order.iter().filter(|&&(visit, _)| is_mixed[visit]) {
            let others = visits[visit].iter().enumerate().filter(|&(index, _)| index != first).map(|(_, kept)| kept);
            let kept = [&visits[visit][first]].into_iter().chain(others).filter(|&&(_, lead)| is_kept(&nodes, lead));
            self.gather(kept.map(|&(Entry { symbol, next, .. }, lead)| -> (Symbol, Move) {
                match lead {
                    Lead::Visit(under) if is_mixed[under] => {
                        (Symbol { below: nodes[under].unwrap_or_default(), ..symbol }, next)
                    }
                    _ => (symbol, next),
                }
            }));
        }
        nodes[0].map(Stacks)
    }
}

/// Whether any of the stacks that were visited gives this `answer`.
fn gives(visits: &[Visit], answer: bool) -> bool {
    visits.iter().flatten().any(|&(_, lead)| lead == Lead::All(answer))
}

/// The visits from which some stack leads to this `answer`. Each has the index of an entry that does so at once, or by a
/// visit that is earlier in the list.
fn leading_to(visits: &[Visit], answer: bool) -> Vec<(usize, usize)> {
    let mut found: Vec<(usize, usize)> = Vec::new();
    let mut above: Vec<Vec<(usize, usize)>> = alloc::vec![Vec::new(); visits.len()];
    let mut work: Vec<(usize, usize)> = Vec::new();
    for (visit, entries) in visits.iter().enumerate() {
        for (index, &(_, lead)) in entries.iter().enumerate() {
            match lead {
                Lead::Visit(under) => above[under].push((visit, index)),
                Lead::All(given) => work.extend((given == answer).then_some((visit, index))),
            }
        }
    }
    let mut is_found: Vec<bool> = alloc::vec![false; visits.len()];
    while let Some((visit, index)) = work.pop() {
        if !core::mem::replace(&mut is_found[visit], true) {
            found.push((visit, index));
            work.append(&mut above[visit]);
        }
    }
    found
}
