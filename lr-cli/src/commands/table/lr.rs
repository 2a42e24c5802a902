//! ACTION and GOTO, shown as a textbook does: every action of a cell, and no default reductions.

use super::{Layout, list_rows};
use crate::grid::{Format, Grid};
use crate::json::Object;
use crate::words::{conflict_kind, join, write_rules};
use lr_core::__private::{
    Action, Built, Cell, CellActions, Counts, Grammar, NonterminalId, StateId, Symbol, TerminalId,
};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::ops::Range;

/// How many states go into one list, which bounds the memory that it takes.
const STATES_A_LIST: usize = 200;

/// Some rows of a table.
pub struct View<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its table.
    pub built: &'a Built,
    /// The rows to show, rising.
    pub states: Vec<StateId>,
    /// The columns of ACTION.
    pub terminals: Vec<TerminalId>,
}

impl View<'_> {
    /// Writes the rules, the rows, and what there is to say about their cells.
    pub fn write(&self, out: &mut dyn Write, format: Format, layout: Layout) -> io::Result<()> {
        if format == Format::Json {
            return self.write_json(out);
        }
        format.heading(out, "Rules")?;
        write_rules(out, format, self.grammar, 0)?;
        format.heading(out, &format!("{} table", self.built.automaton.algorithm))?;
        match layout {
            Layout::Grid => self.write_grid(out, format)?,
            Layout::List => self.write_list(out, format)?,
        }
        self.write_notes(out, format)
    }

    fn cell(&self, state: StateId, terminal: TerminalId) -> CellActions {
        CellActions::new(self.grammar, self.built, state, terminal)
    }

    fn terminals(&self) -> impl Iterator<Item = TerminalId> {
        self.terminals.iter().copied()
    }

    /// The names of the columns: those of ACTION, then those of GOTO.
    fn columns(&self) -> impl Iterator<Item = &str> {
        let nonterminals = self.grammar.written_rules().iter().map(|nonterminal| nonterminal.name.as_str());
        self.terminals().map(|terminal| self.grammar.token(terminal)).chain(nonterminals)
    }

    /// The text under each of those columns.
    fn row(&self, state: StateId) -> impl Iterator<Item = String> {
        let action = move |terminal: TerminalId| -> String {
            let cell: CellActions = self.cell(state, terminal);
            if cell.is_settled() { format!("{}*", outcome(&cell)) } else { join(&cell.actions, "/") }
        };
        let written = (0..self.grammar.written_rules().len()).map(NonterminalId::new);
        let gotos = written.map(move |id| self.built.table.goto(state, id).map(|to| to.0.to_string()));
        self.terminals().map(action).chain(gotos.map(Option::unwrap_or_default))
    }

    fn write_grid(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let mut grid = Grid::new(&["State"].into_iter().chain(self.columns()).collect::<Vec<&str>>());
        grid.rows.extend(self.states.iter().map(|&id| [id.0.to_string()].into_iter().chain(self.row(id)).collect()));
        let gotos: usize = 1 + self.terminals.len();
        let groups: [(&str, Range<usize>); 3] = [("", 0..1), ("ACTION", 1..gotos), ("GOTO", gotos..grid.headers.len())];
        grid.write_grouped(out, format, &groups)
    }

    fn write_list(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        for states in self.states.chunks(STATES_A_LIST) {
            let rows = states.iter().flat_map(|&id| list_rows(&id.0.to_string(), self.columns().zip(self.row(id))));
            Grid { rows: rows.collect(), ..Grid::new(&["State", "ACTION or GOTO", "On"]) }.write(out, format)?;
        }
        Ok(())
    }

    /// Those of `cells` that are in the rows shown.
    fn shown<'c>(&self, cells: &'c [Cell]) -> impl Iterator<Item = (&'c Cell, CellActions)> {
        let cells = cells.iter().filter(|cell| self.states.binary_search(&cell.state).is_ok());
        cells.map(|cell| (cell, self.cell(cell.state, cell.terminal)))
    }

    fn unreachable(&self) -> impl Iterator<Item = u32> {
        self.states.iter().filter(|state| !self.built.table.rows[state.index()].reachable).map(|state| state.0)
    }

    fn write_notes(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let row = |cell: &Cell, kept: String, last: String| -> Vec<String> {
            vec![cell.state.0.to_string(), self.grammar.token(cell.terminal).into(), kept, last]
        };
        let states: usize = self.built.states();
        if self.built.table.conflicts.is_empty() {
            format.paragraph(out, &format!("{states} states, no conflicts."))?;
        } else {
            let counts: Counts = self.built.counts(false);
            format.paragraph(out, &format!("{states} states, {counts} conflicts, marked by /."))?;
        }
        let mut conflicts = Grid::new(&["State", "On", "Actions", "Conflict"]);
        for (cell, actions) in self.shown(&self.built.table.conflicts) {
            conflicts.rows.push(row(cell, outcome(&actions), conflict_kind(cell.rivals.shift).into()));
        }
        if !conflicts.rows.is_empty() {
            conflicts.write(out, format)?;
        }
        let mut forks = Grid::new(&["State", "On", "Actions", "Fork"]);
        for (cell, actions) in self.shown(&self.built.table.forks) {
            forks.rows.push(row(cell, outcome(&actions), conflict_kind(cell.rivals.shift).into()));
        }
        if !forks.rows.is_empty() {
            format
                .paragraph(out, "At a fork, marked by /, the parser follows every action until one reading is left.")?;
            forks.write(out, format)?;
        }
        let mut settled = Grid::new(&["State", "On", "Kept", "Overruled"]);
        for (cell, actions) in self.shown(&self.built.table.settled) {
            settled.rows.push(row(cell, outcome(&actions), join(&actions.overruled, "/")));
        }
        if !settled.rows.is_empty() {
            let prefers: bool = self.grammar.productions.iter().any(|production| !production.prefers.is_empty());
            let by: &str = if prefers { "precedence or #[prefer]" } else { "precedence" };
            format.paragraph(out, &format!("A * marks a cell settled by {by}."))?;
            settled.write(out, format)?;
        }
        let list: String = join(self.unreachable(), ", ");
        if !list.is_empty() {
            format.paragraph(out, &format!("Not counted, since only overruled shifts lead there: state {list}."))?;
        }
        Ok(())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let texts = |actions: &[Action]| -> Value { actions.iter().map(Action::to_string).collect() };
        let actions = |&state: &StateId| -> Value {
            let cells =
                self.terminals().map(|terminal| (self.grammar.token(terminal), self.cell(state, terminal).actions));
            cells.filter(|(_, actions)| !actions.is_empty()).map(|(token, actions)| (token, texts(&actions))).collect()
        };
        let gotos = |state: &StateId| -> Value {
            let gotos = self.built.table.rows[state.index()].gotos.iter();
            gotos.map(|&(id, to)| (self.grammar.name(Symbol::Nonterminal(id)), to.0)).collect()
        };
        let settled = self.shown(&self.built.table.settled).map(|(cell, actions)| {
            json!({"state": cell.state.0, "token": self.grammar.token(cell.terminal), "overruled": texts(&actions.overruled)})
        });
        let counts: Counts = self.built.counts(false);
        let mut object = Object::open(out)?;
        object.field("algorithm", self.built.automaton.algorithm.name())?;
        object.field("states", self.built.states())?;
        object.field("shift_reduce", counts.shift_reduce)?;
        object.field("reduce_reduce", counts.reduce_reduce)?;
        object.list("productions", super::productions(self.grammar))?;
        object.list("action", self.states.iter().map(actions))?;
        object.list("goto", self.states.iter().map(gotos))?;
        object.list("settled", settled)?;
        object.field("unreachable", self.unreachable().collect::<Value>())?;
        object.close()
    }
}

/// What is left in a cell that had several actions.
fn outcome(cell: &CellActions) -> String {
    if cell.actions.is_empty() { "err".into() } else { join(&cell.actions, "/") }
}
