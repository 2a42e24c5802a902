//! From a grammar in any notation to its table and the verdict on it. The macro and `lr check` both come here.

use super::empty::{MAX_EMPTY_REDUCTIONS, costly_empty};
use super::loops::self_deriving;
use super::{Action, Cell, Table};
use crate::automaton::Automaton;
use crate::grammar::{Algorithm, Counts, Expect, Grammar};
use crate::support::{Diagnostic, Map, Place, ProductionId, StateId, TerminalId, sorted};

/// A grammar's automaton and table under one algorithm.
#[derive(Clone, Debug)]
pub struct Built {
    /// The states.
    pub automaton: Automaton,
    /// Their actions.
    pub table: Table,
}

impl Built {
    /// Builds both, unless the automaton is too large.
    pub fn new(grammar: &Grammar, algorithm: Algorithm) -> Result<Self, Box<Diagnostic>> {
        let automaton = Automaton::new(grammar, algorithm)?;
        Ok(Self { table: Table::new(grammar, &automaton), automaton })
    }

    /// How many states the parser can reach.
    pub fn states(&self) -> usize {
        self.table.rows.iter().filter(|row| row.reachable).count()
    }

    /// The conflicts. If `per_core`, the cells of states with one core count as one cell.
    pub fn counts(&self, per_core: bool) -> Counts {
        self.count(self.table.conflicts.iter(), per_core)
    }

