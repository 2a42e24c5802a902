//! The textbook parser over the plain table. Every faster parser is tested against this one.

use super::{Action, Table};
use crate::grammar::{Grammar, Production};
use crate::support::{ProductionId, StateId, TerminalId};

/// How a run of the plain parser ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The input is a sentence.
    Accepted,
    /// There is no action for the token at this index; the length of the input means its end.
    Rejected(usize),
    /// The table reduces for ever on the token at this index.
    Looped(usize),
}

/// A parser's stack of states.
#[derive(Clone, Debug)]
pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// The start state first.
    pub stack: Vec<StateId>,
    /// Every reduction made, in order.
    pub reductions: Vec<ProductionId>,
    /// How many reductions on one token count as a loop.
    patience: usize,
}

impl<'a> Interpreter<'a> {
    /// A parser at the start of entry point number `entry`.
    pub fn new(grammar: &'a Grammar, table: &'a Table, entry: usize) -> Self {
        Self { grammar, table, stack: vec![StateId::new(entry)], reductions: Vec::new(), patience: usize::MAX }
    }

    /// Takes `reductions` on one token for a loop. Nested empty rules can need exponentially many without being one.
    #[must_use]
    pub fn bounded(self, reductions: usize) -> Self {
        Self { patience: reductions, ..self }
    }

    /// Parses `input`, which leaves out the end of input.
    pub fn run(&mut self, input: &[TerminalId]) -> Outcome {
        for (index, &terminal) in input.iter().chain([&self.grammar.end()]).enumerate() {
            match self.feed(terminal) {
                Some(Action::Shift(_)) => {}
                Some(Action::Accept) => break,
                Some(Action::Reduce(_)) => return Outcome::Looped(index),
                None => return Outcome::Rejected(index),
            }
        }
        Outcome::Accepted
    }

    /// Reduces until `terminal` is shifted, accepted or refused, and returns that last action.
    /// A reduction as the result means that the table loops.
    pub fn feed(&mut self, terminal: TerminalId) -> Option<Action> {
        // Each goto taken, with the depth at which it was, for as long as the state under it stays on the stack.
        // To take one of them again, at that depth or higher, is to repeat for ever.
        let mut gotos: Vec<(usize, StateId, StateId)> = Vec::new();
        let before: usize = self.reductions.len();
        loop {
            let action: Action = self.table.action(*self.stack.last()?, terminal)?;
            let id: ProductionId = match action {
                Action::Reduce(id) => id,
                Action::Accept => return Some(action),
                Action::Shift(next) => {
                    self.stack.push(next);
                    return Some(action);
                }
            };
            let Production { lhs, rhs, .. } = self.grammar.production(id);
            let depth: usize = self.stack.len().checked_sub(rhs.len())?;
            self.stack.truncate(depth);
            let from: StateId = *self.stack.last()?;
            let to: StateId = self.table.goto(from, *lhs)?;
            self.stack.push(to);
            self.reductions.push(id);
            gotos.truncate(gotos.partition_point(|goto| goto.0 <= depth));
            if self.reductions.len() - before >= self.patience
                || gotos.iter().any(|goto| (goto.1, goto.2) == (from, to))
            {
                return Some(action);
            }
            gotos.push((depth, from, to));
        }
    }

    /// Whether `terminal` would be shifted or accepted, after all reductions.
    pub fn accepts(&self, terminal: TerminalId) -> bool {
        let mut trial: Self = Self { stack: self.stack.clone(), reductions: Vec::new(), ..*self };
        matches!(trial.feed(terminal), Some(Action::Shift(_) | Action::Accept))
    }
}
