//! Proposes fixes for a cause, and keeps those that work: applied to the grammar, they end its conflicts and bring no new one.

mod edit;
mod levels;
mod notation;

pub use notation::Notation;

use super::cause::{Cause, Kind, causes};
use super::example::Rules;
use super::sentence::Sentences;
use super::tree::Move;
use crate::grammar::{Algorithm, Grammar, Production};
use crate::support::{BitSet, NonterminalId, Place, StateId, Symbol, TerminalId};
use crate::table::{Built, Cell, Interpreter, Outcome, Table};
pub use edit::Edit;
use std::collections::BTreeSet;

/// The transitions that may be built in all to try fixes, which is a few tables for the largest grammars.
const BUDGET: usize = 2_000_000;

/// Above this many transitions, an edit that only settles cells is tried on the states that exist.
const LARGE: usize = 20_000;

/// A conflicted cell costs about as much as this many transitions.
const CONFLICT: usize = 20;

/// How many random sentences a fix is tried on.
const SAMPLES: u64 = 150;

/// An edit that works.
pub struct Fix {
    pub edit: Edit,
    /// A sentence that the grammar has, and the edited parser rejects.
    pub lost: Option<Vec<Symbol>>,
}

impl Fix {
    /// Whether valid input is rejected after it. Without an ambiguity, some input needs the reading that loses.
    pub fn loses_input(&self, is_ambiguous: bool) -> bool {
        self.lost.is_some() || !is_ambiguous && self.edit.only_settles()
    }
}

/// What identifies a conflict across edits: its terminal's name, whether it has a shift, and the alternatives that finish.
type Key = (String, bool, BTreeSet<Place>);

fn key(grammar: &Grammar, cell: &Cell) -> Key {
    let places = cell.rivals.reductions.iter().map(|&id| grammar.production(id).place);
    (grammar.terminals[cell.terminal.index()].name.clone(), cell.rivals.shift, places.collect())
}

pub struct Fixer<'a> {
    grammar: &'a Grammar,
    built: &'a Built,
    notation: Notation,
    size: usize,
    budget: usize,
    /// The conflicts before any edit.
    keys: BTreeSet<Key>,
    /// Sentences that the table accepts if it may take any action of a conflict, the shortest first.
    samples: Vec<(usize, Vec<TerminalId>)>,
}

impl<'a> Fixer<'a> {
    pub fn new(grammar: &'a Grammar, built: &'a Built, notation: Notation, sentences: &Sentences<'_>) -> Self {
        let size: usize = built.automaton.states.iter().map(|state| 1 + state.gotos.len() + state.shifts.len()).sum();
        let rules: Rules<'_> = Rules::new(grammar, built);
        let sample = |seed: u64| -> Option<(usize, Vec<TerminalId>)> {
            let entry: usize = seed as usize % grammar.entries;
            let mut moves: Vec<Move> = sentences.random(entry, seed)?;
            let terminals: Vec<TerminalId> = Move::symbols(&moves).into_iter().filter_map(Symbol::terminal).collect();
            moves.push(Move::Shift(Symbol::Terminal(grammar.end())));
            let has_error: bool = terminals.iter().any(|id| grammar.terminals[id.index()].is_error);
            (!has_error
                && rules.allow(StateId::new(entry), &[&moves], &|symbols| first_terminal(grammar, symbols), None))
            .then_some((entry, terminals))
        };
        let mut samples: Vec<(usize, Vec<TerminalId>)> = (0..SAMPLES).filter_map(sample).collect();
        samples.sort_by(|left, right| (left.1.len(), left).cmp(&(right.1.len(), right)));
        samples.dedup();
        let keys: BTreeSet<Key> = built.table.conflicts.iter().map(|cell| key(grammar, cell)).collect();
        Self {
            grammar,
            built,
            notation,
            size: size + CONFLICT * built.table.conflicts.len(),
            budget: BUDGET,
            keys,
            samples,
        }
    }