    fn count<'a>(&self, conflicts: impl Iterator<Item = &'a Cell>, per_core: bool) -> Counts {
        let mut cells: Map<(StateId, TerminalId), (bool, Vec<ProductionId>)> = Map::default();
        for cell in conflicts {
            let state: StateId = if per_core { self.automaton.states[cell.state.index()].core } else { cell.state };
            let (shift, reductions) = cells.entry((state, cell.terminal)).or_default();
            *shift |= cell.rivals.shift;
            *reductions = sorted([&reductions[..], &cell.rivals.reductions].concat());
        }
        Counts {
            shift_reduce: cells.values().filter(|(shift, _)| *shift).count(),
            reduce_reduce: cells.values().map(|(_, reductions)| reductions.len() - 1).sum(),
        }
    }

    /// Whether the conflicts are those that `expect` allows, which without it is none.
    pub fn is_expected(&self, expect: Option<Expect>) -> bool {
        let Table { conflicts, moot, .. } = &self.table;
        let Some(Expect { counts, per_core, .. }) = expect else { return conflicts.is_empty() };
        // A count that was taken from Bison has the moot cells in it.
        self.counts(per_core) == counts || self.count(conflicts.iter().chain(moot), per_core) == counts
    }

    /// The errors that keep this table from being used, other than its conflicts themselves.
    pub fn objections(&self, grammar: &Grammar, expect: Option<Expect>) -> Option<Diagnostic> {
        if let Some(problem) = self.clash_at_the_end(grammar) {
            return Some(problem);
        }
        if !self.is_expected(expect) {
            let Expect { counts, per_core, place } = expect?;
            let message: String = format!("expected {counts} conflicts, but found {}", self.counts(per_core));
            return Some(Diagnostic::error(place, message));
        }
        if let Some(production) = self.guard_in_merged_state(grammar) {
            let message: String =
                format!("{} is too weak for the guard that ends this alternative", self.automaton.algorithm);
            let problem = Diagnostic::error(grammar.production(production).place, message)
                .note("it could win at the end of input even where only another alternative can end there");
            return Some(problem.help("use the default algorithm, IELR(1)"));
        }
        self.endless(grammar)
    }

    /// The error for a table on which a parse might never end.
    pub fn endless(&self, grammar: &Grammar) -> Option<Diagnostic> {
        if let Some(production) = costly_empty(grammar) {
            let message: String =
                format!("to match nothing, this alternative passes the limit of {MAX_EMPTY_REDUCTIONS} reductions");
            let problem = Diagnostic::error(grammar.production(production).place, message);
            return Some(problem.help("nest fewer rules that can be empty inside one another"));
        }
        if !self.table.forks.is_empty()
            && let Some(production) = self_deriving(grammar)
        {
            let message: String =
                format!("by this alternative, `{}` can be just itself", grammar.rule(production).name);
            let problem = Diagnostic::error(grammar.production(production).place, message)
                .note("so its text has endless readings, which forks cannot follow");
            return Some(problem.help("let no rule derive itself, or repeat something that can be empty"));
        }
        let (production, terminal): (ProductionId, TerminalId) = self.table.find_loop(grammar)?;
        let when: &str = if terminal == grammar.end() { "at" } else { "before" };
        let message: String =
            format!("the parser would finish this alternative for ever {when} {}", grammar.describe(terminal));
        let problem = Diagnostic::error(grammar.production(production).place, message)
            .note("it takes no input, and the way in which a conflict is settled leads back to it");
        Some(problem.help("let no rule derive itself, or repeat something that can be empty"))
    }

    /// A production whose last guard wins a cell at the end of input, if the algorithm may have made up that lookahead.
    fn guard_in_merged_state(&self, grammar: &Grammar) -> Option<ProductionId> {
        if matches!(self.automaton.algorithm, Algorithm::Ielr | Algorithm::Lr1) {
            return None;
        }
        let at_end = self.table.settled.iter().filter(|cell| cell.terminal == grammar.end());
        at_end
            .flat_map(|cell| cell.rivals.reductions.iter().copied())
            .find(|&id| grammar.production(id).pending.is_some())
    }

    /// The error for a conflict that Bison has and the table lacks. To Bison, the end of input that a rule names and the
    /// real one are the same token, so they cannot call for different actions.
    fn clash_at_the_end(&self, grammar: &Grammar) -> Option<Diagnostic> {
        let written = (0..grammar.end().0).map(TerminalId).filter(|id| grammar.terminals[id.index()].is_written_end);
        let ends: Vec<TerminalId> = written.chain([grammar.end()]).collect();
        if ends.len() == 1 {
            return None;
        }
        let clash = |state: StateId| -> Option<ProductionId> {
            let actions: Vec<Action> = ends.iter().filter_map(|&end| self.table.action(state, end)).collect();
            let reduced = |action: &Action| if let Action::Reduce(id) = *action { Some(id) } else { None };
            actions.iter().find_map(reduced).filter(|_| actions.iter().any(|action| *action != actions[0]))
        };
        let reachable = (0..self.table.rows.len()).filter(|&state| self.table.rows[state].reachable);
        let production: ProductionId = reachable.map(StateId::new).find_map(clash)?;
        let name: String = grammar.describe(ends[0]);
        let message: String = format!("at the end of input, finishing this alternative conflicts with taking {name}");
        let problem = Diagnostic::error(grammar.production(production).place, message)
            .note(format!("{name} is read as a token of its own here, so the table lacks this conflict of Bison's"));
        Some(problem.help(format!("take {name} out of the rules, or give it another number than 0")))
    }

    /// Whether there are more conflicts of either kind than `expect` allows.
    pub fn exceeds(&self, expect: Option<Expect>) -> bool {
        let allowed: Counts = expect.map(|expect| expect.counts).unwrap_or_default();
        let found: Counts = self.counts(expect.is_some_and(|expect| expect.per_core));
        found.shift_reduce > allowed.shift_reduce || found.reduce_reduce > allowed.reduce_reduce
    }

    /// Warnings for the precedence entries, `#[prefer]`s and `#[fork]`s that settle nothing.
    pub fn unused(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let entries =
            grammar.precedences.iter().map(|entry| (entry.place, format!("the precedence of `{}`", entry.name)));
        let prefers = grammar.productions.iter().flat_map(|production| &production.prefers);
        let prefers: Vec<Place> = sorted(prefers.map(|prefer| prefer.place));
        let all = entries.chain(prefers.into_iter().map(|place| (place, "this `#[prefer]`".to_owned())));
        let forks = grammar.productions.iter().flat_map(|production| &production.forks);
        let forks: Vec<Place> = sorted(forks.map(|fork| fork.place).chain(grammar.forks_all));
        let all = all.chain(forks.into_iter().map(|place| (place, "this `#[fork]`".to_owned())));
        let unused = all.filter(|(place, _)| !self.table.used.contains(place));
        unused.map(|(place, what)| Diagnostic::warning(place, format!("{what} settles no conflict"))).collect()
    }
}
