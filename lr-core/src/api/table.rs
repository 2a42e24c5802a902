//! The states of a grammar, and their rows of the table.

use super::error::Error;
use super::grammar::{Grammar, Production};
use crate::automaton::{self, State};
use crate::course::trace;
use crate::grammar::Algorithm;
use crate::support::{StateId, Symbol, TerminalId};
use crate::table::{self, Built};
use std::fmt;

/// The states, ACTION and GOTO of a grammar under one algorithm, with precedence applied.
///
/// State 0 is the start. A state or a name that does not exist has no items, actions or transitions.
#[derive(Clone)]
pub struct Table {
    pub(super) grammar: Grammar,
    pub(super) built: Built,
}

impl Grammar {
    /// Builds the states and their table. Conflicts are no error: see [`Table::conflicts`].
    ///
    /// # Errors
    ///
    /// If there would be too many states to hold.
    pub fn table(&self, algorithm: Algorithm) -> Result<Table, Error> {
        Ok(Table { grammar: self.clone(), built: self.build(algorithm)? })
    }
}

impl Table {
    /// How many states there are, including any that precedence has cut off.
    pub fn state_count(&self) -> usize {
        self.built.automaton.states.len()
    }

    /// The items of `state`, without lookaheads: its kernel, and then its closure in the order of discovery.
    pub fn items(&self, state: usize) -> Vec<Item<'_>> {
        let Some(state) = self.state(state) else { return Vec::new() };
        let item = |automaton::Item { production, dot }| Item {
            production: &self.grammar.productions()[production.index()],
            dot: dot as usize,
        };
        state.items(self.grammar.bnf()).into_iter().map(item).collect()
    }

    /// The state that the automaton enters from `state` on a terminal or a nonterminal.
    pub fn goto(&self, state: usize, symbol: &str) -> Option<usize> {
        self.state(state)?.target(self.grammar.symbol(symbol)?).map(StateId::index)
    }

    /// One cell of ACTION: its shift or accept, then its reductions by number. It is empty for a syntax error, and
    /// has several for a conflict.
    pub fn actions(&self, state: usize, terminal: &str) -> Vec<Action> {
        match self.state(state).and(self.grammar.symbol(terminal)) {
            Some(Symbol::Terminal(terminal)) => self.cell(StateId::new(state), terminal),
            _ => Vec::new(),
        }
    }

    /// The cells with several actions that the parser can reach, by state and then by terminal.
    pub fn conflicts(&self) -> Vec<Conflict<'_>> {
        let conflict = |&table::Cell { state, terminal, .. }| Conflict {
            state: state.index(),
            terminal: self.grammar.bnf().token(terminal),
            actions: self.cell(state, terminal),
        };
        self.built.table.conflicts.iter().map(conflict).collect()
    }

    fn state(&self, state: usize) -> Option<&State> {
        self.built.automaton.states.get(state)
    }

    fn cell(&self, state: StateId, terminal: TerminalId) -> Vec<Action> {
        trace::actions(&self.built.table, state, terminal).into_iter().map(Action::new).collect()
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let algorithm: Algorithm = self.built.automaton.algorithm;
        f.debug_struct("Table")
            .field("algorithm", &algorithm)
            .field("states", &self.state_count())
            .finish_non_exhaustive()
    }
}

/// A production with a dot in it. It displays as `E → E • + T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item<'a> {
    production: &'a Production,
    dot: usize,
}

impl<'a> Item<'a> {
    /// The production.
    pub fn production(&self) -> &'a Production {
        self.production
    }

    /// How many of its symbols are before the dot.
    pub fn dot(&self) -> usize {
        self.dot
    }
}

impl fmt::Display for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Production { grammar, id } = self.production;
        f.write_str(&grammar.item_text(automaton::Item { production: *id, dot: self.dot as u32 }))
    }
}

/// What the parser does in a state on a terminal. It displays as `s5`, `r2` or `acc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// Take the terminal, and enter this state.
    Shift(usize),
    /// Reduce by the production with this index in [`Grammar::productions`].
    Reduce(usize),
    /// The input is a sentence.
    Accept,
}

impl Action {
    pub(super) fn new(action: table::Action) -> Self {
        match action {
            table::Action::Shift(state) => Self::Shift(state.index()),
            table::Action::Reduce(production) => Self::Reduce(production.index()),
            table::Action::Accept => Self::Accept,
        }
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shift(state) => f.pad(&format!("s{state}")),
            Self::Reduce(production) => f.pad(&format!("r{production}")),
            Self::Accept => f.pad("acc"),
        }
    }
}

/// A cell of ACTION with several actions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Conflict<'a> {
    state: usize,
    terminal: &'a str,
    actions: Vec<Action>,
}

impl<'a> Conflict<'a> {
    /// Its row.
    pub fn state(&self) -> usize {
        self.state
    }

    /// Its column.
    pub fn terminal(&self) -> &'a str {
        self.terminal
    }

    /// Its actions, as [`Table::actions`] gives them.
    pub fn actions(&self) -> &[Action] {
        &self.actions
    }
}
