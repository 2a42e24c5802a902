//! Proposes fixes for a cause, and keeps those that work: applied to the grammar, they end its conflicts and bring no new one.

mod edit;
mod levels;
mod loss;
mod marks;
mod stacks;
mod trial;

pub use {edit::Edit, levels::Level, loss::Loss, marks::can_mark, marks::reaches};

use super::cause::{Cause, Kind, causes};
use super::example::{Edges, Evidence, Finding};
use super::{Notation, subject::Subject};
use crate::automaton::contested;
use crate::grammar::{Algorithm, Grammar, Production, Standing};
use crate::support::{NonterminalId, Place, ProductionId, Symbol, TerminalId, sorted};
use crate::table::{Built, Cell, Table};
use loss::Losses;
use trial::Trial;

/// The transitions that may be built in all to try fixes, which is a few tables for the largest grammars.
const BUDGET: usize = 2_000_000;

/// Above this many transitions, an edit that only settles cells is tried on the states that exist.
const LARGE: usize = 20_000;

/// A conflicted cell costs about as much as this many transitions.
const CONFLICT_COST: usize = 20;

/// Filling a table from states that exist is about this many times cheaper than building them.
const REUSE_GAIN: usize = 20;

/// An edit that works.
pub struct Fix {
    pub edit: Edit,
    pub lost: Loss,
}

impl Fix {
    fn is_lossy(&self) -> bool {
        !matches!(self.lost, Loss::Nothing)
    }

    /// Whether valid input may be rejected after it. Without an ambiguity, some input needs the reading that loses.
    pub fn loses_input(&self, is_ambiguous: bool) -> bool {
        self.is_lossy() || !is_ambiguous && matches!(self.edit, Edit::Levels(_) | Edit::Prefer { .. })
    }
}

/// The fixes for each of `causes`. None is a `#[fork]`, unless it `may_fork`.
pub fn fixes(
    subject: &Subject<'_>,
    edges: &Edges<'_>,
    notation: Notation,
    may_fork: bool,
    causes: &[Cause<'_>],
    evidence: &[Evidence],
) -> Vec<Vec<Fix>> {
    let &Subject { grammar, built, .. } = subject;
    let transitions = built.automaton.states.iter().map(|state| 1 + state.gotos.len() + state.shifts.len());
    let size: usize = transitions.sum::<usize>() + CONFLICT_COST * built.table.conflicts.len();
    let losses = Losses::new(subject, edges, causes.len());
    let mut fixer = Fixer {
        grammar,
        built,
        notation,
        size,
        budget: BUDGET,
        fork_budget: if may_fork { BUDGET } else { 0 },
        trial: Trial::new(subject),
        losses,
    };
    (0..causes.len()).map(|done| fixer.fixes(&causes[done], &evidence[done], causes.len() - done)).collect()
}

struct Fixer<'a> {
    grammar: &'a Grammar,
    built: &'a Built,
    notation: Notation,
    /// What building the table again takes out of `budget`.
    size: usize,
    budget: usize,
    /// Forks are cheap to try and lose no input, so other edits cannot use up their budget.
    fork_budget: usize,
    trial: Trial<'a>,
    losses: Losses<'a>,
}

