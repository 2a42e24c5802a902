//! Numbers the machine's moves and stores them. lr-runtime's `Tables` documents the format, and reads it.

use super::displace::displace;
use super::machine::{Machine, Move, State};
use super::packed::{Array, CellCode, Hook, Packed, Rows};
use crate::grammar::Grammar;
use crate::support::{Interner, ProductionId};

/// The cell of the first hook; 0 is an error and 1 accepts.
const FIRST_HOOK: usize = 2;

/// How many leaves the driver has a direct path for.
const LEAVES: usize = 3;

/// A goto column: its commonest cell, and the states that have another.
struct Column {
    nonterminal: usize,
    default: Move,
    exceptions: Vec<(u32, Move)>,
}

/// The order of hooks, states and goto columns, which gives each move its cell.
struct Numbering<'a> {
    machine: &'a Machine,
    /// Fused ones first, and of those the leaves.
    hooks: Vec<ProductionId>,
    hook_numbers: Vec<u32>,
    /// Eager ones last.
    states: Vec<&'a State>,
    state_numbers: Vec<u32>,
    /// Those with exceptions first.
    columns: Vec<Column>,
    varied: usize,
    first_state: usize,
    stride: usize,
}

impl<'a> Numbering<'a> {
    fn new(machine: &'a Machine) -> Self {
        let mut hooks: Vec<usize> = (0..machine.reduced.len()).filter(|&id| machine.reduced[id]).collect();
        hooks.sort_by_key(|&id| (!machine.fused[id], machine.leaves[id].is_none()));
        let mut states: Vec<usize> = (0..machine.states.len()).collect();
        states.sort_by_key(|&state| machine.states[state].is_eager());
        let positions = |order: &[usize], count: usize| -> Vec<u32> {
            let mut numbers: Vec<u32> = vec![0; count];
            order.iter().enumerate().for_each(|(number, &index)| numbers[index] = number as u32);
            numbers
        };
        let mut columns: Vec<Column> = Vec::new();
        for (nonterminal, gotos) in machine.gotos.iter().enumerate() {
            let mut moves: Vec<Move> = gotos.iter().map(|&(_, goto)| goto).collect();
            moves.sort_unstable();
            if let Some(&[default, ..]) = moves.chunk_by(Move::eq).max_by_key(|run| run.len()) {
                let exceptions: Vec<(u32, Move)> = gotos.iter().copied().filter(|&(_, goto)| goto != default).collect();
                columns.push(Column { nonterminal, default, exceptions });
            }
        }
        columns.sort_by_key(|column| column.exceptions.is_empty());
        Self {
            machine,
            hook_numbers: positions(&hooks, machine.reduced.len()),
            state_numbers: positions(&states, states.len()),
            first_state: FIRST_HOOK + hooks.len() + hooks.iter().filter(|&&id| machine.fused[id]).count(),
            hooks: hooks.into_iter().map(ProductionId::new).collect(),
            states: states.into_iter().map(|state| &machine.states[state]).collect(),
            varied: columns.partition_point(|column| !column.exceptions.is_empty()),
            columns,
            stride: 1,
        }
    }

    fn cell(&self, step: Move) -> u32 {
        match step {
            Move::Error => 0,
            Move::Accept => 1,
            Move::Reduce(id) => FIRST_HOOK as u32 + self.hook_numbers.as_slice()[id.index()],
            Move::ShiftReduce(id) => (FIRST_HOOK + self.hooks.len()) as u32 + self.hook_numbers.as_slice()[id.index()],
            Move::Enter(state) => {
                self.first_state as u32 + self.state_numbers.as_slice()[state as usize] * self.stride as u32
            }
        }
    }

    /// The table with these rows. It is dense if the actions have no bases.
    fn finish(&self, grammar: &Grammar, actions: Rows, gotos: Rows) -> Packed {
        let mut column_of: Vec<usize> = vec![0; self.machine.gotos.len()];
        self.columns.iter().enumerate().for_each(|(number, column)| column_of[column.nonterminal] = number);
        let hook = |&production: &ProductionId| -> Hook {
            let column: usize = column_of[grammar.production(production).lhs.index()];
            Hook { code: CellCode(self.cell(Move::Reduce(production))), production, column }
        };
        let hooks: Vec<Hook> = self.hooks.iter().map(hook).collect();
        let lengths: Vec<u32> = self.hooks.iter().map(|&id| grammar.production(id).rhs.len() as u32).collect();
        let leaves = self.hooks.iter().map_while(|id| self.machine.leaves[id.index()]).take(LEAVES);
        let first_eager: Option<usize> = self.states.iter().position(|state| state.is_eager());
        let defaults: Array = self.columns.iter().map(|column| self.cell(column.default)).collect();
        Packed {
            starts: (0..grammar.entries as u32).map(|entry| CellCode(self.cell(Move::Enter(entry)))).collect(),
            dense: actions.bases.bytes.is_empty(),
            terminals: grammar.terminals.len(),
            first_fused: FIRST_HOOK + hooks.len(),
            first_state: self.first_state,
            first_eager: first_eager.map_or(0, |number| self.first_state + number * self.stride),
            varied: self.varied,
            empty_hooks: lengths.iter().filter(|&&length| length == 0).count(),
            leaves: leaves.map(|terminal| terminal.0).collect(),
            actions,
            gotos: Rows { defaults, ..gotos },
            lengths: Array::new(&lengths),
            columns: hooks.iter().map(|hook| hook.column as u32).collect(),
            hooks,
        }
    }
}

