//! The textbook parser over the plain table. Every faster parser is tested against this one.
//!
//! [`Interpreter::feed`] takes the table's own actions. Traces, examples of conflicts and the search for loops choose
//! their moves themselves, and make them with [`Interpreter::shift`] and [`Interpreter::reduce`].

use super::{Action, Table};
use crate::grammar::Grammar;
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

/// A transition on a nonterminal, as a parser took it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goto {
    /// How many states were on the stack, up to and including `from`.
    pub depth: usize,
    /// The state that the reduction uncovered.
    pub from: StateId,
    /// The state that it pushed.
    pub to: StateId,
}

/// The gotos taken on one lookahead, each for as long as the state that it left stays on the stack.
#[derive(Default)]
pub struct LoopCheck(Vec<Goto>);

impl LoopCheck {
    /// Adds `goto`, and says whether the parser is in a loop.
    ///
    /// The same goto at the same depth gives the same stack. Higher up, the parser has only piled up empty symbols. It
    /// will go on doing so, unless it has a choice of actions: then it is allowed so many `piles`.
    pub fn repeats(&mut self, goto: Goto, piles: usize) -> bool {
        self.0.truncate(self.0.partition_point(|earlier| earlier.depth <= goto.depth));
        let mut same = self.0.iter().filter(|earlier| earlier.from == goto.from && earlier.to == goto.to).enumerate();
        let repeats: bool = same.any(|(pile, earlier)| pile == piles || earlier.depth == goto.depth);
        self.0.push(goto);
        repeats
    }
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
    most_reductions: usize,
}

impl<'a> Interpreter<'a> {
    /// A parser in state number `start`. Entry point number `i` starts in state `i`.
    pub fn new(grammar: &'a Grammar, table: &'a Table, start: usize) -> Self {
        Self { grammar, table, stack: vec![StateId::new(start)], reductions: Vec::new(), most_reductions: usize::MAX }
    }

    /// The state on top of the stack.
    pub fn top(&self) -> StateId {
        self.stack[self.stack.len() - 1]
    }

    /// Enters the state `to`.
    pub fn shift(&mut self, to: StateId) {
        self.stack.push(to);
    }

    /// Reduces by `production`, unless that would empty the stack or finds no goto.
    pub fn reduce(&mut self, production: ProductionId) -> Option<Goto> {
        self.reductions.push(production);
        self.pop_and_goto(self.grammar.production(production).rhs.len(), production)
    }

    /// Pops `count` states, and takes the goto on the rule of `production`.
    pub(super) fn pop_and_goto(&mut self, count: usize, production: ProductionId) -> Option<Goto> {
        let depth: usize = self.stack.len().checked_sub(count).filter(|&depth| depth > 0)?;
        self.stack.truncate(depth);
        let from: StateId = self.top();
        let to: StateId = self.table.goto(from, self.grammar.production(production).lhs)?;
        self.shift(to);
        Some(Goto { depth, from, to })
    }

    /// Counts so many `reductions` on one token as a loop. Nested empty rules can need exponentially many without looping.
    #[must_use]
    pub fn bounded(self, reductions: usize) -> Self {
        Self { most_reductions: reductions, ..self }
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
        let mut check = LoopCheck::default();
        let most: usize = self.reductions.len().saturating_add(self.most_reductions);
        loop {
            let action: Action = self.table.action(self.top(), terminal)?;
            match action {
                Action::Accept => {}
                Action::Shift(to) => self.shift(to),
                Action::Reduce(id) => {
                    if !check.repeats(self.reduce(id)?, 0) && self.reductions.len() < most {
                        continue;
                    }
                }
            }
            return Some(action);
        }
    }

    /// Whether `terminal` would be shifted or accepted, after all reductions.
    pub fn accepts(&self, terminal: TerminalId) -> bool {
        let mut trial = Self { stack: self.stack.clone(), reductions: Vec::new(), ..*self };
        matches!(trial.feed(terminal), Some(Action::Shift(_) | Action::Accept))
    }
}
