//! Each state with its items, where they lead, and its conflicts.

use crate::grid::{Format, Grid};
use crate::json::Object;
use crate::words::join;
use indexmap::IndexSet;
use lr_core::__private::{
    Action, Algorithm, BitSet, Built, CellActions, Grammar, Item, Items, State, StateId, StateItem, Symbol,
};
use serde_json::{Value, json};
use std::io::{self, Write};

/// The most lookaheads that are spelled out beside an item. A larger set gets a name, and is spelled out once.
const MOST_SPELLED: usize = 16;

struct Listing<'a> {
    grammar: &'a Grammar,
    built: &'a Built,
    items: Items<'a>,
    /// The sets that have been referred to by number.
    sets: IndexSet<BitSet>,
}

/// Writes `states`.
pub fn write(
    out: &mut dyn Write,
    format: Format,
    grammar: &Grammar,
    built: &Built,
    states: &[StateId],
) -> io::Result<()> {
    let items = Items::new(grammar, &built.automaton);
    let mut listing = Listing { grammar, built, items, sets: IndexSet::new() };
    if format == Format::Json {
        let mut object = Object::open(out)?;
        object.field("algorithm", built.automaton.algorithm.name())?;
        object.list("states", states.iter().map(|&state| listing.state_json(state)))?;
        object.list("lookaheads", listing.sets.iter().map(|set| grammar.tokens(set).into()))?;
        return object.close();
    }
    format.paragraph(out, &format!("{}: {} item sets.", built.automaton.algorithm, built.automaton.states.len()))?;
    let arrivals: Vec<Option<(StateId, Symbol)>> = built.automaton.first_arrivals();
    for &state in states {
        let origin: String = match arrivals[state.index()] {
            Some((from, symbol)) => format!("GOTO(I{}, {})", from.0, grammar.name(symbol)),
            None => format!("CLOSURE({})", grammar.item_text(listing.state(state).kernel[0])),
        };
        format.heading(out, &format!("I{} = {origin}", state.0))?;
        listing.grid(state).write(out, format)?;
        listing.remarks(state).iter().try_for_each(|remark| format.paragraph(out, remark))?;
    }
    if !listing.sets.is_empty() {
        format.heading(out, "Sets of lookaheads")?;
        let row = |(number, set): (usize, &BitSet)| vec![set_name(number), grammar.tokens(set).join(" ")];
        let rows: Vec<Vec<String>> = listing.sets.iter().enumerate().map(row).collect();
        Grid { rows, ..Grid::new(&["Set", "Terminals"]) }.write(out, format)?;
    }
    Ok(())
}

fn set_name(number: usize) -> String {
    format!("(set {number})")
}

impl<'a> Listing<'a> {
    fn state(&self, id: StateId) -> &'a State {
        &self.built.automaton.states[id.index()]
    }

    fn grid(&mut self, state: StateId) -> Grid {
        let mut grid = Grid::new(&["Part", "Item", "Lookaheads", "Next"]);
        let mut last: Option<bool> = None;
        for StateItem { item, is_kernel, lookaheads } in self.items.of(state) {
            let part: &str = if is_kernel { "kernel" } else { "closure" };
            let part: &str = if last.replace(is_kernel) == Some(is_kernel) { "" } else { part };
            let lookaheads: String = match lookaheads {
                Some(set) if set.len() > MOST_SPELLED => set_name(self.sets.insert_full(set).0),
                Some(set) => self.grammar.tokens(&set).join(" "),
                None => String::new(),
            };
            grid.rows.push(vec![part.into(), self.grammar.item_text(item), lookaheads, self.next(state, item)]);
        }
        if self.built.automaton.algorithm == Algorithm::Lr0 {
            grid.rows.iter_mut().chain([&mut grid.headers]).for_each(|row| _ = row.remove(2));
        }
        grid
    }

    /// What `item` has the parser do.
    fn next(&self, state: StateId, item: Item) -> String {
        let step =
            item.rest(self.grammar).first().and_then(|&symbol| Some((symbol, self.state(state).target(symbol)?)));
        match step {
            Some((symbol, to)) => format!("on {} to I{}", self.grammar.name(symbol), to.0),
            None if self.grammar.is_start(item.production) => "accept".into(),
            None => format!("reduce {}", item.production.0),
        }
    }

    /// The cells of `state` for which its items call for several actions.
    fn contests(&self, state: StateId) -> impl Iterator<Item = (&'a str, CellActions)> {
        let cells = CellActions::contested(self.grammar, self.built, state).into_iter();
        cells.map(|(terminal, cell)| (self.grammar.token(terminal), cell))
    }

    fn remarks(&self, state: StateId) -> Vec<String> {
        let mut conflicts: Vec<String> = Vec::new();
        let mut forks: Vec<String> = Vec::new();
        let mut settled: Vec<String> = Vec::new();
        for (token, cell) in self.contests(state) {
            let kept: String = if cell.actions.is_empty() { "an error".into() } else { join(&cell.actions, "/") };
            if cell.is_fork {
                forks.push(format!("{kept} on {token}"));
            } else if cell.is_conflict() {
                conflicts.push(format!("{kept} on {token}"));
            } else {
                settled.push(format!("{kept} over {} on {token}", join(&cell.overruled, "/")));
            }
        }
        let lists = [("Conflict", conflicts), ("Fork", forks), ("Settled", settled)]
            .into_iter()
            .filter(|(_, cells)| !cells.is_empty());
        lists.map(|(title, cells)| format!("{title}: {}", cells.join(", "))).collect()
    }

    fn state_json(&mut self, state: StateId) -> Value {
        let mut kernel: Vec<Value> = Vec::new();
        let mut closure: Vec<Value> = Vec::new();
        for StateItem { item, is_kernel, lookaheads } in self.items.of(state) {
            if is_kernel { &mut kernel } else { &mut closure }.push(json!({
                "rule": item.production.0,
                "dot": item.dot,
                "text": self.grammar.item_text(item),
                "lookaheads": lookaheads.map(|set| self.sets.insert_full(set).0),
            }));
        }
        let goto: Value =
            self.state(state).transitions().map(|(symbol, to)| (self.grammar.name(symbol), to.0)).collect();
        let conflicts = self.contests(state).filter(|(_, cell)| cell.is_conflict());
        let conflicts: Value = conflicts
            .map(|(token, cell)| (token, cell.actions.iter().map(Action::to_string).collect::<Value>()))
            .collect();
        json!({"state": state.0, "kernel": kernel, "closure": closure, "goto": goto, "conflicts": conflicts})
    }
}