/// A row for each state with all its cells, so that an action is one load.
pub fn dense(grammar: &Grammar, machine: &Machine) -> Packed {
    let mut numbering: Numbering<'_> = Numbering::new(machine);
    let terminals: usize = grammar.terminals.len();
    numbering.stride = terminals + numbering.varied;
    let varied: &[Column] = &numbering.columns[..numbering.varied];
    let mut cells: Vec<u32> = vec![0; numbering.first_state];
    for state in &numbering.states {
        let row: usize = cells.len();
        cells.resize(row + terminals, numbering.cell(state.default));
        state.moves.iter().for_each(|&(terminal, step)| cells[row + terminal.index()] = numbering.cell(step));
        cells.extend(varied.iter().map(|column| numbering.cell(column.default)));
    }
    for (number, column) in varied.iter().enumerate() {
        for &(state, goto) in &column.exceptions {
            cells[numbering.cell(Move::Enter(state)) as usize + terminals + number] = numbering.cell(goto);
        }
    }
    numbering.finish(grammar, Rows { cells: Array::new(&cells), ..Rows::default() }, Rows::default())
}

/// Only the cells that differ from a default, with equal rows shared and all rows overlapped.
pub fn displaced(grammar: &Grammar, machine: &Machine) -> Packed {
    let numbering: Numbering<'_> = Numbering::new(machine);
    let mut distinct = Interner::default();
    let mut rows = Sparse::default();
    let mut row_of: Vec<Option<usize>> = Vec::new();
    for state in &numbering.states {
        if state.moves.is_empty() {
            row_of.push(None);
            continue;
        }
        let mut key: Vec<u32> = state.moves.iter().map(|(terminal, _)| terminal.0).collect();
        key.extend(state.moves.iter().map(|&(_, step)| numbering.cell(step)));
        let (row, new): (usize, bool) = distinct.intern(&key);
        if new {
            rows.cells.push(key.split_off(state.moves.len()));
            rows.keys.push(key);
        }
        row_of.push(Some(row));
    }
    let [bases, cells, checks] = rows.overlap(grammar.terminals.len(), |_, terminal| terminal);

    let mut columns: Sparse = Sparse::default();
    for column in &numbering.columns[..numbering.varied] {
        let numbered = column.exceptions.iter().map(|&(state, goto)| (numbering.state_numbers[state as usize], goto));
        let mut numbered: Vec<(u32, Move)> = numbered.collect();
        numbered.sort_unstable_by_key(|&(state, _)| state);
        columns.keys.push(numbered.iter().map(|&(state, _)| state).collect());
        columns.cells.push(numbered.iter().map(|&(_, goto)| numbering.cell(goto)).collect());
    }

    let actions = Rows {
        // A state with no cells of its own has its base past the end.
        bases: row_of.iter().map(|row| row.map_or(cells.len() as u32, |row| bases[row])).collect(),
        defaults: numbering.states.iter().map(|state| numbering.cell(state.default)).collect(),
        cells: Array::new(&cells),
        checks: Array::new(&checks),
    };
    let [bases, cells, checks] = columns.overlap(numbering.varied, |column, _| column).map(|all| Array::new(&all));
    numbering.finish(grammar, actions, Rows { bases, cells, checks, ..Rows::default() })
}

/// Rows as the keys that have a cell, and those cells.
#[derive(Default)]
struct Sparse {
    keys: Vec<Vec<u32>>,
    cells: Vec<Vec<u32>>,
}

impl Sparse {
    /// The bases, cells and checks. `check` takes a row and a key, and a free cell has the check `free`.
    fn overlap(&self, free: usize, check: fn(u32, u32) -> u32) -> [Vec<u32>; 3] {
        let bases: Vec<usize> = displace(&self.keys);
        let ends = bases.iter().zip(&self.keys).map(|(base, keys)| base + keys[keys.len() - 1] as usize + 1);
        let length: usize = ends.max().unwrap_or(0);
        let mut cells: Vec<u32> = vec![0; length];
        let mut checks: Vec<u32> = vec![free as u32; length];
        for (row, &base) in bases.iter().enumerate() {
            for (&key, &cell) in self.keys[row].iter().zip(&self.cells[row]) {
                cells.as_mut_slice()[base + key as usize] = cell;
                checks.as_mut_slice()[base + key as usize] = check(row as u32, key);
            }
        }
        [bases.into_iter().map(|base| base as u32).collect(), cells, checks]
    }
}