    /// The fixes for `cause`, the best first. It is one of `waiting` causes that share what is left of the budget.
    pub fn fixes(&mut self, cause: &Cause<'_>, is_ambiguous: bool, waiting: usize) -> Vec<Fix> {
        if let Some(algorithm) = cause.cure {
            return vec![Fix { edit: Edit::Algorithm(algorithm), lost: None }];
        }
        let mut share: usize = (self.budget / waiting).max(self.size.min(self.budget));
        let mut fixes: Vec<Fix> = Vec::new();
        for choices in self.candidates(cause, is_ambiguous) {
            fixes.extend(choices.into_iter().find_map(|edit| {
                let cost: usize = if self.is_reusable(&edit) { self.size / 20 } else { self.size };
                share = share.checked_sub(cost)?;
                self.budget -= cost;
                self.attempt(cause, edit)
            }));
        }
        fixes
    }

    /// Lists of edits, of each of which the first that works is offered.
    fn candidates(&self, cause: &Cause<'_>, is_ambiguous: bool) -> Vec<Vec<Edit>> {
        let (grammar, is_rust): (&Grammar, bool) = (self.grammar, self.notation == Notation::Rust);
        if let Some([_, later]) = cause.duplicates(grammar) {
            return vec![vec![Edit::Remove(grammar.production(later).place)]];
        }
        let own: &Production = grammar.production(cause.starts[0].items[0].production);
        if own.rhs == [Symbol::Nonterminal(own.lhs)]
            && grammar.productions.iter().filter(|other| other.place == own.place).count() == 1
        {
            return vec![vec![Edit::Remove(own.place)]];
        }
        let mut candidates: Vec<Vec<Edit>> = Vec::new();
        let mut inlinings: Vec<Edit> = if is_rust { self.inlinings(cause) } else { Vec::new() };
        if !is_ambiguous {
            candidates.push(std::mem::take(&mut inlinings));
        }
        let prefer = |place: &Place, reduce: bool| Edit::Prefer {
            place: *place,
            reduce,
            terminals: cause.terminals().into_iter().collect(),
        };
        let levels = |is_operators: bool| -> Vec<Edit> {
            vec![Edit::Levels(levels::plan(grammar, self.built, cause, is_operators))]
        };
        candidates.push(match &cause.kind {
            Kind::Operators(operand) => {
                let both: Option<Edit> = if is_rust { self.inline_and_rank(cause, *operand) } else { None };
                inlinings.into_iter().chain(both).chain(levels(true)).collect()
            }
            Kind::Shift(place) if is_rust => vec![prefer(place, false)],
            Kind::Shift(_) => levels(false),
            Kind::Reduce(_) => {
                let mut finished: Vec<&Production> =
                    cause.finished().into_iter().map(|id| grammar.production(id)).collect();
                finished.sort_by_key(|production| std::cmp::Reverse(production.rhs.len()));
                finished
                    .iter()
                    .take(if is_rust { 4 } else { 0 })
                    .map(|production| prefer(&production.place, true))
                    .collect()
            }
        });
        candidates
    }

    /// Inlining the rules that finish too early, or the rules of operators whose tokens have a precedence.
    fn inlinings(&self, cause: &Cause<'_>) -> Vec<Edit> {
        let finished = cause.finished().into_iter().map(|id| self.grammar.production(id));
        let rules: BTreeSet<NonterminalId> = match cause.kind {
            Kind::Operators(_) => {
                finished.flat_map(|production| &production.rhs).filter_map(|symbol| symbol.nonterminal()).collect()
            }
            _ => finished.map(|production| production.lhs).collect(),
        };
        let rules: Vec<NonterminalId> = rules.into_iter().filter(|&id| edit::can_inline(self.grammar, id)).collect();
        // Each try builds the table again, so a large grammar gets one.
        if self.size > LARGE && !rules.is_empty() {
            return vec![Edit::Inline(rules)];
        }
        let singly = rules.iter().map(|&id| Edit::Inline(vec![id])).take(3);
        singly.chain((rules.len() > 1).then(|| Edit::Inline(rules.clone()))).collect()
    }