impl Fixer<'_> {
    /// The fixes for `cause`, the best first. It is one of `waiting` causes that share what is left of the budget.
    fn fixes(&mut self, cause: &Cause<'_>, evidence: &Evidence, waiting: usize) -> Vec<Fix> {
        if let Finding::WeakAlgorithm { cure: algorithm, .. } = evidence.finding {
            return vec![Fix { edit: Edit::Algorithm(algorithm), lost: Loss::Nothing }];
        }
        let mut share: usize = (self.budget / waiting).max(self.size.min(self.budget));
        let mut fixes: Vec<Fix> = Vec::new();
        for choices in self.candidates(cause, evidence.is_ambiguous) {
            let mut working = choices.into_iter().filter_map(|edit| {
                let cost: usize = if self.is_reusable(&edit) { self.size / REUSE_GAIN } else { self.size };
                share = share.checked_sub(cost)?;
                self.budget -= cost;
                self.attempt(cause, edit)
            });
            let Some(first) = working.next() else { continue };
            let is_worth_more: bool = first.is_lossy() && evidence.is_ambiguous;
            let better: Option<Fix> = is_worth_more.then(|| working.find(|fix| !fix.is_lossy())).flatten();
            fixes.push(better.unwrap_or(first));
        }
        // A fork costs time at each parse, so it comes after any other fix that keeps all input.
        // Where such a fix settles an ambiguity, the fork would gain nothing.
        let keeping: usize = fixes.iter().filter(|fix| !fix.loses_input(evidence.is_ambiguous)).count();
        let is_duplicate: bool = fixes.iter().any(|fix| matches!(fix.edit, Edit::Remove(_)));
        if self.notation == Notation::Rust
            && !is_duplicate
            && (keeping == 0 || !evidence.is_ambiguous)
            && let Some(left) = self.fork_budget.checked_sub(self.size.div_ceil(REUSE_GAIN))
            && let Some(fork) = self.fork(cause, evidence.is_ambiguous)
        {
            self.fork_budget = left;
            fixes.splice(keeping..keeping, self.attempt(cause, fork));
        }
        fixes
    }

    /// Lists of edits. Of each, one that works is offered: the first that loses no input, or else the first.
    fn candidates(&self, cause: &Cause<'_>, is_ambiguous: bool) -> Vec<Vec<Edit>> {
        let grammar: &Grammar = self.grammar;
        let is_rust: bool = self.notation == Notation::Rust;
        let own: &Production = cause.clashes[0].productions(grammar)[0];
        let spare: Vec<Place> = match cause.duplicates(grammar) {
            Some([earlier, later]) => vec![later.place, earlier.place],
            None => Vec::from_iter(
                (own.rhs == [Symbol::Nonterminal(own.lhs)] && can_mark(grammar, own)).then_some(own.place),
            ),
        };
        let removals: Vec<Edit> =
            spare.into_iter().filter(|&place| edit::is_redundant(grammar, place)).map(Edit::Remove).collect();
        if !removals.is_empty() {
            return vec![removals];
        }
        let mut candidates: Vec<Vec<Edit>> = Vec::new();
        let mut inlinings: Vec<Edit> = if is_rust || !is_ambiguous { self.inlinings(cause) } else { Vec::new() };
        if !is_ambiguous {
            candidates.push(std::mem::take(&mut inlinings));
        }
        // LALRPOP has no way to settle a conflict: its levels are rules.
        if self.notation == Notation::Lalrpop {
            return candidates;
        }
        let prefer = |production: &Production, reduce: bool| -> Edit {
            let all = [production].into_iter().chain(cause.siblings(grammar, production));
            let places: Vec<Place> = all.map(|marked| marked.place).collect();
            Edit::Prefer { terminals: self.narrowing(cause, &places), places, reduce }
        };
        let levels = |is_operators: bool| vec![Edit::Levels(levels::plan(grammar, self.built, cause, is_operators))];
        candidates.push(match &cause.kind {
            Kind::Operators(operand) => {
                let both: Option<Edit> = if is_rust { self.inline_and_rank(cause, *operand) } else { None };
                inlinings.into_iter().chain(both).chain(levels(true)).collect()
            }
            Kind::Shift(_) if is_rust && can_mark(grammar, own) => vec![prefer(own, false)],
            Kind::Shift(_) => levels(false),
            Kind::Reduce(_) if !is_rust => Vec::new(),
            Kind::Reduce(_) => {
                let mut finished: Vec<&Production> =
                    cause.finished().into_iter().map(|id| grammar.production(id)).collect();
                finished.retain(|production| can_mark(grammar, production));
                finished.sort_by_cached_key(|production| std::cmp::Reverse(production.rhs.len()));
                let mut edits: Vec<Edit> = Vec::new();
                for production in finished {
                    let has_it =
                        |edit: &Edit| matches!(edit, Edit::Prefer { places, .. } if places.contains(&production.place));
                    if edits.len() < 4 && !edits.iter().any(has_it) {
                        edits.push(prefer(production, true));
                    }
                }
                edits
            }
        });
        candidates
    }

    /// A `#[fork]` on one finished alternative of each cell, or on the header if a cell has only lists to finish.
    ///
    /// For an ambiguity it also names the winner, which one mark can do only among two rivals.
    fn fork(&self, cause: &Cause<'_>, is_ambiguous: bool) -> Option<Edit> {
        // The alternative that the error underlines is marked if it can be.
        let own: &Production = cause.clashes[0].productions(self.grammar)[0];
        let mut places: Vec<Place> = Vec::from_iter(can_mark(self.grammar, own).then_some(own.place));
        for cell in &cause.cells {
            let finished = cell.rivals.reductions.iter().rev().map(|&id| self.grammar.production(id));
            let able: Vec<Place> = finished.filter(|it| can_mark(self.grammar, it)).map(|it| it.place).collect();
            let Some(&last) = able.first() else {
                return (!is_ambiguous).then(|| Edit::Fork(Vec::new(), Standing::Even));
            };
            places.extend((!able.iter().any(|place| places.contains(place))).then_some(last));
        }
        let has_one_winner = |cell: &&Cell| -> bool {
            let marked =
                cell.rivals.reductions.iter().filter(|&&id| places.contains(&self.grammar.production(id).place));
            cell.rivals.reductions.len() + usize::from(cell.rivals.shift) == 2 && marked.count() == 1
        };
        let standing: Standing = match cause.kind {
            _ if !is_ambiguous => Standing::Even,
            _ if !cause.cells.iter().all(has_one_winner) => return None,
            Kind::Reduce(_) => Standing::Wins,
            Kind::Operators(_) | Kind::Shift(_) => Standing::Yields,
        };
        Some(Edit::Fork(places, standing))
    }

    /// The terminals that a `#[prefer]` at `places` must name, so that it leaves their other contested cells
    /// alone. The end of input has no name.
    fn narrowing(&self, cause: &Cause<'_>, places: &[Place]) -> Option<Vec<TerminalId>> {
        let grammar: &Grammar = self.grammar;
        let terminals: Vec<TerminalId> = cause.terminals();
        let is_own = |id: &ProductionId| -> bool {
            places.iter().any(|&place| reaches(&grammar.nonterminals, place, grammar.production(*id)))
        };
        let finishing =
            self.built.automaton.states.iter().filter(|state| state.reductions.iter().any(|(id, _)| is_own(id)));
        let has_others: bool = finishing
            .flat_map(|state| contested(grammar, state))
            .any(|(terminal, rivals)| !terminals.contains(&terminal) && rivals.reductions.iter().any(is_own));
        (has_others && !terminals.contains(&grammar.end())).then_some(terminals)
    }

    /// One nonterminal for each written rule among `rules` that can be inlined.
    fn inlinable(&self, rules: Vec<NonterminalId>) -> Vec<NonterminalId> {
        let able = sorted(rules)
            .into_iter()
            .filter(|&id| edit::instances(self.grammar, id).all(|instance| edit::can_inline(self.grammar, instance)));
        sorted(able.filter_map(|id| edit::instances(self.grammar, id).next()))
    }

    /// Inlining the rules that finish too early, or the rules of operators whose tokens have a precedence.
    fn inlinings(&self, cause: &Cause<'_>) -> Vec<Edit> {
        let finished = cause.finished().into_iter().map(|id| self.grammar.production(id));
        let rules: Vec<NonterminalId> = match cause.kind {
            Kind::Operators(_) => {
                finished.flat_map(|production| &production.rhs).filter_map(|symbol| symbol.nonterminal()).collect()
            }
            _ => finished.map(|production| production.lhs).collect(),
        };
        let rules: Vec<NonterminalId> = self.inlinable(rules);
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
            [.., Symbol::Nonterminal(operator), _] => Some(operator),
            _ => None,
        });
        let operators: Vec<NonterminalId> = self.inlinable(operators.collect());
        let inline: Edit = (!operators.is_empty() && self.size <= LARGE).then_some(Edit::Inline(operators))?;
        let inlined: Grammar = inline.apply(self.grammar)?;
        let built = Built::new(&inlined, self.built.automaton.algorithm).ok()?;
        let is_same = |other: &Cause<'_>| matches!(other.kind, Kind::Operators(id) if inlined.nonterminals[id.index()].origin == operand.index());
        let left: Cause<'_> = causes(&inlined, &built).into_iter().find(is_same)?;
        Some(Edit::Both(Box::new([inline, Edit::Levels(levels::plan(&inlined, &built, &left, true))])))
    }

    fn is_reusable(&self, edit: &Edit) -> bool {
        // A fork takes no action away, so no state need be split for it.
        let keeps_states: bool = matches!(edit, Edit::Fork(..));
        edit.only_settles() && (keeps_states || self.size > LARGE || self.built.automaton.algorithm != Algorithm::Ielr)
    }

    fn attempt(&self, cause: &Cause<'_>, edit: Edit) -> Option<Fix> {
        let edited: Grammar = edit.apply(self.grammar)?;
        let table: Table = if self.is_reusable(&edit) {
            Table::new(&edited, &self.built.automaton)
        } else {
            Built::new(&edited, self.built.automaton.algorithm).ok()?.table
        };
        if !self.trial.works(cause, &edit, &edited, &table) {
            return None;
        }
        // Every edit keeps the grammar's language, so input is lost only where an action is taken from a cell.
        let keeps_all: bool = table.settled.is_empty() || matches!(edit, Edit::Fork(..));
        let lost: Loss = if keeps_all { Loss::Nothing } else { self.losses.find(cause, &edited, &table) };
        Some(Fix { edit, lost })
    }
}
