//! The classes that a grammar is in, and a cell that keeps it out of each of the others.

use super::cells::unsettled_actions;
use super::ll1::Predictions;
use crate::automaton::{Automaton, Item, State, contested};
use crate::grammar::{Algorithm, Grammar, Sets};
use crate::support::{BitSet, Diagnostic, ProductionId, StateId, Symbol, TerminalId};
use crate::table::{Action, Cell};

/// The most LR(0) states for which the canonical LR(1) states are built, to name one of them in a reason.
const SMALL: usize = 100;

/// For each class, a conflict of the rules alone, or `None` if they are in it.
#[derive(Debug)]
pub struct Classes {
    /// Whether the grammar has declarations that settle conflicts, which were left out of account.
    pub has_declarations: bool,
    /// For LL(1).
    pub ll1: Option<LlConflict>,
    /// For LR(0), SLR(1), LALR(1) and LR(1). In a large grammar, the conflict of the last is in a smaller automaton.
    pub lr: [(Algorithm, Option<LrConflict>); 4],
}

/// The first cell of the LL(1) table that predicts several productions.
#[derive(Debug)]
pub struct LlConflict {
    /// How many such cells there are.
    pub cells: usize,
    /// Its column.
    pub terminal: TerminalId,
    /// Its first two productions, each with whether it can start with the terminal. If not, it can be empty.
    pub rivals: [(ProductionId, bool); 2],
}

/// A cell of an automaton that has several actions.
#[derive(Debug)]
pub struct LrConflict {
    /// Whose automaton it is.
    pub algorithm: Algorithm,
    /// How many such cells there are.
    pub cells: usize,
    /// Its row and its column.
    pub cell: Cell,
    /// The shortest way to its state.
    pub prefix: Vec<Symbol>,
    /// Each item that calls for an action there, with that action.
    pub items: Vec<(Item, Action)>,
}

impl Classes {
    /// Classifies `grammar`, unless an automaton that this needs is too large.
    pub fn new(grammar: &Grammar) -> Result<Self, Box<Diagnostic>> {
        let mut rules: Grammar = grammar.clone();
        let has_declarations: bool = forget_declarations(&mut rules);
        let first = |automaton: &Automaton| LrConflict::first(&rules, automaton, |_| true);
        let lr0: Option<LrConflict> = first(&Automaton::new(&rules, Algorithm::Lr0)?);
        let slr: Option<LrConflict> = first(&Automaton::new(&rules, Algorithm::Slr)?);
        let merged = Automaton::new(&rules, Algorithm::Lalr)?;
        let lalr: Option<LrConflict> = first(&merged);
        let lr1: Option<LrConflict> = if lalr.is_none() {
            None
        } else if let Some(Ok(canonical)) =
            (merged.states.len() <= SMALL).then(|| Automaton::new(&rules, Algorithm::Lr1))
        {
            first(&canonical)
        } else if let Some(conflict) = LrConflict::first(&rules, &merged, |cell| cell.rivals.shift) {
            // Merging states never causes a shift/reduce conflict.
            Some(conflict)
        } else {
            // IELR(1) has a conflict exactly if canonical LR(1) has one.
            first(&Automaton::new(&rules, Algorithm::Ielr)?)
        };
        let lr = [(Algorithm::Lr0, lr0), (Algorithm::Slr, slr), (Algorithm::Lalr, lalr), (Algorithm::Lr1, lr1)];
        Ok(Self { has_declarations, ll1: LlConflict::first(&rules), lr })
    }
}

/// Takes out all that settles conflicts, and says whether there was any.
fn forget_declarations(grammar: &mut Grammar) -> bool {
    let mut had_any: bool = !grammar.precedences.is_empty() || grammar.has_marks();
    grammar.forks_all = None;
    grammar.terminals.iter_mut().for_each(|terminal| terminal.precedence = None);
    for production in &mut grammar.productions {
        production.precedence = None;
        production.forks.clear();
        had_any |= !std::mem::take(&mut production.prefers).is_empty();
    }
    had_any
}

impl LlConflict {
    fn first(grammar: &Grammar) -> Option<Self> {
        let table = Predictions::new(grammar);
        let (&terminal, productions) = table.conflicts().next()?;
        let sets = Sets::new(grammar);
        let rivals = [productions[0], productions[1]].map(|id| {
            let mut first = BitSet::new(grammar.terminals.len());
            sets.add_first(&grammar.production(id).rhs, &mut first);
            (id, first.contains(terminal.index()))
        });
        Some(Self { cells: table.conflicts().count(), terminal, rivals })
    }
}

impl LrConflict {
    fn first(grammar: &Grammar, automaton: &Automaton, is_wanted: fn(&Cell) -> bool) -> Option<Self> {
        let cells = automaton.states.iter().zip((0..).map(StateId)).flat_map(|(items, state)| {
            contested(grammar, items).into_iter().map(move |(terminal, rivals)| Cell { state, terminal, rivals })
        });
        let cell: Cell = cells.clone().find(is_wanted)?;
        let state: &State = &automaton.states[cell.state.index()];
        let calls_for = |&(item, action): &(Item, Action)| match (action, item.rest(grammar).first()) {
            (Action::Shift(_), Some(&next)) => next == Symbol::Terminal(cell.terminal),
            (Action::Reduce(production), None) => item.production == production,
            (Action::Accept, None) => grammar.is_start(item.production),
            _ => false,
        };
        let all: Vec<Item> = state.items(grammar);
        let actions = unsettled_actions(grammar, state, cell.terminal).into_iter();
        let items = actions.flat_map(|action| all.iter().map(move |&item| (item, action))).filter(calls_for).collect();
        let prefix: Vec<Symbol> = automaton.shortest_prefix(cell.state);
        Some(Self { algorithm: automaton.algorithm, cells: cells.count(), cell, prefix, items })
    }
}