    /// For `e op e`: inlining `op`, and giving each of its tokens a level.
    fn inline_and_rank(&self, cause: &Cause<'_>, operand: NonterminalId) -> Option<Edit> {
        let operators = cause.finished().into_iter().filter_map(|id| match self.grammar.production(id).rhs[..] {
            [.., Symbol::Nonterminal(operator), _] if edit::can_inline(self.grammar, operator) => Some(operator),
            _ => None,
        });
        let operators: BTreeSet<NonterminalId> = operators.collect();
        let inline: Edit =
            (!operators.is_empty() && self.size <= LARGE).then(|| Edit::Inline(operators.into_iter().collect()))?;
        let inlined: Grammar = inline.apply(self.grammar)?;
        let built: Built = Built::new(&inlined, self.built.automaton.algorithm).ok()?;
        let is_same = |other: &Cause<'_>| matches!(other.kind, Kind::Operators(id) if inlined.nonterminals[id.index()].origin == operand.index());
        let left: Cause<'_> = causes(&inlined, &built).into_iter().find(is_same)?;
        Some(Edit::Both(Box::new([inline, Edit::Levels(levels::plan(&inlined, &built, &left, true))])))
    }

    fn is_reusable(&self, edit: &Edit) -> bool {
        edit.only_settles() && (self.size > LARGE || self.built.automaton.algorithm != Algorithm::Ielr)
    }

    fn attempt(&self, cause: &Cause<'_>, edit: Edit) -> Option<Fix> {
        let edited: Grammar = edit.apply(self.grammar)?;
        let table: Table = if self.is_reusable(&edit) {
            Table::new(&edited, &self.built.automaton)
        } else {
            Built::new(&edited, self.built.automaton.algorithm).ok()?.table
        };
        let ended: BTreeSet<Key> = cause.cells.iter().map(|cell| key(self.grammar, cell)).collect();
        let before: &BTreeSet<Key> = &self.keys;
        // A cell with a duplicate in it loses that, but may keep a conflict that it would have had anyway.
        let is_old = |after: &Key| -> bool {
            let covers = |old: &Key| -> bool { old.0 == after.0 && old.1 >= after.1 && old.2.is_superset(&after.2) };
            let mut others = before
                .range((after.0.clone(), false, BTreeSet::new())..)
                .take_while(|old| old.0 == after.0)
                .filter(|old| !ended.contains(old));
            !ended.contains(after)
                && (others.any(covers) || matches!(edit, Edit::Remove(_)) && ended.iter().any(covers))
        };
        if !table.conflicts.iter().all(|cell| is_old(&key(&edited, cell)))
            || table.conflicts.is_empty() && table.find_loop(&edited).is_some()
        {
            return None;
        }
        let accepts = |grammar: &Grammar, table: &Table, (entry, input): &(usize, Vec<TerminalId>)| -> bool {
            Interpreter::new(grammar, table, *entry).run(input) == Outcome::Accepted
        };
        // While other conflicts are left, what Yacc's default loses to them is not this fix's doing.
        let is_lost = |sample: &&(usize, Vec<TerminalId>)| -> bool {
            !accepts(&edited, &table, sample)
                && (table.conflicts.is_empty() || accepts(self.grammar, &self.built.table, sample))
        };
        let lost = self.samples.iter().filter(|_| edit.only_settles()).find(is_lost);
        Some(Fix { lost: lost.map(|(_, input)| input.iter().map(|&id| Symbol::Terminal(id)).collect()), edit })
    }
}

/// The set of the terminal that `symbols` start with.
pub fn first_terminal(grammar: &Grammar, symbols: &[Symbol]) -> Option<BitSet> {
    let id: TerminalId = symbols.first()?.terminal()?;
    let mut set: BitSet = BitSet::new(grammar.terminals.len());
    set.insert(id.index());
    Some(set)
}
