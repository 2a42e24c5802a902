//! Which alternatives and tokens some inputs use, and which forks they open.
//!
//! The parser's own table cannot say: it drops unit rules, and lets productions share a hook. So a second table is packed
//! with a hook for each production, and its moves are followed on the plain table, which knows the forks.

use super::events::{Event, recover};
use super::language::{Language, Shared};
use crate::automaton::lookup;
use crate::course::goals::Goal;
use crate::grammar::{Effect, Grammar, Production, Rivals};
use crate::pack::{Packed, pack};
use crate::starts;
use crate::support::{Map, Place, ProductionId, StateId, TerminalId, sorted};
use lr_runtime::__private::Loaded;
use lr_tables::{Starts, Vocabulary};

/// What the inputs of one entry point have used so far.
#[derive(Debug)]
pub struct Coverage<'a> {
    /// The grammar, and the entry point.
    pub language: &'a Language,
    table: Packed,
    /// The only part of the vocabulary that depends on the table.
    starts: Vec<u8>,
    /// For each goal.
    is_used: Vec<bool>,
    /// The place of each `#[fork]` that has a fork, rising, with how often the parser has come to one of those.
    pub forks: Map<Place, usize>,
}

/// A symbol on the stack.
#[derive(Clone, Copy)]
struct Entry {
    /// The state over it.
    state: StateId,
    /// Whether a repair has made up some of it.
    is_repaired: bool,
}

impl<'a> Coverage<'a> {
    /// That of no input.
    pub fn new(language: &'a Language) -> Self {
        let Shared { grammar, built, goals, .. } = &*language.shared;
        let own = |index: usize| if index < grammar.entries { Effect::Nothing } else { Effect::Code(index) };
        let table: Packed = pack(grammar, built, &(0..grammar.productions.len()).map(own).collect::<Vec<Effect>>());
        let places = built.table.forks.iter().flat_map(|cell| marks(grammar, &cell.rivals, cell.terminal));
        let forks: Map<Place, usize> = sorted(places).into_iter().map(|place| (place, 0)).collect();
        Self { language, starts: starts::pack(grammar, &table), table, is_used: vec![false; goals.list.len()], forks }
    }

    /// Counts `input`, and gives the goals that it uses. An alternative does not count where a repair inserts some of it.
    pub fn add(&mut self, input: &[u8]) -> Vec<usize> {
        let Shared { grammar, built, goals, .. } = &*self.language.shared;
        let own: &Loaded<'_> = self.language.loaded();
        let names = Vocabulary { rules: Starts::read(&self.starts), ..own.names };
        let loaded = Loaded { tables: self.table.tables(), names, ..*own };
        let events: Vec<Event> = recover(&loaded, self.table.starts[self.language.entry], input);
        let mut is_used: Vec<bool> = vec![false; goals.list.len()];
        let mut stack: Vec<Entry> = vec![Entry { state: StateId::new(self.language.entry), is_repaired: false }];
        // The reductions before one token are made with that token as the lookahead.
        for run in events.split_inclusive(|event| !matches!(event, Event::Reduce(_))) {
            let lookahead: Option<TerminalId> = match run[run.len() - 1] {
                Event::Shift(terminal) | Event::Insert(terminal) => Some(TerminalId::new(terminal.0)),
                Event::Reduce(_) => Some(grammar.end()),
                Event::Lose | Event::Abandon(_) => None,
            };
            for &event in run {
                let top: StateId = stack[stack.len() - 1].state;
                if let Some(terminal) = lookahead
                    && let Some(rivals) = built.table.fork(top, terminal)
                {
                    marks(grammar, rivals, terminal).iter().for_each(|place| self.forks[place] += 1);
                }
                match event {
                    Event::Shift(terminal) | Event::Insert(terminal) => {
                        let id = TerminalId::new(terminal.0);
                        let is_repaired: bool =
                            event != Event::Shift(terminal) && !grammar.terminals[id.index()].is_error;
                        if let (Some(goal), false) = (goals.of_token(id), is_repaired) {
                            is_used[goal] = true;
                        }
                        let state: Option<StateId> = lookup(&built.automaton.states[top.index()].shifts, id);
                        stack.push(Entry {
                            state: state.expect("the packed table shifts as the plain one"),
                            is_repaired,
                        });
                    }
                    Event::Reduce(hook) => {
                        let id: ProductionId = self.table.hooks[hook.index()].production;
                        let Production { lhs, rhs, .. } = grammar.production(id);
                        let symbols: Vec<Entry> = stack.split_off(stack.len() - rhs.len());
                        let is_repaired: bool = symbols.iter().any(|entry| entry.is_repaired);
                        goals.of(id).iter().for_each(|&goal| is_used[goal] |= !is_repaired);
                        let state: Option<StateId> = built.table.goto(stack[stack.len() - 1].state, *lhs);
                        stack.push(Entry {
                            state: state.expect("a reduction uncovers a goto on its rule"),
                            is_repaired,
                        });
                    }
                    Event::Abandon(count) => stack.truncate(stack.len() - count),
                    Event::Lose => {}
                }
            }
        }
        let used: Vec<usize> = (0..is_used.len()).filter(|&goal| is_used[goal]).collect();
        used.iter().for_each(|&goal| self.is_used[goal] = true);
        used
    }

    /// Each goal, with whether any input could use it, and whether one has.
    pub fn goals(&self) -> impl Iterator<Item = (&'a Goal, bool, bool)> {
        let Shared { built, goals, .. } = &*self.language.shared;
        let ways = goals.ways(&built.table, self.language.entry).into_iter();
        goals.list.iter().zip(ways).zip(&self.is_used).map(|((goal, ways), &is_used)| (goal, !ways.is_empty(), is_used))
    }
}

/// The marks that make a fork of `rivals`. For the one on the header, the alternatives that would be reduced stand in.
fn marks(grammar: &Grammar, rivals: &Rivals, terminal: TerminalId) -> Vec<Place> {
    match grammar.forks_all {
        Some(_) => sorted(rivals.reductions.iter().map(|&id| grammar.production(id).place)),
        None => sorted(rivals.marks(grammar, terminal)),
    }
}
